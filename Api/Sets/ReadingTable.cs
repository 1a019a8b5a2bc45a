using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Csv;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Settings;

namespace Vbn.Api.Sets;

/// <summary>The table of one instrument, read and checked.</summary>
/// <param name="Readings">In time order.</param>
internal sealed record ReadingTable(string Instrument, TableInstrumentSettings Settings, string Path, IReadOnlyList<TableReading> Readings)
{
    public static ReadingTable Read(string instrument, TableInstrumentSettings settings, string path, Ephemeris ephemeris)
    {
        Dictionary<(Epoch, Body), TableReading> rows = [];
        foreach (TableRow row in CsvInput.Read(path, "time", "body"))
        {
            TableReading reading = ReadingOf(row, instrument, settings, ephemeris);
            (Epoch time, Body body) = reading;
            if (!rows.TryAdd((time, body), reading))
            {
                long earlierLine = rows[(time, body)].Line;
                throw new InputException(
                    $"{row.Place}: line {earlierLine} has the same body and time, so the filter would count it twice. Remove one row.");
            }
        }

        return rows.Count > 0
            ? new(instrument, settings, path, [.. rows.Values.OrderBy(row => row.Epoch).ThenBy(row => row.Body.NaifId)])
            : throw new InputException($"{path}: no {settings.Noun}s are listed. Add a row for each.");
    }

    public static TableReading ReadingOf(TableRow row, string instrument, TableInstrumentSettings settings, Ephemeris ephemeris)
    {
        row.RefuseMisspelt([.. settings.OptionalColumns]);
        Epoch time = row.Time("time", settings.UsualScale);
        Body body = row.Beacon("body", ephemeris);
        TableReading reading = settings.Read(time, body, row) with { Instrument = instrument, Line = row.Line };
        InputException.At(row.Place, () => ephemeris.Heliocentric(body, time));
        return reading;
    }

    /// <summary>Those of a flight's instruments whose files exist.</summary>
    /// <param name="pathOf">Where an instrument's table would be, or null.</param>
    public static List<ReadingTable> ReadAll(FlightSettings settings, Func<string, string?> pathOf, Ephemeris ephemeris) =>
    [
        .. from table in settings.Tables
           let path = pathOf(table.Name)
           where File.Exists(path)
           select Read(table.Name, table.Settings, path, ephemeris),
    ];

    /// <summary>In time order, and at equal times in the order of the tables.</summary>
    public static List<TableReading> Rows(IEnumerable<ReadingTable> tables) =>
        [.. tables.SelectMany(table => table.Readings).OrderBy(row => row.Epoch)];
}

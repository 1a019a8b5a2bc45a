using System.Globalization;
using System.Text.RegularExpressions;
using Vbn.Core;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Geometry;
using Vbn.Core.Time;

namespace Vbn.Formats.Trajectories;

/// <summary>A vector table of JPL Horizons, as CSV or with labels, under the header that says what its numbers mean.</summary>
internal sealed partial class HorizonsTable
{
    public const string StartMark = "$$SOE";
    private const string EndMark = "$$EOE";
    private const int HermiteWindow = 4;
    private static readonly string[] Components = ["X", "Y", "Z", "VX", "VY", "VZ"];

    private readonly string[] lines;
    private readonly int start;
    private readonly StateRows rows;

    private HorizonsTable(string text, string path)
    {
        rows = new(path);
        string[] given = text.Split('\n');
        start = Array.FindIndex(given, line => line.Contains(StartMark, StringComparison.Ordinal));
        char? separator = SpreadsheetSeparator(given.ElementAtOrDefault(start + 1) ?? "");
        lines = Array.ConvertAll(given, line => AsHorizonsWrote(line, separator));
    }

    public static Segment Read(string text, string path) => new HorizonsTable(text, path).Read();

    [GeneratedRegex(@"\((-?[0-9]{1,9})\)")]
    private static partial Regex NaifNumber();

    [GeneratedRegex(@"\b(V?[XYZ])\s*=\s*(\S+?)(?=\s|$|[A-Z]+\s*=)")]
    private static partial Regex Labelled();

    [GeneratedRegex(@"^\s*JD\s?([A-Z]{2,3})\b", RegexOptions.IgnoreCase)]
    private static partial Regex TimeColumn();

    [GeneratedRegex("DE[0-9]{3}(?![0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex PlanetaryEphemeris();

    /// <summary>Null for a labelled row, and for Horizons' own commas.</summary>
    private static char? SpreadsheetSeparator(string row)
    {
        if (row.Contains('='))
        {
            return null;
        }

        if (row.Contains(';'))
        {
            return ';';
        }

        return row.Count(letter => letter == '\t') > Components.Length ? '\t' : null;
    }

    /// <summary>Undoes a spreadsheet's quotes, its empty cells at the ends of rows, and its own separator with decimal commas.</summary>
    private static string AsHorizonsWrote(string line, char? separator)
    {
        string withCommas = separator is { } other ? line.Replace(',', '.').Replace(other, ',') : line;
        return withCommas.Replace("\"", "", StringComparison.Ordinal).TrimEnd(',', ' ');
    }

    private Segment Read()
    {
        (int typeLine, string type) = Header("Output type");
        if (!type.Equals("GEOMETRIC cartesian states", StringComparison.OrdinalIgnoreCase))
        {
            throw rows.Fault(typeLine, $"the table holds {type}. Ask Horizons for vectors with no correction for light time.");
        }

        ReferenceFrame frame = Frame();
        Body centre = Centre();
        ReadRows();

        Match source = PlanetaryEphemeris().Match(Header("Center body name").Text);
        Segment segment = rows.ToSegment(start + 1, centre, frame, Interpolation.Hermite, HermiteWindow);
        return segment with { BarycentreOf = centre == Body.Barycentre && source.Success ? source.Value.ToUpperInvariant() : null };
    }

    private void ReadRows()
    {
        (double km, double seconds) = Units();
        int columnLine = Array.FindLastIndex(lines, start, TimeColumn().IsMatch);
        string scale = columnLine < 0 ? "" : TimeColumn().Match(lines[columnLine]).Groups[1].Value.ToUpperInvariant();
        if (scale is not ("TDB" or "CT" or "TT" or "UT"))
        {
            throw rows.Fault(start + 1, "no JDTDB, JDTT or JDUT column is named above the table. Keep Horizons' header as it came.");
        }

        int end = Array.FindIndex(lines, start, line => line.Contains(EndMark, StringComparison.Ordinal));
        if (end < 0)
        {
            throw rows.Fault(lines.Length, $"the table has no {EndMark}, so it is cut short. Download it again.");
        }

        string[] columns = lines[columnLine].ToUpperInvariant().Split(',', StringSplitOptions.TrimEntries);
        bool isLabelled = columns.Length == 1;
        for (int first = start + 1, next; first < end; first = next)
        {
            next = first + 1;
            if (string.IsNullOrWhiteSpace(lines[first].Replace(',', ' ')))
            {
                continue;
            }

            // A labelled state runs on to the next Julian date.
            while (isLabelled && next < end && !char.IsAsciiDigit(lines[next].TrimStart().FirstOrDefault()))
            {
                next++;
            }

            int line = first + 1;
            string[] cells = lines[first].Split([',', '='], StringSplitOptions.TrimEntries);
            Dictionary<string, string> values = isLabelled ? ByLabel(lines[(first + 1)..next]) : ByColumn(columns, cells, line);
            string ValueOf(string name) => values.GetValueOrDefault(name)
                ?? throw rows.Fault(line, $"the row has no {name}. Ask Horizons for position and velocity, as CSV or with labels.");
            rows.Add(line, Time(cells, scale, line), Components.Select(ValueOf), km, seconds);
        }
    }

    private static Dictionary<string, string> ByLabel(string[] labelledLines)
    {
        Dictionary<string, string> values = [];
        foreach (Match match in labelledLines.SelectMany(line => Labelled().Matches(line)))
        {
            values[match.Groups[1].Value] = match.Groups[2].Value;
        }

        return values;
    }

    private Dictionary<string, string> ByColumn(string[] columns, string[] cells, int line) =>
        cells.Count(cell => cell != "") == columns.Count(column => column != "")
            ? columns.Zip(cells).DistinctBy(cell => cell.First).ToDictionary()
            : throw rows.Fault(line, "the row's cells do not match the columns. Keep the table as Horizons wrote it.");

    /// <summary>From the calendar date, which shows leap seconds as a Julian date cannot.</summary>
    private Epoch Time(string[] cells, string scale, int line)
    {
        string calendar = Array.Find(cells, cell => cell.StartsWith("A.D.", StringComparison.Ordinal)) ?? "";
        if (calendar.Split(' ', StringSplitOptions.RemoveEmptyEntries) is not [_, var day, var clock, ..]
            || !DateOnly.TryParseExact(day, "yyyy-MMM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date))
        {
            throw rows.Fault(line, "the row has no date like A.D. 2027-Mar-12 00:00:00. Keep the table as Horizons wrote it.");
        }

        string isoScale = scale switch { "UT" => "UTC", "CT" => "TDB", _ => scale };
        return InputException.Parse($"{date:O}T{clock} {isoScale}", IsoTime.Parse, rows.Place(line));
    }

    private ReferenceFrame Frame()
    {
        // Older tables give the equinox and the plane on separate lines.
        (int line, string name) = Header("Reference frame");
        name = $"{name} {Find("Coordinate systm")?.Text}".Trim();
        bool Has(string word) => name.Contains(word, StringComparison.OrdinalIgnoreCase);
        bool isOfJ2000 = (Has("ICRF") || Has("J2000")) && !(Has("B1950") || Has("FK4") || Has("of date") || Has("body"));
        if (!isOfJ2000)
        {
            throw rows.Fault(line, $"the frame is {name}. Ask Horizons for ICRF, on its equator or on the J2000 ecliptic.");
        }

        return Has("ecliptic") ? ReferenceFrame.Ecliptic : ReferenceFrame.Icrf;
    }

    private Body Centre()
    {
        if (Find("Center-site name") is (int siteLine, string site) && site.ToUpperInvariant() is not ("BODY CENTER" or "GEOCENTRIC"))
        {
            throw rows.Fault(siteLine, $"the origin is the site {site}. Ask Horizons for a body's centre, such as 500@10.");
        }

        (int line, string name) = Header("Center body name");
        return NaifNumber().Matches(name.Split('{')[0]) is [.., var number]
            ? new(int.Parse(number.Groups[1].Value, CultureInfo.InvariantCulture))
            : throw rows.Fault(line, $"the centre {name} has no NAIF number. Ask Horizons for the Sun, a planet or a barycentre.");
    }

    private (double Km, double Seconds) Units()
    {
        (int line, string name) = Header("Output units");
        return name.ToUpperInvariant() switch
        {
            "KM-S" => (1, 1),
            "KM-D" => (1, Constants.SecondsPerDay),
            "AU-D" => (Constants.AstronomicalUnitKm, Constants.SecondsPerDay),
            _ => throw rows.Fault(line, $"the units are {name}. Ask Horizons for KM-S, KM-D or AU-D."),
        };
    }

    private (int Line, string Text) Header(string key) =>
        Find(key) ?? throw rows.Fault(start + 1, $"there is no '{key}' line above the table. Keep Horizons' header as it came.");

    private (int Line, string Text)? Find(string key)
    {
        bool HasKey(string line) => line.TrimStart().StartsWith(key, StringComparison.OrdinalIgnoreCase) && line.Contains(':');
        int index = Array.FindLastIndex(lines, start, HasKey);
        return index < 0 ? null : (index + 1, lines[index].Split(':', 2)[1].Trim());
    }
}

using Vbn.Core;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Geometry;
using Vbn.Formats.Csv;

namespace Vbn.Formats.Trajectories;

/// <summary>A table of states like truth.csv or states.csv. They are Sun-centred ICRF, unless columns name a centre or a frame.</summary>
internal static class StateCsv
{
    private const string TimeColumn = "time";
    private const string CentreColumn = "centre";
    private const string AmericanCentreColumn = "center";
    private const int HermiteWindow = 4;
    public static readonly string[] Components = ["x_km", "y_km", "z_km", "vx_km_s", "vy_km_s", "vz_km_s"];

    public static string Header => $"{TimeColumn},{string.Join(',', Components)}";

    /// <summary>Whether the start of a file names any of the state's columns.</summary>
    public static bool IsOne(string start) => Components.Any(column => start.Contains(column, StringComparison.OrdinalIgnoreCase));

    /// <summary>A segment for each run of rows with one centre and frame.</summary>
    public static Segment[] Read(string path)
    {
        List<(Body Centre, ReferenceFrame Frame, int FirstLine, StateRows Rows)> runs = [];
        foreach (TableRow row in CsvInput.Read(path, [TimeColumn, .. Components]))
        {
            if (runs.Count == 0)
            {
                RefuseMisspeltCentre(row);
            }

            Body centre = CentreOf(row);
            ReferenceFrame frame = FrameOf(row);
            if (runs.Count == 0 || runs[^1].Centre != centre || runs[^1].Frame != frame)
            {
                // A filter writes a row after each sighting, and several sightings may share a time.
                runs.Add((centre, frame, (int)row.Line, new StateRows(path) { LaterRowWins = true, SkipsCrowdedRows = true }));
            }

            double[] numbers = Array.ConvertAll(Components, column => row.Number(column, -StateRows.MaxNumber, StateRows.MaxNumber));
            runs[^1].Rows.Add((int)row.Line, row.Time(TimeColumn), StateVector.From(numbers));
        }

        if (runs.Count == 0)
        {
            throw new InputException($"{path}: the table has no states. Add a row for each time.");
        }

        return [.. runs.Select(run => run.Rows.ToSegment(run.FirstLine, run.Centre, run.Frame, Interpolation.Hermite, HermiteWindow))];
    }

    /// <summary>A column that was meant to give the centre must not be passed over.</summary>
    private static void RefuseMisspeltCentre(TableRow row)
    {
        if (!row.Has(CentreColumn) && !row.Has(AmericanCentreColumn))
        {
            row.RefuseMisspelt(CentreColumn);
        }
    }

    private static ReferenceFrame FrameOf(TableRow row) => StatedConventions.AxesOf(row) switch
    {
        null or SkyAxes.Icrf => ReferenceFrame.Icrf,
        SkyAxes.Ecliptic => ReferenceFrame.Ecliptic,
        var other => throw new InputException($"{row.Place}: the frame is {other}. Give states in icrf or ecliptic."),
    };

    private static Body CentreOf(TableRow row)
    {
        string column = row.Has(AmericanCentreColumn) && !row.Has(CentreColumn) ? AmericanCentreColumn : CentreColumn;
        return row.Has(column) ? CentreName.Parse(row.Required(column), $"{row.Place}: {column}") : Body.Sun;
    }
}

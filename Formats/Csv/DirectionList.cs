using Vbn.Core;

namespace Vbn.Formats;

/// <param name="Direction">As it was seen, a unit ICRF vector.</param>
/// <param name="SigmaArcsec">Null where the row gives none.</param>
internal sealed record ListedDirection(Epoch Epoch, Body Body, Vec3 Direction, double? SigmaArcsec, long Line);

/// <summary>A user's table of measured directions.</summary>
internal static class DirectionList
{
    public const string FileName = "directions.csv";
    public const string Header = "time,body,ra_deg,dec_deg";
    private const string SigmaColumn = "sigma_arcsec";

    /// <summary>The range of <c>directions.sigma_arcsec</c>, which the column overrides.</summary>
    private const double MinSigmaArcsec = 1e-4, MaxSigmaArcsec = 36_000;

    /// <summary>In time order.</summary>
    public static List<ListedDirection> Read(string path, Ephemeris ephemeris)
    {
        Dictionary<(Epoch, Body), ListedDirection> rows = [];
        foreach (TableRow row in CsvInput.Read(path, "time", "body"))
        {
            row.RefuseMisspelt(SigmaColumn);
            var listed = new ListedDirection(
                row.Time("time"), BodyOf(row, ephemeris), Direction(row),
                row[SigmaColumn] == "" ? null : row.Number(SigmaColumn, MinSigmaArcsec, MaxSigmaArcsec), row.Line);
            InputException.At(row.Place, () => ephemeris.Heliocentric(listed.Body, listed.Epoch));
            if (!rows.TryAdd((listed.Epoch, listed.Body), listed))
            {
                long earlierLine = rows[(listed.Epoch, listed.Body)].Line;
                throw new InputException(
                    $"{row.Place}: line {earlierLine} has the same body and time, so the filter would count it twice. Remove one row.");
            }
        }

        return rows.Count > 0
            ? [.. rows.Values.OrderBy(row => row.Epoch).ThenBy(row => row.Body.NaifId)]
            : throw new InputException($"{path}: no directions are listed. Add a row for each sighting.");
    }

    private static Body BodyOf(TableRow row, Ephemeris ephemeris)
    {
        string name = row.Required("body").ToLowerInvariant();
        Body[] known = [.. ephemeris.Beacons, Body.Moon];
        return Array.FindAll(known, body => body.Name == name || $"{body.NaifId}" == name) is [var found, ..]
            ? found
            : throw new InputException(
                $"{row.Place}: body is '{row["body"]}', which is not a planet, the Moon or one of [asteroids]. "
                + Spelling.Suggest(name, [.. known.Select(body => body.Name)]));
    }

    private static Vec3 Direction(TableRow row)
    {
        Vec3 Of(string along, string across) =>
            Sky.Direction(Angle.FromDegrees(row.Number(along, -360, 360)), Angle.FromDegrees(row.Number(across, -90, 90)));
        if (row.Has("ra_deg") && row.Has("dec_deg"))
        {
            return Of("ra_deg", "dec_deg");
        }

        if (row.Has("azimuth_deg") && row.Has("elevation_deg"))
        {
            return Rotation.EclipticToIcrf * Of("azimuth_deg", "elevation_deg");
        }

        throw new InputException(
            $"{row.Place}: the table has no direction. Add the columns ra_deg and dec_deg, or the ecliptic azimuth_deg and elevation_deg.");
    }
}

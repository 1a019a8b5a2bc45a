using Vbn.Core;
using Vbn.Core.Ephemerides;

namespace Vbn.Formats.Csv;

/// <summary><c>catalogs/asteroids.csv</c>.</summary>
internal static class BundledAsteroids
{
    /// <param name="name">In lower case.</param>
    public static AsteroidSettings? Find(string name) =>
        CsvInput.ReadBundled(BundledData.Asteroids, "name").FirstOrDefault(row => row["name"] == name) is { } found ? Of(found) : null;

    private static AsteroidSettings Of(TableRow row) => new()
    {
        H = row.Number("h"),
        G = row.Number("g"),
        Elements = new()
        {
            Epoch = Epoch.FromTdbSeconds((row.Number("epoch_mjd_tdb") - Constants.J2000Mjd) * Constants.SecondsPerDay),
            AAu = row.Number("a_au"),
            E = row.Number("e"),
            IDeg = row.Number("i_deg"),
            NodeDeg = row.Number("node_deg"),
            PeriapsisDeg = row.Number("periapsis_deg"),
            MeanAnomalyDeg = row.Number("mean_anomaly_deg"),
        },
    };
}

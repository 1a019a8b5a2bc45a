using Vbn.Core;
using Vbn.Formats;
using Vbn.Navigation;
using Vbn.Pipeline;

namespace Vbn.Reports;

/// <summary><c>sightings.csv</c>: each direction, and what the solution made of it. It is a table of directions too.</summary>
internal static class DirectionResults
{
    public const string FileName = "sightings.csv";

    private const string Header = "line,time,body,status,east_arcsec,north_arcsec,innovation_sigma,recovery,reason,"
        + "residual_east_arcsec,residual_north_arcsec,ra_deg,dec_deg,sigma_arcsec";

    private const int MaxListed = 40;

    /// <summary>The rejected sightings of a finished run: each one's line in the user's table, and why.</summary>
    public static IEnumerable<(string Line, Fault Fault)> Rejected(string folder) =>
        CsvInput.Read(Path.Combine(folder, FileName), "line", "status")
            .Where(row => row["status"] != "ok")
            .Select(row => (row["line"], new Fault(FailureCause.BeaconRejected, row["reason"], new Body(0) { Label = row["body"] })));

    /// <param name="directions">Each with its number among all the readings.</param>
    /// <returns>The first that were rejected, for the report. Null if none was.</returns>
    public static TextTable? Write(string folder, OrbitSolution solution, IEnumerable<(int Index, DirectionReading Reading)> directions)
    {
        using var table = new CsvOutput(Path.Combine(folder, FileName), Header);
        List<string[]> listed = [];
        int rejected = 0;
        foreach ((int index, DirectionReading direction) in directions)
        {
            ArcObservation? sighting = solution.SightingsOf(index).FirstOrDefault();
            bool recovered = solution.RecoveredAfter(index);
            string reason = Reason(solution, sighting, direction.Body, recovered);
            Pixel? innovation = sighting?.Observation is ISighting seen
                ? seen.Shown(seen.Linearised(solution.Fit.Predicted(solution.NodeOf(index)).Values, solution.Model.Ephemeris))
                : null;
            table.Row(
                direction.Line, direction.Epoch, direction.Body.Name, reason == "" ? BeaconStatus.Ok : BeaconStatus.Rejected,
                innovation?.X, innovation?.Y, sighting is null ? null : solution.CheckOf(sighting).WorstAxisSigmas, recovered, reason,
                sighting?.Residual.X, sighting?.Residual.Y, Sky.RightAscension(direction.Direction).Degrees,
                Sky.Declination(direction.Direction).Degrees, Math.Round(direction.Sigma.Arcseconds, 10));
            if (reason != "" && rejected++ < MaxListed)
            {
                listed.Add([$"{direction.Line}", IsoTime.Format(direction.Epoch), Words.Title(direction.Body), reason]);
            }
        }

        table.Commit();
        string caption = rejected > MaxListed ? $"The first rejected directions; {FileName} has all" : "Rejected directions";
        return rejected == 0 ? null : new(caption, ["Line", "Time", "Body", "Why"], listed);
    }

    private static string Reason(OrbitSolution solution, ArcObservation? sighting, Body body, bool recovered)
    {
        if (sighting is null)
        {
            return "an exact copy of an earlier direction";
        }

        return sighting.IsUsed ? "" : new DirectionStep(solution.CheckOf(sighting), recovered).Fault(body).Reason;
    }
}

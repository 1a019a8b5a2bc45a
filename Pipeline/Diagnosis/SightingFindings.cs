using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>What the sightings that were lost, and the residuals of the rest, show without any trial.</summary>
internal static class SightingFindings
{
    /// <summary>Successive residuals of white noise are correlated less than this.</summary>
    private const double WhiteCorrelation = 0.3;

    /// <summary>With the stated noise, the median of a residual's larger component is 1.05 deviations.</summary>
    private const double NoisyMedianSigmas = 1.2;

    private const int FewestForAPattern = 3, FewestForCorrelation = 20;

    /// <summary>A disc of this radius is no longer a spike.</summary>
    private const double ResolvedRadiusPx = 2;

    /// <param name="isExplained">A hypothesis has mended the fit, so its symptoms need no other cause.</param>
    public static IEnumerable<Finding> Of(OrbitSolution solution, Health health, bool isExplained)
    {
        List<Finding> causes = isExplained
            ? []
            : [.. ResolvedBodies(solution), .. RefusedBodies(solution, health), .. Noise(solution, health)];
        if (!isExplained && causes.Count == 0 && Symptom(solution, health) is { } symptom)
        {
            causes.Add(new(Cause.Unknown, $"{symptom} None of the usual explanations mends that. See the report's residuals."));
        }

        causes.AddRange(DeclinedBodies(solution));
        if (health.Statistics.Used == 0 || health.HasLostMost)
        {
            string unsolved = health.Unsolved > 0 ? $", and {health.Unsolved:N0} had no attitude" : "";
            int used = health.Chances - health.Lost;
            string count = health.Chances == 0
                ? "No planet was expected or seen in any frame."
                : $"Only {used:N0} of {health.Chances:N0} frames or directions gave a sighting that was used{unsolved}.";
            causes.Add(new(Cause.FewSightings, $"{count} vbn inspect lists what was lost, and why."));
        }

        return causes;
    }

    private static string? Symptom(OrbitSolution solution, Health health)
    {
        if (!health.Statistics.IsConsistent)
        {
            return $"The residuals are {Phrases.Rough(Math.Sqrt(health.Statistics.Ratio))} times their stated noise.";
        }

        if (!health.IsSettled)
        {
            return "The passes over the arc did not settle on one orbit.";
        }

        if (health.EndsLost)
        {
            return "The last sightings of a beacon do not fit the orbit.";
        }

        // A whole arc that fits without the inflations shows that they only made up for the first linearisation.
        bool restsOnRecovery = health.Recoveries > 0 && !solution.IsWholeArc;
        return restsOnRecovery ? $"The on-board pass diverged and recovered {Phrases.Times(health.Recoveries)}." : null;
    }

    private static IEnumerable<Finding> DeclinedBodies(OrbitSolution solution) =>
        from sighting in solution.Frames.OrderBy(frame => frame.Key).SelectMany(frame => frame.Value.Sightings)
        where sighting.IsDeclined
        group sighting by sighting.Body into body
        select new Finding(
            Cause.ResolvedBody, $"In {body.Count():N0} frames {body.Key.Name} was not used. The last was {body.Last().Reason}.");

    private static IEnumerable<Finding> ResolvedBodies(OrbitSolution solution)
    {
        if (solution.Model.Camera is not { } camera)
        {
            yield break;
        }

        var wide =
            from frame in solution.Frames
            from sighting in frame.Value.Sightings
            where sighting is { IsDeclined: false, Observation: null or PixelObservation }
            let observerKm = solution.Fit.Smoothed(solution.NodeOf(frame.Key)).Values.Orbit.PositionKm
            let radiusPx = sighting.Search.Planet.AngularRadiusRad(observerKm) / camera.PixelAngle.Radians
            where radiusPx > (solution.Model.Survey?.Discs.Spheres is null ? ResolvedRadiusPx : DiscSurvey.LargestPhotocentrePx)
            group radiusPx by sighting.Body;
        foreach (var body in wide.Where(body => body.Count() >= FewestForAPattern))
        {
            yield return new(
                Cause.ResolvedBody,
                $"In {body.Count():N0} frames {body.Key.Name} is a disc, up to {Phrases.Rough(2 * body.Max())} px wide, "
                + "and its limb was not measured.");
        }
    }

    /// <summary>A body that is mostly rejected while the others fit is probably not the body that was seen.</summary>
    private static IEnumerable<Finding> RefusedBodies(OrbitSolution solution, Health health)
    {
        var byBody = solution.Fit.Sightings.GroupBy(one => ((ISighting)one.Observation).Body)
            .Select(group => (Body: group.Key, All: group.Count(), Refused: group.Count(one => !one.IsUsed))).ToList();
        if (!health.Statistics.IsConsistent || !byBody.Any(body => 2 * body.Refused < body.All))
        {
            yield break;
        }

        var mostlyRefused = byBody.Where(body => body.Refused >= FewestForAPattern && 2 * body.Refused > body.All);
        foreach ((Body body, int all, int refused) in mostlyRefused)
        {
            yield return new(
                Cause.WrongBeacon,
                $"{refused:N0} of {all:N0} sightings of {body.Name} do not fit the orbit that the others do, and were not used. "
                + "Check that it is the body that was seen.");
        }
    }

    private static IEnumerable<Finding> Noise(OrbitSolution solution, Health health)
    {
        ArcObservation[] used = [.. solution.Fit.Sightings.Where(one => one.IsUsed)];
        if (health.Statistics.IsConsistent || used.Length < FewestForCorrelation)
        {
            yield break;
        }

        // A χ² that comes from a strained prior leaves the residuals themselves small.
        if (used.Select(one => one.ResidualSigmas).Median() < NoisyMedianSigmas)
        {
            yield break;
        }

        double[] residuals = [.. used.Select(one => one.Residual.X), .. used.Select(one => one.Residual.Y)];
        if (Correlation.Spearman(residuals[..^1], residuals[1..]) < WhiteCorrelation)
        {
            string key = used[0].Observation is DirectionObservation ? "directions.sigma_arcsec"
                : solution.Model.Survey?.Measurer is PointMeasurer ? "measurement.sigma_px"
                : "precise.noise_floor_px";
            yield return new(
                Cause.Noise,
                $"The residuals look like random noise, {Phrases.Rough(Math.Sqrt(health.Statistics.Ratio))} times as large as was stated. "
                + $"Raise {key}, or the sigma_arcsec of the table.");
        }
    }
}

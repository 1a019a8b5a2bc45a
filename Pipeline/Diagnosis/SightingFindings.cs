using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Techniques;

namespace Vbn.Pipeline.Diagnosis;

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
        if (health.Statistics.Used == 0 || health.Readings.HasLostMost)
        {
            string unsolved = health.Readings.Unsolved > 0 ? $", and {health.Readings.Unsolved:N0} had no attitude" : "";
            int used = health.Readings.Chances - health.Readings.Lost;
            string count = health.Readings.Chances == 0
                ? "No planet was expected or seen in any frame."
                : $"Only {used:N0} of {health.Readings.Chances:N0} frames or directions gave a sighting that was used{unsolved}.";
            causes.Add(new(Cause.FewSightings, $"{count} vbn inspect lists what was lost, and why."));
        }

        return causes;
    }

    /// <summary>Of each body that mostly did not look like its shape. The orbit may fit all the same, and yet be off.</summary>
    public static IEnumerable<Finding> Misfits(OrbitSolution solution) =>
        from sighting in solution.FrameReadings.SelectMany(solution.SightingsOf)
        where sighting.ShapeMisfit is not null || sighting.Limb?.IsOfShape == true
        group sighting by sighting.Body into body
        let misfits = body.Select(sighting => sighting.ShapeMisfit).OfType<string>().ToList()
        where misfits.Count >= FewestForAPattern && 2 * misfits.Count > body.Count()
        select new Finding(
            Cause.Shape,
            $"In {misfits.Count:N0} of {body.Count():N0} frames {body.Key.Name} does not look as its shape and spin say. In the last, "
            + $"{misfits[^1]}. Check the shape, the pole and the meridian.");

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

        if (health.Readings.EndsLost)
        {
            return "The last sightings of a beacon do not fit the orbit.";
        }

        // A whole arc that fits without the inflations shows that they only made up for the first linearisation.
        bool restsOnRecovery = health.Recoveries > 0 && !solution.IsWholeArc;
        return restsOnRecovery ? $"The on-board pass diverged and recovered {Phrases.Times(health.Recoveries)}." : null;
    }

    private static IEnumerable<Finding> DeclinedBodies(OrbitSolution solution) =>
        from sighting in solution.FrameReadings.SelectMany(solution.SightingsOf)
        where sighting.IsDeclined
        group sighting by sighting.Body into body
        select new Finding(
            Cause.ResolvedBody, $"In {body.Count():N0} frames {body.Key.Name} was not used. The last was {body.Last().Reason}.");

    private static IEnumerable<Finding> ResolvedBodies(OrbitSolution solution)
    {
        double widestPx = solution.Model.Context.Preset.MeasuresDiscs ? DiscSizes.LargestPhotocentrePx : ResolvedRadiusPx;
        var wide =
            from reading in solution.FrameReadings
            from sighting in solution.SightingsOf(reading)
            where sighting is { IsDeclined: false, Observation: null or PixelObservation }
            where !(solution.Model.Context.Preset.MeasuresDiscs && ApparentSize.IsIrregular(sighting.Body))
            let observerKm = solution.Fit.Smoothed(solution.NodeOf(reading)).Values.Orbit.PositionKm
            let camera = ((CameraInstrument)solution.Instruments[reading]).Camera
            let radiusPx = sighting.Search.Planet.AngularRadiusRad(observerKm) / camera.PixelAngle.Radians
            where radiusPx > widestPx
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
        var byBody = solution.Fit.Gated.GroupBy(one => one.Observation.Body)
            .Select(group => (Body: group.Key, All: group.Count(), Refused: group.Count(one => !one.IsUsed))).ToList();
        if (!health.Statistics.IsConsistent || !byBody.Any(body => 2 * body.Refused < body.All))
        {
            yield break;
        }

        var mostlyRefused = byBody.Where(body => body.Refused >= FewestForAPattern && 2 * body.Refused > body.All);
        foreach ((Body? body, int all, int refused) in mostlyRefused)
        {
            yield return new(
                Cause.WrongBeacon,
                $"{refused:N0} of {all:N0} sightings of {body} do not fit the orbit that the others do, and were not used. "
                + "Check that it is the body that was seen.");
        }
    }

    private static IEnumerable<Finding> Noise(OrbitSolution solution, Health health)
    {
        ArcObservation[] used = [.. solution.Fit.Gated.Where(one => one.IsUsed)];
        if (health.Statistics.IsConsistent || !health.IsSettled || used.Length < FewestForCorrelation)
        {
            yield break;
        }

        // A χ² that comes from a strained prior leaves the residuals themselves small.
        if (used.Select(one => one.ResidualSigmas).Median() < NoisyMedianSigmas)
        {
            yield break;
        }

        double[] residuals = [.. used.Select(one => one.Residual[0]), .. used.SelectMany(one => one.Residual.Skip(1).Take(1))];
        if (health.Correlation.LastsS is null && Correlation.Spearman(residuals[..^1], residuals[1..]) < WhiteCorrelation)
        {
            string noisiest = used.GroupBy(one => one.Instrument).MaxBy(own => own.Select(one => one.ResidualSigmas).Median())?.Key ?? "";
            string key = solution.Model.Instruments.First(instrument => instrument.Name == noisiest).NoiseKey;
            yield return new(
                Cause.Noise,
                $"The residuals look like random noise, {Phrases.Rough(Math.Sqrt(health.Statistics.Ratio))} times as large as was stated. "
                + $"Raise {key}, or the sigma_arcsec of the table.");
        }
    }
}

using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>A force is missing: a body's pull, radiation pressure, or something steady such as a leak.</summary>
internal sealed class ForcesHypothesis : IHypothesis
{
    /// <summary>A 12U CubeSat, to scale from where the user gave no spacecraft.</summary>
    private static readonly SpacecraftSettings UsualSpacecraft = new() { MassKg = 24, AreaM2 = 0.3, Reflectivity = 1.3 };

    private const double FreeRadiationSigma = 10;

    private static readonly double[] AccelerationFactors = [30, 1000];

    /// <summary>The deviations of a thrust that never changes, in turn. It is tried as an acceleration that lasts a century.</summary>
    private static readonly double[] ThrustSigmasKmS2 = [2e-9, 2e-7];
    private const double CenturyDays = 36_525;

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        if (!inquiry.IsTroubled)
        {
            return [];
        }

        List<Explanation> found = [.. AllBodies(inquiry), .. Radiation(inquiry)];
        found.AddRange(UntilMended(inquiry, ThrustSigmasKmS2, Thrust));
        return found.Any(inquiry.IsMendedBy) ? found : [.. found, .. UntilMended(inquiry, AccelerationFactors, Wandering)];
    }

    private static List<Explanation> UntilMended(Inquiry inquiry, double[] sizes, Func<Inquiry, double, IEnumerable<Explanation>> trial)
    {
        List<Explanation> found = [];
        foreach (double size in sizes.TakeWhile(_ => !found.Any(inquiry.IsMendedBy)))
        {
            found.AddRange(trial(inquiry, size));
        }

        return found;
    }

    private static IEnumerable<Explanation> Thrust(Inquiry inquiry, double sigmaKmS2)
    {
        FilterSettings pushed = inquiry.Model.Filter with { RadiationSigmaKmS2 = sigmaKmS2, RadiationCorrelationDays = CenturyDays };
        return inquiry.Explain(inquiry.Model with { Filter = pushed }, trial =>
        {
            const string Block = $"{UnmodelledAcceleration.Family}.radiation";
            double foundKmS2 = trial.Final.Values.Vector(Block).Length;
            string message = $"The sightings fit a steady acceleration of {foundKmS2:0.0e0} km/s², as from a leak or a thruster. "
                + "Add the force, or raise filter.radiation_sigma_km_s2 to that.";
            double penalty = Penalties.OfSize(trial.Final, Block, inquiry.Model.Settings.Integrity.ThrustKmS2);
            return new(Cause.Forces, message, trial) { Penalty = penalty };
        });
    }

    private static IEnumerable<Explanation> AllBodies(Inquiry inquiry)
    {
        FlightModel model = inquiry.Model;
        StateEstimate start = inquiry.Health.Start;
        Body[] missing = [.. ForceSelection.AllBodies.Except(model.Forces.ThirdBodies)];

        // A list may leave out a body on purpose, where the "spacecraft" is that body or its barycentre.
        bool IsInside(Body body) => (model.Ephemeris.Heliocentric(body, start.Epoch) - start.State).PositionKm.Length < 2 * body.RadiusKm;
        if (missing.Length == 0 || missing.Any(IsInside))
        {
            return [];
        }

        const string Message = "The sightings fit with the pull of every planet and the Moon. "
            + "Leave out filter.third_bodies, and use the precise profile.";
        FlightModel complete = model with { Forces = ForceChoice.Everything(model.Spacecraft) };
        return inquiry.Explain(complete, trial => new(Cause.Forces, Message, trial));
    }

    private static IEnumerable<Explanation> Radiation(Inquiry inquiry)
    {
        FlightModel model = inquiry.Model;
        SpacecraftSettings spacecraft = model.Spacecraft ?? UsualSpacecraft;
        FlightModel free = model with
        {
            Spacecraft = spacecraft,
            Forces = model.Forces with { RadiationGmKm3S2 = spacecraft.RadiationGmKm3S2 },
            Parameters = model.Parameters with { RadiationSigma = FreeRadiationSigma, Consider = new() },
        };
        return inquiry.Explain(free, trial =>
        {
            double scale = 1 + trial.Final.Values[RadiationScale.Name];
            double areaToMass = scale * spacecraft.Reflectivity * spacecraft.AreaM2 / spacecraft.MassKg;
            string message = model.Spacecraft is null
                ? $"The sightings fit radiation pressure, with reflectivity × area / mass of {Phrases.Rough(areaToMass)} m²/kg. "
                    + "Add [spacecraft]."
                : $"The sightings fit {Phrases.Rough(scale)} times the radiation pressure that [spacecraft] gives. "
                    + "Check its mass and area.";
            double penalty = Penalties.OfSize(trial.Final, RadiationScale.Name, FreeRadiationSigma);
            return new(Cause.Forces, message, trial) { Penalty = scale > 0 ? penalty : penalty + Penalties.PerValue };
        });
    }

    private static IEnumerable<Explanation> Wandering(Inquiry inquiry, double factor)
    {
        double sigmaKmS2 = factor * new FilterSettings().RadiationSigmaKmS2;
        string message = $"The sightings fit with an unknown acceleration of the order of {sigmaKmS2:0e0} km/s², "
            + "as from a leak or a thruster. Add the force, or raise filter.radiation_sigma_km_s2 to that.";
        FlightModel noisy = inquiry.Model with { Filter = inquiry.Model.Filter with { RadiationSigmaKmS2 = sigmaKmS2 } };
        return inquiry.Explain(noisy, trial => new(Cause.Forces, message, trial) { Penalty = 3 * Penalties.PerValue });
    }
}

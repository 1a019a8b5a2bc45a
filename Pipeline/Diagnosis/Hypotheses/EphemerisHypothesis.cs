using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Parameters;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>A body is further from its ephemeris than its <c>sigma_km</c> allows.</summary>
internal sealed class EphemerisHypothesis : IHypothesis
{
    /// <summary>The error's velocity is widened with it, and a trial pays for any width that it does not need.</summary>
    private static readonly double[] Widenings = [10, 100];

    private const int MostBodies = 3;

    /// <summary>A planet's deviation is no guess of the user's, so more than this many of them is implausible.</summary>
    private const double PlanetSigmas = 3;

    public IEnumerable<Explanation> Test(Inquiry inquiry) => inquiry.IsTroubled
        ? inquiry.Health.Beacons.Select(inquiry.Model.Ephemeris.Own).Where(body => body.Properties.EphemerisSigmaKm > 0)
            .OrderBy(body => IsPlanet(inquiry, body)).Take(MostBodies)
            .SelectMany(body => Widenings.SelectMany(widening => Displaced(inquiry, body, widening)))
        : [];

    private static bool IsPlanet(Inquiry inquiry, Body body) => body.Planet == body && !inquiry.Model.Ephemeris.Asteroids.Contains(body);

    private static IEnumerable<Explanation> Displaced(Inquiry inquiry, Body body, double widening)
    {
        string block = EphemerisError.NameOf(body);
        string table = inquiry.Model.Ephemeris.Asteroids.Contains(body) ? "asteroids" : "bodies";
        double largestSigmas = IsPlanet(inquiry, body) ? PlanetSigmas : inquiry.Model.Settings.Integrity.EphemerisSigmas;
        return inquiry.Explain(inquiry.Model with { Widening = (block, widening) }, trial =>
        {
            string message = $"The sightings fit if {body.Name} is {Phrases.Rough(trial.Final.Values.Vector(block).Length)} km from its "
                + $"ephemeris. Give a better orbit for it, or raise {table}.{body.Name}.sigma_km.";
            double penalty = Penalties.OfSize(trial.Final, block, largestSigmas * body.Properties.EphemerisSigmaKm);
            return new(Cause.Ephemeris, message, trial) { Penalty = penalty };
        });
    }
}

using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Parameters;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>A body's limb is higher than its ground, as haze makes it, so that every range from it is too short.</summary>
internal sealed class HazeHypothesis : IHypothesis
{
    /// <summary>From the relief's kilometre or so to the tens that haze reaches.</summary>
    private const double Widening = 30;

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        Body[] clear = [.. inquiry.Model.Context.ResolvedBodies.Where(body => body.Properties.Surface.IsAirClear)];
        if (clear.Length == 0 || inquiry.Model.Widening is not null || inquiry.Model.Settings.Precise.Haze)
        {
            return [];
        }

        // A limb that is lower than the ground is not haze.
        FlightModel hazy = inquiry.Model with { Widening = (LimbError.HeightFamily, Widening) };
        return inquiry.Explain(hazy, trial => Described(trial, hazy, clear.MaxBy(body => HeightKm(trial, body))))
            .Where(explanation => clear.Any(body => HeightKm(explanation.Trial, body) > 0));
    }

    private static double HeightKm(Health trial, Body body) => trial.Final.Values[LimbError.HeightName(body)];

    private static Explanation Described(Health trial, FlightModel hazy, Body body)
    {
        string evidence = $"The sightings fit if the limb of {body.Name} is {Phrases.Rough(HeightKm(trial, body))} km above its ground.";
        return new(Cause.ResolvedBody, $"{evidence} If that is haze, set precise.haze = true.", trial)
        {
            Relaxation = hazy,
            RelaxedMessage = $"{evidence} The solution estimates that height, as for haze.",
        };
    }
}

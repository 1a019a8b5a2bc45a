using Vbn.Navigation.Checks;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.Parameters;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>The sightings' errors are not random, but repeat for a while.</summary>
internal sealed class RepeatingNoiseHypothesis : IHypothesis
{
    private const int MostBeacons = 4;

    /// <summary>In the deviations of the noise. Smaller errors are lost in it.</summary>
    private const double LeastSigmas = 0.6;

    /// <summary>The deviations that are tried, over that which the residuals show. The fit has absorbed some of the errors.</summary>
    private const double FirstEnlargement = 1.2, SecondEnlargement = 3;

    /// <summary>The times that such errors last, over the span of the runs that showed them.</summary>
    private static readonly double[] Lastings = [1, 6];

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        if (inquiry.Health.Correlation.LastsS is not { } spanS || inquiry.Model.Context.Biases.Count > 0)
        {
            return [];
        }

        double shownSigmas = Math.Max(LeastSigmas, Math.Sqrt(inquiry.Health.NoiseFactor - 1));
        double[] timesS = Array.ConvertAll(Lastings, lasting => lasting * Math.Max(1, spanS));
        List<(double LastsS, Explanation Found)> first =
        [
            .. from lastsS in timesS
               from found in Repeating(inquiry, FirstEnlargement * shownSigmas, lastsS)
               orderby found.Cost
               select (lastsS, found),
        ];
        return first is [var best, ..]
            ? [.. first.Select(one => one.Found), .. Repeating(inquiry, SecondEnlargement * shownSigmas, best.LastsS)]
            : [];
    }

    private static IEnumerable<Explanation> Repeating(Inquiry inquiry, double sigmas, double lastsS)
    {
        SightingBias[] biases = [.. inquiry.Health.Beacons.Take(MostBeacons).Select(beacon => new SightingBias(beacon, sigmas, lastsS))];
        FlightModel wider = inquiry.Model with { Context = inquiry.Model.Context with { Biases = biases } };
        string evidence = $"The sightings' errors repeat for about {Phrases.Rough(lastsS / 3600)} hours, so they do not average out.";
        double implausibility = SizeLadder.Implausibility(sigmas / inquiry.Model.Settings.Integrity.BiasSigmas);
        return inquiry.Explain(wider, trial => new(Cause.Noise, $"{evidence} Look for what they share.", trial)
        {
            Penalty = Penalties.PerValue + implausibility,
            Relaxation = wider,
            RelaxedMessage = $"{evidence} The claim is wider for that.",
        });
    }
}

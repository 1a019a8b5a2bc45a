using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.State;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>The spacecraft made burns that <c>[manoeuvres]</c> does not list, or made a listed one badly.</summary>
internal sealed class BurnHypothesis : IHypothesis
{
    public const string Name = "unlisted";

    private const int MostBurns = 3;

    /// <summary>A burn's prior is this many times wider than its likeliest, so that it hardly pulls.</summary>
    private const double Looseness = 3;

    /// <summary>Another burn is sought only if the last one left less than this share of the strain.</summary>
    private const double RelievedShare = 0.5;

    /// <summary>In km/s. It keeps the ladder of sizes open for a user who allows for no burn.</summary>
    private const double LeastPlausibleKmS = 1e-6;

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        List<Burn> burns = [];
        double strain = double.PositiveInfinity;
        while (inquiry.IsTroubled && burns.Count < MostBurns && Next(inquiry, burns) is { } next && next.Strain < RelievedShare * strain)
        {
            // A fit that shows no jump has nothing for a burn to mend.
            if (next.Strain < Inquiry.ConvincingGain)
            {
                yield break;
            }

            strain = next.Strain;
            burns.Add(next);

            // A single burn settles between two real ones. So each is sought again beside the others.
            for (int index = 0; index < burns.Count && burns.Count > 1; index++)
            {
                burns[index] = Next(inquiry, [.. burns[..index], .. burns[(index + 1)..]]) ?? burns[index];
            }

            Explanation? explanation = Explained(inquiry, burns);
            if (explanation is not null)
            {
                yield return explanation;
            }

            if (explanation?.Trial is null or { FitsWell: true, SuggestsBurn: false })
            {
                yield break;
            }
        }
    }

    /// <summary>With no gate and no inflation, a fit keeps what recovery found, and is strained most where a burn was.</summary>
    private static Burn? Next(Inquiry inquiry, List<Burn> others)
    {
        FlightModel model = With(inquiry.Model, others);
        FlightModel ungated = model with { Filter = model.Filter with { Solution = Solution.WholeArc, RecoverAfter = 2 } };
        if (Inquiry.Solved(ungated, inquiry.Sample, ArcPurpose.Ungated)?.Jumps.Burn is not { } suggested)
        {
            return null;
        }

        double largestKmS = Math.Max(LeastPlausibleKmS, model.Settings.Integrity.BurnMS / 1000);
        var evidence = FaultEvidence.Of(largestKmS * largestKmS * suggested.Information, largestKmS * suggested.Gradient);
        double likeliest = evidence.LikeliestSigma;
        double ofSize = Penalties.OfSize(evidence, Looseness * likeliest);

        // The burn may lie anywhere in its gap, and the position is that much less sure.
        double sizeKmS = likeliest * largestKmS;
        var impulse = new Impulse(suggested.Epoch, default, sizeKmS * suggested.GapS / 2, Looseness * sizeKmS);
        return new(impulse, suggested.Significance, Penalties.PerValue + ofSize);
    }

    private static Explanation? Explained(Inquiry inquiry, List<Burn> burns)
    {
        FlightModel allowed = With(inquiry.Model, burns);
        if (inquiry.Try(allowed) is not { } trial)
        {
            return null;
        }

        IEnumerable<string> found =
            from one in trial.Jumps.Manoeuvres
            where allowed.Impulses.Contains(one.Impulse) && burns.Any(burn => burn.Impulse.Epoch == one.Impulse.Epoch)
            select $"a burn of about {Phrases.Rough(1000 * one.ErrorKmS.Length)} m/s near {Phrases.Date(one.Impulse.Epoch)}";
        string evidence = $"The sightings fit {string.Join(", and ", found)}.";
        string them = burns.Count == 1 ? "it" : "them";
        return new(Cause.Manoeuvre, $"{evidence} Add {them} to [manoeuvres], or correct what is there.", trial)
        {
            Penalty = burns.Sum(burn => burn.Penalty),
            Relaxation = allowed,
            RelaxedMessage = $"{evidence} The solution allows for {them}. List {them} in [manoeuvres] for a closer orbit.",
        };
    }

    private static FlightModel With(FlightModel model, List<Burn> burns)
    {
        int earlier = model.Impulses.Count(impulse => impulse.Name?.StartsWith(Name, StringComparison.Ordinal) == true);
        IEnumerable<Impulse> named = burns.Select(burn => burn.Impulse).OrderBy(impulse => impulse.Epoch)
            .Select((impulse, index) => impulse with { Name = earlier + index == 0 ? Name : $"{Name}-{earlier + index + 1}" });
        return model with { Impulses = [.. model.Impulses.Concat(named).OrderBy(impulse => impulse.Epoch)] };
    }

    /// <param name="Strain">How much it would lower χ².</param>
    private sealed record Burn(Impulse Impulse, double Strain, double Penalty);
}

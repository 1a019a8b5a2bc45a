using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>The spacecraft made a burn that <c>[manoeuvres]</c> does not list, or made a listed one badly.</summary>
internal sealed class BurnHypothesis : IHypothesis
{
    public const string Name = "unlisted";

    /// <summary>The burn's prior is this many times its first estimate, so that it hardly pulls.</summary>
    private const double Looseness = 3;

    /// <summary>Each round finds the burn's time again, with the sightings that the last one won back.</summary>
    private const int Rounds = 2;

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        if (!inquiry.Health.IsTroubled)
        {
            yield break;
        }

        // With no gate and no inflation, a fit keeps what recovery found, and is strained most where the burn was.
        FlightModel model = inquiry.Model;
        FlightModel ungated = model with { Filter = model.Filter with { Solution = Solution.WholeArc, RecoverAfter = 2 } };
        if (Inquiry.Solved(ungated, inquiry.Sample, ArcPurpose.Ungated)?.Jumps.Burn is not { } burn)
        {
            yield break;
        }

        for (int round = 0; round < Rounds; round++)
        {
            // The burn may lie anywhere in its gap, and the position is that much less sure.
            double sizeKmS = burn.DeltaVKmS.Length;
            var impulse = new Impulse(burn.Epoch, default, sizeKmS * burn.GapS / 2, Looseness * sizeKmS) { Name = NameIn(model) };
            FlightModel allowed = model with { Impulses = [.. model.Impulses.Append(impulse).OrderBy(one => one.Epoch)] };
            if (inquiry.Try(allowed) is not { } trial)
            {
                yield break;
            }

            Vec3 foundKmS = trial.Jumps.Manoeuvres.FirstOrDefault(one => one.Impulse == impulse).ErrorKmS;
            string size = Phrases.Rough(1000 * foundKmS.Length);
            string evidence = $"The sightings fit a burn of about {size} m/s near {Phrases.Date(burn.Epoch)}.";
            yield return new(Cause.Manoeuvre, $"{evidence} Add it to [manoeuvres], or correct the one there.", trial)
            {
                Penalty = Inquiry.PenaltyPerValue,
                Relaxation = allowed,
                RelaxedMessage = $"{evidence} The solution allows for it. List it in [manoeuvres] for a closer orbit.",
            };
            if (trial.FitsWell || trial.Jumps.Burn is not { } next)
            {
                yield break;
            }

            burn = next with { DeltaVKmS = next.DeltaVKmS + foundKmS };
        }
    }

    private static string NameIn(FlightModel model)
    {
        int earlier = model.Impulses.Count(impulse => impulse.Name?.StartsWith(Name, StringComparison.Ordinal) == true);
        return earlier == 0 ? Name : $"{Name}-{earlier + 1}";
    }
}

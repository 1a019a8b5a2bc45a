using Vbn.Navigation.Beacons;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Instruments;

/// <summary>One thing that a front end has for the filter.</summary>
/// <param name="observation">Null for a beacon that was missed.</param>
/// <param name="discrepancy">Asked only if the filter gets no use of it: how far off the beacon was seen, or null if it was not.</param>
internal sealed class Offer(IObservation? observation, Func<LostSighting?>? discrepancy = null)
{
    public IObservation? Observation => observation;

    public LostSighting? Discrepancy() => discrepancy?.Invoke();
}

/// <summary>What became of an offer.</summary>
/// <param name="Check">Null unless a filter judged its observation.</param>
/// <param name="CausedRecovery">The filter inflated its covariance after it.</param>
internal readonly record struct OfferOutcome(Offer Offer, InnovationCheck? Check = null, bool CausedRecovery = false);

/// <summary>What a front end makes of a reading and a prediction.</summary>
internal sealed record FrontEndResult(IReadOnlyList<Offer> Offers, Account Account)
{
    /// <summary>The rest of the reading, to be measured with the better prediction that the offers give. Null if there is none.</summary>
    public Func<StateSnapshot, FrontEndResult>? Rest { get; private init; }

    /// <summary>For a reading that is one observation.</summary>
    public static FrontEndResult Of(IObservation observation) => new([new(observation)], Account.Plain);

    /// <summary>For a reading that is not done with. Its account comes with its last part.</summary>
    public static FrontEndResult Part(IReadOnlyList<Offer> offers, Func<StateSnapshot, FrontEndResult> rest) =>
        new(offers, Account.Plain) { Rest = rest };

    /// <summary>The whole reading about a state that is already known, which its offers do not change.</summary>
    public (List<IObservation> Observations, Account Account) About(StateSnapshot known)
    {
        List<Offer> offers = [.. Offers];
        FrontEndResult last = this;
        while (last.Rest is { } rest)
        {
            last = rest(known);
            offers.AddRange(last.Offers);
        }

        List<IObservation> observations = [.. offers.Select(offer => offer.Observation).OfType<IObservation>()];
        return (observations, last.Account.Judged(offers.ConvertAll(offer => new OfferOutcome(offer))));
    }
}

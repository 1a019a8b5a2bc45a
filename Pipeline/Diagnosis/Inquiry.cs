using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Start;

namespace Vbn.Pipeline.Diagnosis;

/// <summary>
/// One of the usual explanations of a bad fit. A new one is a file beside these, and a line in <c>Trials</c>.
/// </summary>
internal interface IHypothesis
{
    /// <summary>Each change of the inputs that it tried. None if it does not apply.</summary>
    IEnumerable<Explanation> Test(Inquiry inquiry);
}

/// <summary>A change of the inputs, and how the set fits with it.</summary>
/// <param name="Message">What to tell the user if it is believed.</param>
internal sealed record Explanation(Cause Cause, string Message, Health Trial)
{
    /// <summary>The sum of its <see cref="Penalties"/>.</summary>
    public double Penalty { get; init; }

    /// <summary>A model that only trusts something less, and so changes no input. The solution may be made again with it.</summary>
    public FlightModel? Relaxation { get; init; }

    /// <summary>What is said in place of the message's cure when the relaxation is made.</summary>
    public string RelaxedMessage { get; init; } = "";

    /// <summary>There is evidence for it beside the fit of the sightings, so it stands unless that fit refutes it.</summary>
    public bool IsPresumed { get; init; }

    /// <summary>It frees nothing, and yet wins back many sightings. So it is named even if a second fault spoils its fit.</summary>
    public bool MendsAPart { get; init; }

    /// <summary>A cause that would look the same, and has no other evidence. Where both fit, that one is dropped.</summary>
    public Cause? Outranks { get; init; }

    public double Cost => Trial.Statistics.Cost + Penalty;
}

/// <summary>A solution under examination. Hypotheses are tried on an even share of its readings, so the time is bounded.</summary>
internal sealed class Inquiry(FlightModel model, Health health, IReadOnlyList<Reading> sample, bool isWholeSet)
{
    /// <summary>Three sightings of two angles fit any orbit, so a trial must win back more than that to show anything.</summary>
    public const int FewestWonBack = 6;

    /// <summary>An explanation must lower the cost by this much: it is then some 400 times likelier than none.</summary>
    public const double ConvincingGain = 12;

    /// <summary>Any change fits if it hides the sightings that speak against it. So one must keep this share of those in use.</summary>
    private const double LeastKeptShare = 0.8;

    /// <summary>Integration steps are then three times as long, and still err by a few metres at most.</summary>
    private const double Coarseness = 300;

    /// <summary>A first guess that the solution gave is this many times less sure than it, to leave room for a fault.</summary>
    private const double Looseness = 30;

    /// <summary>The solution's own, but begun where a trial is likeliest to get going.</summary>
    public FlightModel Model => field ??= health switch
    {
        { Statistics.Used: < 2 * FewestWonBack, Readings.HasLostMost: true } => model.Unguessed(),
        { IsSettled: true, Recoveries: > 0 } when model is { FirstGuess: not null, IsGuessTheStart: false } =>
            model.BegunFrom(health.First with { Covariance = Looseness * Looseness * health.First.Covariance }),
        _ => model,
    };

    /// <summary>Of the solution itself.</summary>
    public Health Health => health;

    public IReadOnlyList<Reading> Sample => sample;

    public Leads Leads { get; init; } = new([], health);

    /// <summary>Whether the usual explanations should all be tried. Many mistakes leave the fit good, and show only in the leads.</summary>
    public bool IsTroubled => health.IsTroubled || Leads.LargestGain > ConvincingGain;

    /// <summary>The sample solved with the user's own inputs.</summary>
    public Health Baseline => field ??= isWholeSet ? health : Solved(Model, sample, ArcPurpose.Answer) ?? health;

    /// <summary>How much an explanation lowers the cost.</summary>
    public double GainOf(Explanation explanation) => (Baseline.Statistics.Cost - explanation.Cost) / explanation.Trial.NoiseFactor;

    public bool FitsWith(Explanation explanation) =>
        explanation.Trial.FitsWell && explanation.Trial.Statistics.Used >= LeastKeptShare * Baseline.Statistics.Used;

    /// <summary>Whether it leaves no symptom at all.</summary>
    public bool IsMendedBy(Explanation explanation) =>
        FitsWith(explanation) && !explanation.Trial.IsTroubled && GainOf(explanation) > ConvincingGain;

    /// <summary>A fit of the whole arc that never recovers, so that only the change itself can mend it.</summary>
    /// <returns>Null if the orbit runs into a planet or off the ephemeris.</returns>
    public Health? Try(FlightModel changed, IEnumerable<Reading>? readings = null) =>
        Solved(changed with { Filter = changed.Filter with { Solution = Solution.WholeArc, RecoverAfter = 0 } }, readings ?? sample);

    /// <summary>The same for readings that were changed so much that the solution's first guess may not suit them.</summary>
    public Health? TryAfresh(FlightModel changed, IReadOnlyList<Reading> readings)
    {
        const int MostGuesses = 3;
        Health? best = Try(changed, readings);
        if (health.IsNear)
        {
            return best;
        }

        FlightModel plain = changed.Unguessed();
        var guesses = new FirstGuesses(plain, readings);
        IEnumerable<FlightModel> others = guesses.IsStartWide ? guesses.All().Take(MostGuesses).Select(plain.BegunFrom)
            : changed.FirstGuess is null || changed.IsGuessTheStart ? []
            : [plain];
        using IEnumerator<FlightModel> begun = others.GetEnumerator();
        while (best is not { FitsWell: true } && begun.MoveNext())
        {
            best = Try(begun.Current, readings) is { } next && !(next.Statistics.Cost > best?.Statistics.Cost) ? next : best;
        }

        return best;
    }

    /// <summary>The one explanation that a change gives, or none if it could not be solved.</summary>
    public IEnumerable<Explanation> Explain(FlightModel changed, Func<Health, Explanation> describe) =>
        Try(changed) is { } trial ? [describe(trial)] : [];

    /// <summary>A quick pass over the few readings nearest the start, for changes of which most are far off.</summary>
    public static Health? FirstLook(FlightModel model, IEnumerable<Reading> readings)
    {
        const int Count = 12;
        IEnumerable<Reading> nearest = readings.OrderBy(reading => Math.Abs(reading.Epoch.SecondsSince(model.Start.Epoch))).Take(Count);

        // The gate is what tells a change that is far off, so it is on even if the user's is not.
        double gateSigma = model.Filter.GateSigma > 0 ? model.Filter.GateSigma : new FilterSettings().GateSigma;
        FilterSettings onePass = model.Filter with { Solution = Solution.OnBoard, RecoverAfter = 0, GateSigma = gateSigma };
        return Solved(model with { Filter = onePass }, [.. nearest.OrderBy(reading => reading.Epoch)]);
    }

    public static Health? Solved(FlightModel model, IEnumerable<Reading> readings, ArcPurpose purpose = ArcPurpose.Trial)
    {
        try
        {
            FlightModel coarse = model with { Forces = model.Forces with { Coarseness = Coarseness } };
            using OrbitSolution? solution = new ArcSolver(coarse, readings, RecordStore.InMemory, purpose).TrySolve();
            return solution is not null && new Health(solution) is var health && double.IsFinite(health.Statistics.Cost) ? health : null;
        }
        catch (InputException)
        {
            // The trial's times lie beyond a kernel.
            return null;
        }
    }
}

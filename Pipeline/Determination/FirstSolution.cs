using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Dynamics;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Diagnosis;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Start;

namespace Vbn.Pipeline.Determination;

/// <summary>
/// Solves a set with its inputs as they are given. A fit finds the nearest orbit, which need not be the best, so it is begun in one way
/// after another until it fits. That is why a wider start never makes the answer worse.
/// </summary>
internal sealed class FirstSolution(FlightModel model, IEnumerable<Reading> readings, ScratchSpace scratch)
{
    /// <summary>A variance that shrinks by the square of this has lost twelve of its sixteen digits.</summary>
    private const double MostShrinking = 1e6;

    /// <summary>A first guess that a fit gave is this many times less sure than that fit.</summary>
    private const double Looseness = 10;

    /// <summary>Two fits whose costs lie this close cannot be told apart. They are rivals if they end this many deviations apart.</summary>
    private const double TiedCost = 8, RivalSigmas = 5;

    private readonly List<Health> fitting = [];

    private Breakdown? firstBreakdown;

    /// <exception cref="Core.InputException">However it is begun, the orbit falls into a body or runs away.</exception>
    public OrbitSolution Find()
    {
        if (model.Filter.Solution == Solution.OnBoard)
        {
            return new ArcSolver(model, readings, scratch).Solve();
        }

        var guesses = new FirstGuesses(model, readings);
        Tried? best = guesses.IsStartWide ? null : Try(model);
        if (best is not null && LosesPrecision(best))
        {
            best.Solution.Dispose();
            best = Try(model.BegunFrom(model.StartEstimate));
        }

        bool triesAll = guesses.MayBeAmbiguous;
        using var others = guesses.All().GetEnumerator();
        while ((triesAll || best is not { Health: { FitsWell: true, ContradictsStart: false } }) && others.MoveNext())
        {
            best = Better(best, Try(model.BegunFrom(others.Current)));
        }

        // A filter that recovers chases wrong sightings, and may run away. One that refuses them leaves a fit to diagnose.
        best ??= Try(model with { Filter = model.Filter with { RecoverAfter = 0 } });
        if (best is null)
        {
            throw (firstBreakdown ?? Breakdown.Runaway(model.Begin)).AsBadInput();
        }

        OrbitSolution solution = BegunAgain(best).Solution;
        solution.RivalKm = RivalKm(best.Health);
        return solution;
    }

    private static Tried? Better(Tried? best, Tried? next)
    {
        bool isBetter = next is not null && (best is null || Beats(next.Health, best.Health));
        (isBetter ? best : next)?.Solution.Dispose();
        return isBetter ? next : best;
    }

    /// <summary>A fit that goes against the start is left to the diagnosis, which names that fault.</summary>
    private static bool Beats(Health next, Health best)
    {
        double neededGain = next.FitsWell ? 0 : FitStatistics.RewardPerSighting;
        return !next.ContradictsStart && !(next.Statistics.Cost + neededGain >= best.Statistics.Cost);
    }

    /// <summary>
    /// A fit from a poor first guess is begun again from its own result. Otherwise its recoveries would count as symptoms, and the trials
    /// of the diagnosis, which give up sooner, would all fail.
    /// </summary>
    private Tried BegunAgain(Tried tried)
    {
        FlightModel begun = tried.Solution.Model;
        bool isGuessPoor = begun.IsGuessTheStart ? tried.Health.Recoveries > 0 : begun.FirstGuess is not null;
        if (!isGuessPoor || !tried.Health.FitsWell)
        {
            return tried;
        }

        StateEstimate found = begun.OrbitAsGiven(tried.Solution.Fit.Smoothed(0));
        Tried? again = Try(model.BegunFrom(found with { Covariance = Looseness * Looseness * found.Covariance }));
        bool isAsGood = again is { Health.FitsWell: true } && again.Health.Statistics.Cost < tried.Health.Statistics.Cost + TiedCost;
        (isAsGood ? tried : again)?.Solution.Dispose();
        return isAsGood ? again! : tried;
    }

    /// <summary>By χ² alone. The full cost favours the farther orbit, merely because a wide start has more room there.</summary>
    private static double Misfit(Health health) => health.Statistics.ChiSquare - FitStatistics.RewardPerSighting * health.Statistics.Used;

    /// <returns>How far away another orbit ends that fits about as well. Null if there is none.</returns>
    private double? RivalKm(Health best) => (
        from other in fitting
        let apartKm = (other.Final.Values.AnchoredOrbit - best.Final.Values.AnchoredOrbit).PositionKm
        where Misfit(other) < Misfit(best) + TiedCost
            && apartKm.Dot(best.Final.AnchoredOrbit.PositionCovarianceKm2.Inverse() * apartKm) > RivalSigmas * RivalSigmas
        select (double?)apartKm.Length).Max();

    private bool LosesPrecision(Tried tried)
    {
        Vector<double> fitted = tried.Health.Start.Covariance.LowerRoot().Diagonal();
        Vector<double> given = model.StartEstimate.Covariance.Diagonal().PointwiseSqrt();
        return tried.Solution.Model.FirstGuess is null && fitted.Zip(given).Any(sigma => !(sigma.First * MostShrinking > sigma.Second));
    }

    private Tried? Try(FlightModel begun)
    {
        var solver = new ArcSolver(begun, readings, scratch);
        OrbitSolution? solution = solver.TrySolve();
        firstBreakdown ??= solver.Breakdown;
        Tried? tried = solution is null ? null : new(solution, new(solution));
        fitting.AddRange(tried is { Health: { FitsWell: true, ContradictsStart: false } } ? [tried.Health] : []);
        return tried;
    }

    private sealed record Tried(OrbitSolution Solution, Health Health);
}

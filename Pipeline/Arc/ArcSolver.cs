using System.Diagnostics;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;

namespace Vbn.Pipeline.Arc;

internal enum ArcPurpose
{
    Answer,

    /// <summary>To learn whether a change of the inputs mends a fit. It is given up early if it plainly does not.</summary>
    Trial,

    /// <summary>To see where the orbit jumps. Every stretch of sightings is kept, however badly it fits.</summary>
    Ungated,
}

/// <summary>
/// Readings in, the orbit out. The on-board pass finds the beacons and a first trajectory. A solution of the whole arc then fits all the
/// observations at once, and looks through the frames again with what it has learnt.
/// </summary>
/// <param name="readings">In time order. They are gone through several times.</param>
internal sealed class ArcSolver(
    FlightModel model, IEnumerable<Reading> readings, ScratchSpace scratch, ArcPurpose purpose = ArcPurpose.Answer)
{
    private const int MaxSurveys = 4, MaxPasses = 20, MaxPassesInTrial = 8;

    /// <summary>A pass that moves the orbit by less than this many deviations is the last. A trial needs only its cost.</summary>
    private const double ConvergedSigmas = 0.05, ConvergedSigmasInTrial = 0.7;

    /// <summary>A trial is hopeless if its on-board pass uses less than this share of the readings, or a fit leaves χ² this high.</summary>
    private const double HopelessShare = 0.2, HopelessRatio = 30;

    /// <summary>So many sightings of a beacon rejected in a row are likelier the filter's fault than theirs.</summary>
    private const int SuspiciousStreak = 3;

    /// <summary>A survey that finds the same beacons and moves the end by less than this many deviations is the last.</summary>
    private const double SettledSigmas = 0.3;

    /// <summary>Null unless the on-board pass sent the orbit into a body, or off without end.</summary>
    public Breakdown? Breakdown { get; private set; }

    /// <exception cref="InputException">The on-board pass broke down.</exception>
    public OrbitSolution Solve() => TrySolve() ?? throw (Exception?)Breakdown?.AsBadInput() ?? new UnreachableException();

    /// <returns>Null after a <see cref="Breakdown"/>.</returns>
    public OrbitSolution? TrySolve()
    {
        OrbitSolution? solution = OnBoard();
        if (solution is null || model.Filter.Solution == Solution.OnBoard)
        {
            return solution;
        }

        if (purpose != ArcPurpose.Trial || 1 - new ReadingTally(solution).LostShare >= HopelessShare)
        {
            if (FitsWholeArc(solution))
            {
                return solution;
            }

            solution.Dispose();
            solution = OnBoard();
        }

        solution?.IsSettled = false;
        return solution;
    }

    /// <summary>The rejected sightings that came several in a row.</summary>
    private static List<ArcObservation> RejectedStreaks(ArcFit fit)
    {
        List<ArcObservation> found = [];
        foreach (var ofBody in fit.Gated.GroupBy(one => one.Source))
        {
            List<ArcObservation> streak = [];
            foreach (ArcObservation? one in ofBody.Append(null))
            {
                if (one is { IsUsed: false })
                {
                    streak.Add(one);
                    continue;
                }

                found.AddRange(streak.Count >= SuspiciousStreak ? streak : []);
                streak.Clear();
            }
        }

        return found;
    }

    private OrbitSolution? OnBoard()
    {
        Epoch first = readings.First().Epoch;
        if (EarlierStart.BegunBy(model, first) is not { } begun)
        {
            Breakdown = Breakdown.FallBefore(model.Begin);
            return null;
        }

        var log = new ArcLog(begun);
        var navigator = new Navigator(begun, log);
        List<IInstrument> instruments = [];
        List<Account> accounts = [];
        HashSet<int> copies = [];
        foreach (Reading reading in readings)
        {
            if (reading.IsCopy)
            {
                copies.Add(accounts.Count);
            }

            if (navigator.TryProcess(reading) is not { } step)
            {
                Breakdown = navigator.Filter.Breakdown;
                return null;
            }

            instruments.Add(begun.InstrumentOf(reading));
            accounts.Add(step.Account.Brief());
        }

        int endNode = log.Close();
        FlightModel asFlown = begun with { Filter = model.Filter with { UpdateIterations = navigator.Filter.UpdateIterations } };
        var fit = new ArcFit([.. log.Nodes], asFlown.NewFilter, begun.Ephemeris, scratch)
        {
            StartNode = log.StartNode,
            EndNode = endNode,
            MaxPasses = purpose == ArcPurpose.Answer ? MaxPasses : MaxPassesInTrial,
            ConvergedSigmas = purpose == ArcPurpose.Answer ? ConvergedSigmas : ConvergedSigmasInTrial,
        };
        fit.Pass();
        Breakdown = fit.Breakdown;
        if (Breakdown is not null)
        {
            fit.Dispose();
            return null;
        }

        return new(begun, fit, log) { Instruments = instruments, Accounts = accounts, Copies = copies };
    }

    /// <returns>False if a pass that was far from any solution broke down.</returns>
    private bool FitsWholeArc(OrbitSolution solution)
    {
        try
        {
            FitWholeArc(solution);
            return solution.Fit.Breakdown is null && double.IsFinite(solution.Fit.Final.Values.All.Sum());
        }
        catch (InputException)
        {
            // Its light times reached beyond a kernel.
            return false;
        }
    }

    private void FitWholeArc(OrbitSolution solution)
    {
        ArcFit fit = solution.Fit;
        solution.IsWholeArc = true;
        if (fit.StartNode > 0)
        {
            fit.UseStart();
            fit.Pass();
        }

        if (solution.Recoveries.Count > 0)
        {
            fit.Remove(solution.Recoveries);

            fit.Converge(gateSigma: 0);
        }

        if (purpose == ArcPurpose.Ungated)
        {
            RejectedStreaks(fit).ForEach(one => one.IsUsed = true);
            fit.Converge(gateSigma: 0);
            return;
        }

        solution.IsSettled = ConvergeWithReadmission(fit);
        for (int survey = 1; survey < MaxSurveys && fit.Breakdown is null && IsWorthSurveying(solution); survey++)
        {
            int foundBefore = fit.Gated.Count();
            StateVector before = fit.Final.Values.AnchoredOrbit;
            MeasureAgain(solution);
            solution.IsSettled = ConvergeWithReadmission(fit);
            if (fit.Gated.Count() == foundBefore && ArcFit.SigmasApart(before, fit.Final) < SettledSigmas)
            {
                break;
            }
        }
    }

    /// <summary>A trial gains from another survey only the planets that it missed.</summary>
    private bool IsWorthSurveying(OrbitSolution solution) => purpose == ArcPurpose.Answer
        ? solution.Instruments.Any(instrument => instrument.Searches)
        : FitStatistics.Of(solution.Fit).Ratio < HopelessRatio
            && solution.Accounts.Index().Any(one => one.Item.HasStray && !solution.GatedOf(one.Index).Any());

    /// <summary>
    /// Editing alone cannot take back a whole stretch that was rejected, as each of its sightings is then far from the fit. So the fit
    /// is also tried with such stretches in, and the better of the two is kept.
    /// </summary>
    private bool ConvergeWithReadmission(ArcFit fit)
    {
        double gateSigma = model.Filter.GateSigma;
        bool isSettled = fit.Converge(gateSigma);
        List<ArcObservation> streaks = RejectedStreaks(fit);
        if (streaks.Count == 0 || (purpose == ArcPurpose.Trial && FitStatistics.Of(fit).Ratio > HopelessRatio))
        {
            return isSettled;
        }

        double costWithout = FitStatistics.Of(fit).Cost;
        HashSet<ArcObservation> usedWithout = [.. fit.Gated.Where(one => one.IsUsed)];
        streaks.ForEach(one => one.IsUsed = true);
        fit.Converge(gateSigma: 0);
        isSettled = fit.Converge(gateSigma);
        if (FitStatistics.Of(fit).Cost <= costWithout)
        {
            return isSettled;
        }

        foreach (ArcObservation one in fit.Gated)
        {
            one.IsUsed = usedWithout.Contains(one);
        }

        return fit.Converge(gateSigma: 0);
    }

    /// <summary>Asks each front end that searches again, with the smoothed state, whose ellipses are far smaller.</summary>
    private void MeasureAgain(OrbitSolution solution)
    {
        var memory = new ReadingMemory(model.Settings.Thrust);
        int node = 0;
        foreach ((int index, Reading reading) in readings.Index())
        {
            while (node < solution.NodeOf(index))
            {
                if (solution.Fit.Nodes[node++].Impulse is not null)
                {
                    memory.Forget();
                }
            }

            IInstrument instrument = solution.Instruments[index];
            if (!instrument.Searches || reading.IsCopy)
            {
                continue;
            }

            StateSnapshot smoothed = solution.Fit.Smoothed(solution.NodeOf(index));
            (List<IObservation> found, Account account) = instrument.Measure(memory.Linked(reading), smoothed).About(smoothed);
            solution.Accounts[index] = account.Brief();

            // What is newly found stays out of use until the editor has judged it.
            HashSet<Body?> usedBefore = [.. solution.GatedOf(index).Where(one => one.IsUsed).Select(one => one.Observation.Body)];
            ArcObservation Entry(IObservation one) =>
                new(one, !one.IsGated || usedBefore.Contains(one.Body)) { Instrument = instrument.Name };
            ArcObservation[] entries = [.. found.Select(Entry)];
            solution.Fit.Replace(solution.NodeOf(index), entries);
            foreach (ArcObservation one in entries.Where(_ => model.Filter.GateSigma == 0))
            {
                one.IsUsed = true;
            }
        }
    }
}

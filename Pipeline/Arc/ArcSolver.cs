using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

internal enum ArcPurpose
{
    Answer,

    /// <summary>To learn whether a change of the inputs mends a fit. It is given up early if it plainly does not.</summary>
    Trial,

    /// <summary>To see where a fit is strained. Every stretch of sightings is kept, however badly it fits.</summary>
    Strain,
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

    /// <summary>A trial is hopeless if its on-board pass uses less than this share of the readings, or a fit leaves χ² this high.</summary>
    private const double HopelessShare = 0.2, HopelessRatio = 30;

    /// <summary>So many sightings of a beacon rejected in a row are likelier the filter's fault than theirs.</summary>
    private const int SuspiciousStreak = 3;

    /// <summary>A survey that finds the same beacons and moves the end by less than this many deviations is the last.</summary>
    private const double SettledSigmas = 0.3;

    public OrbitSolution Solve()
    {
        OrbitSolution solution = OnBoard();
        if (model.Filter.Solution == Solution.OnBoard)
        {
            return solution;
        }

        if (purpose == ArcPurpose.Trial && 1 - new Health(solution).LostShare < HopelessShare)
        {
            solution.IsSettled = false;
            return solution;
        }

        try
        {
            FitWholeArc(solution);
            if (double.IsFinite(solution.Fit.Final.Values.All.Sum()))
            {
                return solution;
            }
        }
        catch (InputException)
        {
            // A pass that is far from any solution may send the orbit into a planet, or off the ephemeris.
        }

        solution.Dispose();
        solution = OnBoard();
        solution.IsSettled = false;
        return solution;
    }

    /// <summary>The rejected sightings that came several in a row.</summary>
    private static List<ArcObservation> RejectedStreaks(ArcFit fit)
    {
        List<ArcObservation> found = [];
        foreach (var ofBody in fit.Sightings.GroupBy(one => ((ISighting)one.Observation).Body))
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

    private OrbitSolution OnBoard()
    {
        var log = new ArcLog(model.Start.Epoch);
        var navigator = new Navigator(model, log);
        Dictionary<int, FrameFindings> frames = [];
        HashSet<int> copies = [];
        foreach ((int index, Reading reading) in readings.Index())
        {
            if (reading.IsCopy)
            {
                copies.Add(index);
            }

            if (reading is FrameReading frame)
            {
                frames[index] = FrameFindings.Of(navigator.Process(frame.Epoch, frame.UsableFix));
            }
            else if (reading.IsCopy)
            {
                navigator.PassOver(reading.Epoch);
            }
            else
            {
                navigator.Process(((DirectionReading)reading).Sighting);
            }
        }

        FlightModel asFlown = model with { Filter = model.Filter with { UpdateIterations = navigator.Filter.UpdateIterations } };
        var fit = new ArcFit([.. log.Nodes], asFlown.NewFilter, model.Ephemeris, scratch)
        {
            MaxPasses = purpose == ArcPurpose.Answer ? MaxPasses : MaxPassesInTrial,
        };
        fit.Pass();
        return new(model, fit, log, frames) { Copies = copies };
    }

    private void FitWholeArc(OrbitSolution solution)
    {
        ArcFit fit = solution.Fit;
        solution.IsWholeArc = true;
        if (solution.Recoveries.Count > 0)
        {
            foreach ((int index, ArcNode node) in fit.Nodes.Index().Where(entry => solution.Recoveries.Contains(entry.Item.Impulse)))
            {
                fit.Nodes[index] = node with { Impulse = null };
            }

            fit.Converge(gateSigma: 0);
        }

        if (purpose == ArcPurpose.Strain)
        {
            RejectedStreaks(fit).ForEach(one => one.IsUsed = true);
            fit.Converge(gateSigma: 0);
            return;
        }

        solution.IsSettled = ConvergeFairly(fit);
        for (int survey = 1; survey < MaxSurveys && IsWorthSurveying(solution); survey++)
        {
            int foundBefore = fit.Sightings.Count();
            StateVector before = fit.Final.Values.Orbit;
            SurveyAgain(solution);
            solution.IsSettled = ConvergeFairly(fit);
            if (fit.Sightings.Count() == foundBefore && ArcFit.SigmasApart(before, fit.Final) < SettledSigmas)
            {
                break;
            }
        }
    }

    /// <summary>A trial gains from another survey only the planets that it missed.</summary>
    private bool IsWorthSurveying(OrbitSolution solution) => purpose == ArcPurpose.Answer
        ? solution.Frames.Count > 0
        : FitStatistics.Of(solution.Fit).Ratio < HopelessRatio
            && solution.Frames.Values.Any(frame => frame.HasBrightStray && frame.Sightings.All(sighting => sighting.Observation is null));

    /// <summary>
    /// Editing alone cannot take back a whole stretch that was rejected, as each of its sightings is then far from the fit. So the fit
    /// is also tried with such stretches in, and the better of the two is kept.
    /// </summary>
    private bool ConvergeFairly(ArcFit fit)
    {
        double gateSigma = model.Filter.GateSigma;
        bool isSettled = fit.Converge(gateSigma);
        List<ArcObservation> streaks = RejectedStreaks(fit);
        if (streaks.Count == 0 || (purpose == ArcPurpose.Trial && FitStatistics.Of(fit).Ratio > HopelessRatio))
        {
            return isSettled;
        }

        double costWithout = FitStatistics.Of(fit).Cost;
        HashSet<ArcObservation> usedWithout = [.. fit.Sightings.Where(one => one.IsUsed)];
        streaks.ForEach(one => one.IsUsed = true);
        fit.Converge(gateSigma: 0);
        isSettled = fit.Converge(gateSigma);
        if (FitStatistics.Of(fit).Cost <= costWithout)
        {
            return isSettled;
        }

        foreach (ArcObservation one in fit.Sightings)
        {
            one.IsUsed = usedWithout.Contains(one);
        }

        return fit.Converge(gateSigma: 0);
    }

    /// <summary>Finds and measures the planets of every frame about the smoothed state, whose ellipses are far smaller.</summary>
    private void SurveyAgain(OrbitSolution solution)
    {
        ArcFit fit = solution.Fit;
        foreach ((int index, Reading reading) in readings.Index())
        {
            if (reading is not FrameReading frame || model.Survey is not { } survey)
            {
                continue;
            }

            int node = solution.NodeOf(index);
            IEnumerable<ArcObservation> used = solution.SightingsOf(index).Where(one => one.IsUsed);
            HashSet<Body> usedBefore = [.. used.Select(one => ((ISighting)one.Observation).Body)];
            var guide = new FixedGuide(fit.Smoothed(node));
            solution.Frames[index] = FrameFindings.Of(survey.Run(frame.UsableFix, guide));
            ArcObservation[] found =
                [.. guide.Observations.Select(one => new ArcObservation(one, one is not ISighting seen || usedBefore.Contains(seen.Body)))];
            fit.Nodes[node] = fit.Nodes[node] with { Observations = found };
            fit.Judge(fit.Nodes[node], guide.Current);
            foreach (ArcObservation one in found.Where(_ => model.Filter.GateSigma == 0))
            {
                one.IsUsed = true;
            }
        }
    }
}

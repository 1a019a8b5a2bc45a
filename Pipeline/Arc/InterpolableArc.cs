using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Arc;

/// <summary>The smoothed states between two impulses.</summary>
/// <param name="States">In time order, from the start to the stop. They are worked out as they are asked for.</param>
internal sealed record ArcStretch(Epoch Start, Epoch Stop, IEnumerable<StateSnapshot> States);

/// <summary>
/// A solution's states from its first reading to its last, so close together that a cubic through each neighbouring pair follows it. A step
/// is at most a few times its neighbour, because a polynomial through more rows would ring where a window meets a coast.
/// </summary>
/// <param name="centre">What they will be written from.</param>
internal sealed class InterpolableArc(OrbitSolution solution, Body centre)
{
    /// <summary>Of the Hermite polynomial that the rows are spaced for.</summary>
    public const int Degree = 3;

    /// <summary>A tenth of a deviation is promised. The rest is left for what a test in the middle of a step cannot see.</summary>
    private const double ToleranceSigmas = 0.03;

    /// <summary>A step that misses by less is halved with no further test: that divides a cubic's errors by 16 and by 8.</summary>
    private const double HalvedToleranceSigmas = 6 * ToleranceSigmas;

    /// <summary>A cubic's error goes as s² (1 − s)², whose steepest slope is so many times its value in the middle.</summary>
    private const double SlopeOfError = 3.08;

    /// <summary>In closer rows, rounding would show in the velocity. Between farther ones, the covariance would change too much.</summary>
    private const double ShortestStepS = 1, LongestStepS = 2 * Constants.SecondsPerDay;

    /// <summary>Readers commonly take eight rows for each polynomial, whatever the file recommends.</summary>
    private const int FewestSteps = 7;

    /// <summary>A cubic then follows a planet's swing by a moon to 2e-4 of its size.</summary>
    private const int StepsPerSwing = 12;

    private readonly ArcFit fit = solution.Fit;

    private readonly double longestStepS = solution.Model.SwingsOf(centre, solution.Model.Begin)
        .Select(moon => Math.Tau / Math.Abs(moon.RateRadS) / StepsPerSwing).Append(LongestStepS).Min();

    private Propagator Propagator => field ??= solution.Model.NewFilter().Propagator;

    /// <summary>There is at least one.</summary>
    public IReadOnlyList<ArcStretch> Stretches()
    {
        int first = solution.NodeOf(0), last = solution.NodeOf(solution.Readings - 1);
        int[] bounds = [first, .. Enumerable.Range(first + 1, last - first).Where(node => fit.Nodes[node].Impulse is not null), last];
        ArcStretch[] stretches =
        [
            .. bounds.Zip(bounds.Skip(1), (from, to) => new ArcStretch(EpochOf(from), EpochOf(to), States(from, to)))
                .Where(stretch => stretch.Stop.SecondsSince(stretch.Start) > Navigator.TimeRoundingS),
        ];
        return stretches.Length > 0 ? stretches : [new(EpochOf(last), EpochOf(last), [fit.Smoothed(last)])];
    }

    /// <summary>The larger of a position's and a velocity's lengths in deviations.</summary>
    private static double Sigmas(StateVector error, StateEstimate estimate)
    {
        double Of(Vec3 part, int start) => Vector<double>.Build.Dense([part.X, part.Y, part.Z])
            .ForwardSubstituted(estimate.Covariance.SubMatrix(start, 3, start, 3).LowerRoot()).L2Norm();
        return Math.Max(Of(error.PositionKm, 0), Of(error.VelocityKmS, 3));
    }

    /// <summary>The first and the last, and those between that are far enough from the one before and from the last.</summary>
    private static List<int> Thinned(double[] timesS, double shortestS)
    {
        List<int> kept = [0];
        for (int index = 1; index < timesS.Length - 1; index++)
        {
            if (timesS[index] - timesS[kept[^1]] >= shortestS && timesS[^1] - timesS[index] >= shortestS)
            {
                kept.Add(index);
            }
        }

        return [.. kept, timesS.Length - 1];
    }

    private static bool IsTooLong(double seconds, StepLimits steps, Neighbours ends) =>
        seconds > steps.LongestS || seconds > 2 * Math.Min(ends.BeforeS, ends.AfterS);

    private Epoch EpochOf(int node) => fit.Smoothed(node).Epoch;

    private IEnumerable<StateSnapshot> States(int from, int to)
    {
        Epoch start = EpochOf(from);
        double spanS = EpochOf(to).SecondsSince(start);
        var steps = new StepLimits(Math.Min(ShortestStepS, spanS / (2 * FewestSteps)), Math.Min(longestStepS, spanS / FewestSteps));
        double[] timesS = [.. Enumerable.Range(from, to - from + 1).Select(node => fit.Nodes[node].Epoch.SecondsSince(start))];
        List<int> rows = Thinned(timesS, steps.ShortestS);

        // The nodes that have no row of their own go by the last one that has.
        double ShorterStepAt(int row) => Math.Min(
            row > 0 ? timesS[rows[row]] - timesS[rows[row - 1]] : double.PositiveInfinity,
            row + 1 < rows.Count ? timesS[rows[row + 1]] - timesS[rows[row]] : double.PositiveInfinity);

        yield return fit.Smoothed(from);
        for (int row = 1; row < rows.Count; row++)
        {
            var ends = new Neighbours(ShorterStepAt(row - 1), ShorterStepAt(row));
            for (int index = rows[row - 1] + 1; index <= rows[row]; index++)
            {
                foreach (StateSnapshot state in Before(from + index, steps, ends))
                {
                    yield return state;
                }
            }

            yield return SmoothedCoast.Arriving(fit, from + rows[row]);
        }
    }

    /// <summary>
    /// The state from the centre's ephemeris, with the claim from the real centre. The estimate of that centre's error is left out: it
    /// drifts in ways that its velocity does not show, and no spacing would cure that.
    /// </summary>
    private StateEstimate SmoothPart(StateSnapshot state) => solution.Model.OrbitBeside(state, centre) with
    {
        State = state.Values.Orbit - solution.Model.Ephemeris.Heliocentric(centre, state.Epoch),
    };

    /// <summary>The states that are needed between a node and the one before.</summary>
    private IEnumerable<StateSnapshot> Before(int node, StepLimits steps, Neighbours ends)
    {
        StateEstimate start = SmoothPart(fit.Smoothed(node - 1)), end = SmoothPart(SmoothedCoast.Arriving(fit, node));
        double seconds = end.Epoch.SecondsSince(start.Epoch);
        bool isPlain = seconds < 2 * steps.ShortestS || (!IsTooLong(seconds, steps, ends) && IsParabola(start, end));

        // The states of a fit that did not settle lie on no one orbit, and no spacing would make a cubic follow them.
        return isPlain ? [] : Within(SmoothedCoast.To(fit, node), steps, ends, isAccurate: !solution.IsSettled);
    }

    /// <param name="isAccurate">A cubic is known to follow it.</param>
    private IEnumerable<StateSnapshot> Within(SmoothedCoast coast, StepLimits steps, Neighbours ends, bool isAccurate)
    {
        bool isTooLong = IsTooLong(coast.Seconds, steps, ends);
        if (coast.Seconds < 2 * steps.ShortestS || (isAccurate && !isTooLong) || coast.Halves(Propagator) is not var (first, second))
        {
            return [];
        }

        double missSigmas = CubicMissSigmas(coast, SmoothPart(first.End));
        if (!(missSigmas > ToleranceSigmas) && !isTooLong)
        {
            return [];
        }

        bool areHalvesAccurate = !(missSigmas > HalvedToleranceSigmas);
        return Within(first, steps, ends with { AfterS = ends.AfterS + first.Seconds / 2 }, areHalvesAccurate)
            .Append(first.End)
            .Concat(Within(second, steps, ends with { BeforeS = ends.BeforeS + first.Seconds / 2 }, areHalvesAccurate));
    }

    /// <summary>Even the cubic's own last term is within the tolerance. That spares integrating within a window.</summary>
    private static bool IsParabola(StateEstimate start, StateEstimate end)
    {
        (StateVector before, StateVector after) = (start.State, end.State);
        double seconds = end.Epoch.SecondsSince(start.Epoch);
        Vec3 cubicKm = after.PositionKm - before.PositionKm - seconds / 2 * (before.VelocityKmS + after.VelocityKmS);
        return Sigmas(new(cubicKm, SlopeOfError / seconds * cubicKm), end) < ToleranceSigmas;
    }

    private double CubicMissSigmas(SmoothedCoast coast, StateEstimate middle)
    {
        StateEstimate start = SmoothPart(coast.Start), end = SmoothPart(coast.End);
        StateVector cubic = StatePolynomial.Through(
            [start.Epoch.SecondsSince(middle.Epoch), end.Epoch.SecondsSince(middle.Epoch)], [start.State, end.State],
            Interpolation.Hermite);
        StateVector miss = cubic - middle.State;
        StateVector elsewhere = miss with { VelocityKmS = SlopeOfError / coast.Seconds * miss.PositionKm };
        return new[] { start, middle, end }.Max(estimate => Math.Max(Sigmas(miss, estimate), Sigmas(elsewhere, estimate)));
    }

    private readonly record struct StepLimits(double ShortestS, double LongestS);

    /// <summary>The steps that lie, or may lie, just before a coast and just after it.</summary>
    private readonly record struct Neighbours(double BeforeS, double AfterS);
}

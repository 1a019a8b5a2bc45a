using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Estimators;

/// <summary>
/// The state all along an arc. A pass is a filter forwards and a smoother backwards. Each later pass is linearised about the result of
/// the last, which makes it a Gauss–Newton step on the whole arc's least squares, process noise included (Bell 1994).
/// </summary>
internal sealed class ArcFit : IDisposable
{
    /// <summary>The last passes edit nothing, so that a sighting on the gate's edge cannot go in and out for ever.</summary>
    private const int UneditedPasses = 3;

    /// <summary>A prior that is this many times wider than the fit adds under a thousandth to what the fit knows.</summary>
    private const double LooseFactor = 100;

    /// <summary>Keeps a loose prior open on an axis whose variance the last pass lost in rounding.</summary>
    private const double LeastLooseKm = 1e-3, LeastLooseKmS = 1e-9;

    private readonly ArcNode[] nodes;
    private readonly ScratchSpace scratch;
    private readonly Func<ExtendedKalmanFilter> newFilter;
    private readonly Ephemeris ephemeris;
    private readonly Smoother smoother;
    private readonly SnapshotStore smoothed;
    private bool hasReference;

    /// <param name="nodes">In time order. The first is at the filter's start.</param>
    /// <param name="newFilter">Gives a filter at its prior.</param>
    public ArcFit(ArcNode[] nodes, Func<ExtendedKalmanFilter> newFilter, Ephemeris ephemeris, ScratchSpace scratch)
    {
        this.nodes = nodes;
        this.newFilter = newFilter;
        this.ephemeris = ephemeris;
        this.scratch = scratch;
        EndNode = nodes.Length - 1;
        StateLayout layout = newFilter().Layout;
        smoother = new(scratch, nodes.Length, layout);
        smoothed = new(scratch, nodes.Length, layout);
    }

    public IReadOnlyList<ArcNode> Nodes => nodes;

    /// <summary>The observations that may be edited out, in time order.</summary>
    public IEnumerable<ArcObservation> Gated => nodes.SelectMany(node => node.Observations).Where(one => one.Observation.IsGated);

    /// <summary>In one call of <see cref="Converge"/>. Two to five are usual.</summary>
    public int MaxPasses { get; init; } = 20;

    /// <summary>The fit has converged when a pass moves no position or velocity by more than this many deviations.</summary>
    public double ConvergedSigmas { get; init; } = 0.05;

    /// <summary>Null unless a pass sent the orbit into a body, or off without end. The fit is then of no further use.</summary>
    public Breakdown? Breakdown { get; private set; }

    /// <summary>Of the last pass.</summary>
    public JumpScan Jumps { get; private set; } = new();

    /// <summary>The last, unless a start lies after every reading.</summary>
    public int EndNode { get; init; }

    /// <summary>
    /// Where the start is given: 0 for the filter's own prior, or else the node that holds a <see cref="StartObservation"/>.
    /// </summary>
    public int StartNode { get; init; }

    /// <summary>Null unless <see cref="UseStart"/> has made it one of the observations.</summary>
    public ArcObservation? GivenStart => StartNode > 0 && nodes[StartNode].Observations is [{ IsUsed: true } start] ? start : null;

    /// <summary>At the end, from every observation of the arc.</summary>
    public StateSnapshot Final => Smoothed(EndNode);

    /// <summary>From the observations up to a node.</summary>
    public StateSnapshot Filtered(int node) => smoother.Filtered[node];

    /// <summary>From the observations before a node.</summary>
    public StateSnapshot Predicted(int node) => smoother.Predicted[node];

    public StateSnapshot Smoothed(int node) => smoothed[node];

    /// <inheritdoc cref="Smoother.Transition"/>
    public Matrix<double> Transition(int node) => smoother.Transition(node);

    /// <inheritdoc cref="Smoother.GainTo"/>
    public Matrix<double> SmootherGain(int node) => smoother.GainTo(node);

    /// <summary>
    /// For a filter whose prior is only a first guess. From now on each pass begins from a loose copy of the last one's result, and meets
    /// the start at its own node. So neither the guess nor the width of the start leaves a trace. It needs one pass first.
    /// </summary>
    public void UseStart() => nodes[StartNode].Observations[0].IsUsed = true;

    /// <summary>One pass over the observations in use. The first is an extended Kalman filter.</summary>
    /// <returns>How far it moved the orbit, in deviations. NaN after a <see cref="Breakdown"/>.</returns>
    public double Pass()
    {
        StateValues? ReferenceAt(int node) => hasReference ? smoothed.ValuesAt(node) : null;

        Breakdown ??= FilterForwards(smoother, ReferenceAt, (one, check) => one.Innovation = check);
        if (Breakdown is not null)
        {
            return double.NaN;
        }

        double movedSigmas = SmoothBackwards();
        hasReference = true;
        return movedSigmas;
    }

    /// <summary>Edits the sightings and makes passes until the orbit stands still. It needs one pass first.</summary>
    /// <param name="gateSigma">0 leaves every sighting in use or out of use as it is.</param>
    /// <returns>False if it did not settle.</returns>
    public bool Converge(double gateSigma)
    {
        for (int pass = 1; pass <= MaxPasses && Breakdown is null; pass++)
        {
            if (gateSigma > 0 && pass <= MaxPasses - UneditedPasses)
            {
                OutlierEditor.Edit([.. Gated], gateSigma);
            }

            if (Pass() < ConvergedSigmas)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Puts new observations in place of a node's, and judges them by the last pass.</summary>
    public void Replace(int node, ArcObservation[] observations)
    {
        nodes[node] = nodes[node] with { Observations = observations };
        Judge(nodes[node], Smoothed(node));
    }

    /// <summary>Later passes do without these.</summary>
    public void Remove(IReadOnlyList<Impulse> impulses)
    {
        for (int node = 0; node < nodes.Length; node++)
        {
            if (nodes[node].Impulse is { } impulse && impulses.Contains(impulse))
            {
                nodes[node] = nodes[node] with { Impulse = null };
            }
        }
    }

    /// <summary>Adds to the covariances what their linearisation leaves out. It is the last thing to do to a fit.</summary>
    /// <returns>The largest share that this adds to a deviation of the position. Infinity if it is too large to work out.</returns>
    public double AllowForCurvature()
    {
        using var probed = new Smoother(scratch, nodes.Length, Final.Layout);
        Smoother? PassAbout(Func<int, StateValues?> reference) => FilterForwards(probed, reference, (_, _) => { }) is null ? probed : null;

        using var curvature = new FitCurvature(smoother, smoothed, nodes.Length, PassAbout, scratch);
        return curvature.AddToCovariances();
    }

    public void Dispose()
    {
        smoother.Dispose();
        smoothed.Dispose();
    }

    /// <summary>The largest change of a component of the orbit, in its deviations.</summary>
    /// <param name="before">An <see cref="StateValues.AnchoredOrbit"/>.</param>
    public static double SigmasApart(StateVector before, StateSnapshot after)
    {
        double[] change = (after.Values.AnchoredOrbit - before).ToArray();
        return Enumerable.Range(0, change.Length).Max(axis => Math.Abs(change[axis]) / after.Sigma(StateBlock.Orbit, axis));
    }

    /// <summary>Sets the residuals of a node's gated observations from the smoothed state there.</summary>
    private void Judge(ArcNode node, StateSnapshot estimate)
    {
        foreach (ArcObservation one in node.Observations.Where(one => one.Observation.IsGated))
        {
            Measurement measurement = one.Observation.Linearised(estimate.Values, ephemeris);
            one.Residual = one.Observation.Shown(measurement);
            one.ResidualSigmas = OutlierEditor.SigmasFromTheOthers(measurement, estimate.Covariance, one.IsUsed);
        }
    }

    private static StateEstimate Loosened(StateEstimate fitted)
    {
        double VarianceOf(int axis) =>
            LooseFactor * LooseFactor * Math.Abs(fitted.Covariance.At(axis, axis)) + Math.Pow(axis < 3 ? LeastLooseKm : LeastLooseKmS, 2);

        return fitted with { Covariance = Matrix<double>.Build.DenseDiagonal(6, 6, VarianceOf) };
    }

    /// <param name="referenceAt">What to linearise about at a node. Null for the filter's own estimate.</param>
    private Breakdown? FilterForwards(Smoother into, Func<int, StateValues?> referenceAt, Action<ArcObservation, InnovationCheck> record)
    {
        ExtendedKalmanFilter filter = newFilter();
        if (GivenStart is not null)
        {
            filter.ReplaceOrbit(Loosened(smoothed[0].AnchoredOrbit));
        }

        StateValues? reference = null;
        foreach ((int index, ArcNode node) in Nodes.Index())
        {
            if (!filter.TryPropagateTo(node.Epoch > filter.Epoch ? node.Epoch : filter.Epoch, out Matrix<double>? transition, reference))
            {
                break;
            }

            if (node.Impulse is { } impulse)
            {
                filter.Apply(impulse);
            }

            reference = referenceAt(index);
            StateSnapshot predicted = filter.Snapshot;
            foreach (ArcObservation one in node.Observations.Where(one => one.IsUsed))
            {
                record(one, filter.TryUpdate(one.Observation, gateSigma: 0, reference) ?? default);
            }

            into.Add(index, transition, predicted, filter.Snapshot);
        }

        return filter.Breakdown;
    }

    private double SmoothBackwards()
    {
        double movedSigmas = hasReference ? 0 : double.PositiveInfinity;
        Jumps = new();
        foreach ((int node, StateSnapshot estimate, OrbitJump jump) in smoother.Backwards())
        {
            if (hasReference)
            {
                movedSigmas = double.MaxNumber(movedSigmas, SigmasApart(smoothed.ValuesAt(node).AnchoredOrbit, estimate));
            }

            smoothed[node] = estimate;
            Judge(Nodes[node], estimate);
            Jumps.Add(Nodes, node, jump);
        }

        if (GivenStart?.Observation is StartObservation start)
        {
            Jumps.StartSignificance = start.Significance(Smoothed(StartNode), ephemeris);
        }

        return movedSigmas;
    }
}

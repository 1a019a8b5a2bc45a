using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>
/// The state all along an arc. A pass is a filter forwards and a smoother backwards. Each later pass is linearised about the result of
/// the last, which makes it a Gauss–Newton step on the whole arc's least squares, process noise included (Bell 1994).
/// </summary>
internal sealed class ArcFit : IDisposable
{
    /// <summary>The last passes edit nothing, so that a sighting on the gate's edge cannot go in and out for ever.</summary>
    private const int UneditedPasses = 3;

    /// <summary>The fit has converged when a pass moves no position or velocity by more than this many deviations.</summary>
    private const double ConvergedSigmas = 0.05;

    private readonly Func<ExtendedKalmanFilter> newFilter;
    private readonly Ephemeris ephemeris;
    private readonly Smoother smoother;
    private readonly SnapshotStore smoothed;
    private bool hasReference;

    /// <param name="nodes">In time order. The first is at the filter's start.</param>
    /// <param name="newFilter">Gives a filter at its prior.</param>
    public ArcFit(ArcNode[] nodes, Func<ExtendedKalmanFilter> newFilter, Ephemeris ephemeris, ScratchSpace scratch)
    {
        Nodes = nodes;
        this.newFilter = newFilter;
        this.ephemeris = ephemeris;
        StateLayout layout = newFilter().Layout;
        smoother = new(scratch, nodes.Length, layout);
        smoothed = new(scratch, nodes.Length, layout);
    }

    /// <summary>A node may be replaced between passes by another at the same time.</summary>
    public ArcNode[] Nodes { get; }

    public IEnumerable<ArcObservation> Sightings =>
        Nodes.SelectMany(node => node.Observations).Where(one => one.Observation is ISighting);

    /// <summary>In one call of <see cref="Converge"/>. Two to five are usual.</summary>
    public int MaxPasses { get; init; } = 20;

    /// <summary>Of the last pass.</summary>
    public JumpScan Jumps { get; private set; } = new();

    /// <summary>From every observation of the arc.</summary>
    public StateSnapshot Final => Smoothed(Nodes.Length - 1);

    /// <summary>From the observations up to a node.</summary>
    public StateSnapshot Filtered(int node) => smoother.Filtered[node];

    /// <summary>From the observations before a node.</summary>
    public StateSnapshot Predicted(int node) => smoother.Predicted[node];

    public StateSnapshot Smoothed(int node) => smoothed[node];

    /// <summary>One pass over the observations in use. The first is an extended Kalman filter.</summary>
    /// <returns>How far it moved the orbit, in deviations.</returns>
    /// <exception cref="InputException">The orbit ran away, or into the Sun or a planet.</exception>
    public double Pass()
    {
        FilterForwards();
        double movedSigmas = SmoothBackwards();
        hasReference = true;
        return movedSigmas;
    }

    /// <summary>Edits the sightings and makes passes until the orbit stands still. It needs one pass first.</summary>
    /// <param name="gateSigma">0 leaves every sighting in use or out of use as it is.</param>
    /// <returns>False if it did not settle.</returns>
    public bool Converge(double gateSigma)
    {
        for (int pass = 1; pass <= MaxPasses; pass++)
        {
            if (gateSigma > 0 && pass <= MaxPasses - UneditedPasses)
            {
                OutlierEditor.Edit([.. Sightings], gateSigma);
            }

            if (Pass() < ConvergedSigmas)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Sets the residuals of a node's sightings from the smoothed state there.</summary>
    public void Judge(ArcNode node, StateSnapshot estimate)
    {
        foreach (ArcObservation one in node.Observations)
        {
            if (one.Observation is ISighting sighting)
            {
                Measurement measurement = sighting.Linearised(estimate.Values, ephemeris);
                one.Components = measurement.Innovation.Count;
                one.Residual = sighting.Shown(measurement);
                one.ResidualSigmas = OutlierEditor.SigmasFromTheOthers(measurement, estimate.Covariance, one.IsUsed);
            }
        }
    }

    public void Dispose()
    {
        smoother.Dispose();
        smoothed.Dispose();
    }

    /// <summary>The largest change of a component of the orbit, in its deviations.</summary>
    public static double SigmasApart(StateVector before, StateSnapshot after)
    {
        double[] change = (after.Values.Orbit - before).ToArray();
        return Enumerable.Range(0, change.Length).Max(axis => Math.Abs(change[axis]) / after.Sigma(StateBlock.Orbit, axis));
    }

    private void FilterForwards()
    {
        ExtendedKalmanFilter filter = newFilter();
        StateValues? reference = null;
        foreach ((int index, ArcNode node) in Nodes.Index())
        {
            Matrix<double>? transition = filter.PropagateTo(node.Epoch > filter.Epoch ? node.Epoch : filter.Epoch, reference);
            if (node.Impulse is { } impulse)
            {
                filter.Apply(impulse);
            }

            reference = hasReference ? smoothed.ValuesAt(index) : null;
            StateSnapshot predicted = filter.Snapshot;
            foreach (ArcObservation one in node.Observations.Where(one => one.IsUsed))
            {
                one.Innovation = filter.Update(one.Observation, gateSigma: 0, reference);
            }

            smoother.Add(index, transition, predicted, filter.Snapshot);
        }
    }

    private double SmoothBackwards()
    {
        double movedSigmas = hasReference ? 0 : double.PositiveInfinity;
        Jumps = new();
        foreach ((int node, StateSnapshot estimate, OrbitJump jump) in smoother.Backwards())
        {
            if (hasReference)
            {
                movedSigmas = double.MaxNumber(movedSigmas, SigmasApart(smoothed.ValuesAt(node).Orbit, estimate));
            }

            smoothed[node] = estimate;
            Judge(Nodes[node], estimate);
            Jumps.Add(Nodes, node, jump);
        }

        return movedSigmas;
    }
}

using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Estimators;

/// <summary>
/// The second-order error of a converged fit. The orbits that fit the sightings lie along a curved valley, and a covariance describes only
/// its tangent. Where the valley is long, as with one beacon, the truth lies many deviations to the side of that. A pass that is linearised
/// away from the fit ends to the side in just that way, so such passes measure the bend.
/// </summary>
/// <param name="smoother">Holds the fit's last pass.</param>
/// <param name="passAbout">Filters along another reference. It gives null if that breaks down.</param>
internal sealed class FitCurvature(
    Smoother smoother, SnapshotStore smoothed, int nodes, Func<Func<int, StateValues?>, Smoother?> passAbout, ScratchSpace scratch)
    : IDisposable
{
    private const int Axes = 6;

    /// <summary>A probe along all the axes at once that bends by fewer deviations than this shows that the fit is linear.</summary>
    private const double NegligibleSigmas = 0.5;

    /// <summary>
    /// The bend is measured so many deviations away on either side, and scaled up. Over many revolutions a pass magnifies the odd orders,
    /// and any slight error of the partials, far beyond a real error. Those cancel between the two sides.
    /// </summary>
    private const double ProbeSigmas = 0.2;

    /// <summary>A quadratic form has a term for each axis, and then one for each pair.</summary>
    private static readonly int[][] Terms =
    [
        .. Enumerable.Range(0, Axes).Select(axis => new[] { axis }),
        .. from first in Enumerable.Range(0, Axes) from second in Enumerable.Range(0, first) select new[] { first, second },
    ];

    /// <summary>At each node, the change of the whole state along each axis of the last orbit's covariance, one deviation long.</summary>
    private readonly RecordStore axes = new(scratch, nodes, Axes * smoothed.ValuesAt(0).Layout.Size);

    /// <returns>The largest share that is added to a deviation of the position. Infinity if a probe breaks down.</returns>
    public double AddToCovariances()
    {
        TraceAxes();
        if (Probe([.. Enumerable.Range(0, Axes)], sigmas: 1)?.All(IsNegligible) == true)
        {
            return 0;
        }

        // The last probe is along no axis. It finds what is left of the fit's own convergence.
        using var bends = new RecordStore(scratch, nodes * (Terms.Length + 1), 6);
        foreach ((int term, int[] along) in Terms.Append([]).Index())
        {
            if (!TryStoreBothSides(along, bends, firstRecord: term * nodes))
            {
                return double.PositiveInfinity;
            }
        }

        return Enumerable.Range(0, nodes).Max(node => Add(node, MeanSquare(bends, node)));
    }

    public void Dispose() => axes.Dispose();

    private void TraceAxes()
    {
        Matrix<double> root = smoothed[nodes - 1].Covariance.LowerRoot();
        foreach ((int node, Matrix<double> errors) in smoother.TracedBack(root.SubMatrix(0, root.RowCount, 0, Axes)))
        {
            errors.Values().CopyTo(axes.Buffer, 0);
            axes.Write(node);
        }
    }

    /// <summary>How far from the fit a pass ends at each node, if it is linearised so many deviations along each of some axes.</summary>
    private IEnumerable<(int Node, double[] Bend)>? Probe(int[] along, double sigmas)
    {
        StateValues? Displaced(int node)
        {
            StateValues state = smoothed.ValuesAt(node);
            int size = state.Layout.Size;
            axes.Read(node);
            double[] steps = Array.ConvertAll(axes.Buffer, step => sigmas * step);
            return along.Aggregate(state, (moved, axis) => moved.Plus(steps.AsSpan(axis * size, size)));
        }

        return passAbout(Displaced)?.Backwards().Select(one => (one.Node, one.Estimate.Values.Minus(smoothed.ValuesAt(one.Node))[..6]));
    }

    /// <summary>At each node, the mean of the probes on the two sides.</summary>
    private bool TryStoreBothSides(int[] along, RecordStore bends, int firstRecord)
    {
        foreach (double sigmas in (double[])[ProbeSigmas, -ProbeSigmas])
        {
            if (Probe(along, sigmas) is not { } probe)
            {
                return false;
            }

            foreach ((int node, double[] bend) in probe)
            {
                Array.Clear(bends.Buffer);
                if (sigmas < 0)
                {
                    bends.Read(firstRecord + node);
                }

                Spans.AddScaled(bends.Buffer, 0.5, bend);
                bends.Write(firstRecord + node);
            }
        }

        return true;
    }

    private bool IsNegligible((int Node, double[] Bend) probed) =>
        smoothed[probed.Node].AnchoredOrbit.Covariance.SquaredSigmas(probed.Bend) < NegligibleSigmas * NegligibleSigmas;

    /// <summary>For unit Gaussians u, the error is Σ aᵢ uᵢ² + Σ cᵢⱼ uᵢ uⱼ. Its mean square is (Σ aᵢ)² + 2 Σ aᵢ² + Σ cᵢⱼ².</summary>
    private Matrix<double> MeanSquare(RecordStore bends, int node)
    {
        Vector<double> Probed(int term)
        {
            bends.Read(term * nodes + node);
            return Vector<double>.Build.DenseOfArray(bends.Buffer);
        }

        Vector<double> unmoved = Probed(Terms.Length);
        Vector<double> BendOf(int term) => (Probed(term) - unmoved) / (ProbeSigmas * ProbeSigmas);

        Vector<double>[] squares = [.. Enumerable.Range(0, Axes).Select(BendOf)];
        Vector<double> mean = squares.Aggregate((sum, square) => sum + square);
        Matrix<double> meanSquare = mean.OuterProduct(mean);
        foreach (Vector<double> square in squares)
        {
            meanSquare.AddInPlace(square.OuterProduct(square), 2);
        }

        for (int term = Axes; term < Terms.Length; term++)
        {
            Vector<double> mixed = BendOf(term) - squares[Terms[term][0]] - squares[Terms[term][1]];
            meanSquare.AddInPlace(mixed.OuterProduct(mixed));
        }

        return meanSquare;
    }

    /// <returns>Its deviation of the position, over the linear one.</returns>
    private double Add(int node, Matrix<double> meanSquare)
    {
        static double PositionKm2(Matrix<double> covariance) => covariance.At(0, 0) + covariance.At(1, 1) + covariance.At(2, 2);

        double share = Math.Sqrt(PositionKm2(meanSquare) / PositionKm2(smoothed[node].Covariance));
        if (!double.IsFinite(share))
        {
            return double.PositiveInfinity;
        }

        // The third order is about the second times that share, in a direction that is not known.
        double ofPosition = PositionKm2(meanSquare), ofVelocity = meanSquare.SubMatrix(3, 3, 3, 3).Trace();
        meanSquare += Matrix<double>.Build.DenseDiagonal(Axes, Axes, axis => share * share * (axis < 3 ? ofPosition : ofVelocity) / 3);
        foreach (SnapshotStore store in (SnapshotStore[])[smoothed, smoother.Predicted, smoother.Filtered])
        {
            StateSnapshot snapshot = store[node];
            snapshot.Covariance.SetSubMatrix(0, 0, snapshot.AnchoredOrbit.Covariance + meanSquare);
            store[node] = snapshot;
        }

        return share;
    }
}

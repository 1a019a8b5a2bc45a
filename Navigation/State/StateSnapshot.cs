using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;

namespace Vbn.Navigation.State;

/// <summary>The whole state and its covariance at one time, in km and s.</summary>
internal sealed record StateSnapshot(Epoch Epoch, StateValues Values, Matrix<double> Covariance)
{
    public StateLayout Layout => Values.Layout;

    /// <summary>From the Sun.</summary>
    public StateEstimate Orbit
    {
        get
        {
            if (Layout.Anchor is not { } anchor)
            {
                return AnchoredOrbit;
            }

            Matrix<double> cross = CovarianceOf(StateBlock.Orbit, anchor);
            return new(Epoch, Values.Orbit, AnchoredOrbit.Covariance + cross + cross.Transpose() + CovarianceOf(anchor, anchor));
        }
    }

    /// <summary>The orbit whose covariance the state holds. It is <see cref="Orbit"/> unless there is an anchor.</summary>
    public StateEstimate AnchoredOrbit => new(Epoch, Values.AnchoredOrbit, CovarianceOf(StateBlock.Orbit, StateBlock.Orbit));

    /// <summary>From the body that dominates.</summary>
    public OrbitState CentredOrbit => Values.OrbitAt(Epoch);

    /// <summary>A state that holds nothing but an orbit.</summary>
    public static StateSnapshot Of(StateEstimate orbit) =>
        new(orbit.Epoch, new StateLayout([StateBlock.OfOrbit(orbit.State, 0, 0)]).Prior, orbit.Covariance);

    /// <summary>Zero for a block that is not in the state.</summary>
    public double Sigma(string block, int component = 0)
    {
        (int start, int size) = Layout.PlaceOf(block);
        return size == 0 ? 0 : Math.Sqrt(Math.Max(0, Covariance.At(start + component, start + component)));
    }

    public Matrix<double> CovarianceOf(string rowBlock, string columnBlock)
    {
        (int firstRow, int rows) = Layout.PlaceOf(rowBlock);
        (int firstColumn, int columns) = Layout.PlaceOf(columnBlock);
        return Covariance.SubMatrix(firstRow, rows, firstColumn, columns);
    }
}

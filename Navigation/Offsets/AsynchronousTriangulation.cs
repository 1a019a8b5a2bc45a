using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Offsets;

/// <summary>
/// The nine offsets at the last of five sightings, by weighted least squares: Segret et al., equation 1. It is held as R ξ = z with
/// RᵀR = BᵀWB. That says all that the state and its covariance do, and still stands where beacons in one plane leave them unbounded.
/// </summary>
internal sealed class AsynchronousTriangulation : IObservation
{
    public const int Sightings = 5;

    private readonly IReadOnlyList<OffsetSighting> sightings;
    private readonly QR<double> factors;

    public AsynchronousTriangulation(IReadOnlyList<OffsetSighting> sightings)
    {
        this.sightings = sightings;
        factors = Matrix<double>.Build.DenseOfRowArrays(sightings.SelectMany(one => one.RowsAt(Epoch))).QR(QRMethod.Thin);
    }

    public Epoch Epoch => sightings[^1].Epoch;

    /// <summary>ξ, in km and s. It is not finite if the sightings do not fix all nine.</summary>
    public double[] Offsets()
    {
        var values = Vector<double>.Build.Dense([.. sightings.SelectMany(one => new[] { one.Values.X, one.Values.Y })]);
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(factors.R.RowCount);
        Matrix<double> inverseOfR = identity.ForwardSubstituted(factors.R.Transpose()).Transpose();
        return (inverseOfR * factors.Q.TransposeThisAndMultiply(values)).AsArray();
    }

    /// <summary>The whole state with its covariance, as a measurement for a filter: equation 3.</summary>
    public Measurement Linearised(StateValues state, Ephemeris ephemeris)
    {
        Measurement[] each = [.. sightings.Select(one => one.LinearisedAt(Epoch, state))];
        var innovations = Vector<double>.Build.Dense([.. each.SelectMany(one => one.Innovation)]);
        Matrix<double> rows = each.Select(one => one.Jacobian).Aggregate((upper, lower) => upper.Stack(lower));
        var rotated = new Measurement(
            state, factors.Q.TransposeThisAndMultiply(innovations).AsArray(), Matrix<double>.Build.DenseIdentity(factors.R.RowCount));
        rotated.Jacobian.AddInPlace(factors.Q.TransposeThisAndMultiply(rows));
        return rotated;
    }
}

using MathNet.Numerics.Distributions;
using Vbn.Core;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Checks;

/// <summary>Bounds on the length of an estimate's errors that hold 99 times in 100, provided that every input is right.</summary>
internal readonly record struct ProtectionLevel(double PositionKm, double VelocityKmS)
{
    private const double Confidence = 0.99;

    /// <summary>Each is the longest half axis of the ellipsoid that holds the error so often.</summary>
    public static ProtectionLevel Of(StateEstimate estimate)
    {
        double chiSquare = ChiSquared.InvCDF(3, Confidence);
        double Bound(int first) => Math.Sqrt(chiSquare * estimate.Covariance.SubMatrix(first, 3, first, 3).L2Norm());
        return new(Bound(0), Bound(3));
    }

    public bool Holds(in StateVector error) => error.PositionKm.Length <= PositionKm && error.VelocityKmS.Length <= VelocityKmS;
}

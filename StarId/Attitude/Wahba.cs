using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.StarId.Attitude;

internal static class Wahba
{
    /// <summary>The attitude of least squared residuals, by singular value decomposition (Markley 1988).</summary>
    public static Rotation Solve(IEnumerable<VectorPair> pairs)
    {
        Matrix3 profile = default;
        foreach ((Vec3 measured, Vec3 reference, double weight, _) in pairs as VectorPair[] ?? [.. pairs])
        {
            profile += Matrix3.Outer(weight * measured, reference);
        }

        var svd = Matrix<double>.Build.Dense(3, 3, (row, column) => profile[row, column]).Svd();
        Matrix3 left = Matrix3.From(svd.U.At), right = Matrix3.From(svd.VT.At);

        // The sign keeps the answer a rotation, where the best orthogonal matrix would be a reflection.
        return new(left * right with { Row2 = Math.Sign(left.Determinant * right.Determinant) * right.Row2 });
    }

    /// <summary>
    /// Nearly the same, and far quicker, for directions that lie in one part of the sky. It brings their middles together, and then turns
    /// about that middle by the angle of least squares.
    /// </summary>
    public static Rotation OfNarrowGroup(ReadOnlySpan<VectorPair> pairs)
    {
        Vec3 measuredSum = default, referenceSum = default;
        foreach (VectorPair pair in pairs)
        {
            measuredSum += pair.Measured;
            referenceSum += pair.Reference;
        }

        Rotation fromMeasured = Rotation.LookingAt(measuredSum, default);
        Rotation fromReference = Rotation.LookingAt(referenceSum, default);
        double sin = 0, cos = 0;
        foreach (VectorPair pair in pairs)
        {
            Vec3 measured = fromMeasured * pair.Measured;
            Vec3 reference = fromReference * pair.Reference;
            sin += reference.X * measured.Y - reference.Y * measured.X;
            cos += reference.X * measured.X + reference.Y * measured.Y;
        }

        return fromMeasured.Inverse() * Rotation.FromVector(Math.Atan2(sin, cos) * Vec3.UnitZ) * fromReference;
    }
}

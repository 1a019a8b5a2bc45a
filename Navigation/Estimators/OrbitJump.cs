using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Estimators;

/// <summary>
/// What the observations say of a jump in the position and the velocity just before a node (de Jong and Penzer 1998). A jump d would
/// lower χ² by 2 dᵀλ − dᵀΛd.
/// </summary>
/// <param name="Gradient">λ.</param>
/// <param name="Information">Λ.</param>
/// <param name="Rounding">What to add to Λ's diagonal, so that a jump that nothing can see is not read from rounding errors.</param>
internal sealed record OrbitJump(Vector<double> Gradient, Matrix<double> Information, Vector<double> Rounding)
{
    /// <summary>Λ is a difference of two matrices, and holds to this share of them.</summary>
    private const double RoundingShare = 1e-6;

    /// <param name="priorRoot">The lower root of the covariance P⁻ before the node's observations.</param>
    /// <param name="gained">The smoothed state less the predicted one.</param>
    /// <param name="learned">P⁻ less the smoothed covariance.</param>
    public static OrbitJump Of(Matrix<double> priorRoot, Vector<double> gained, Matrix<double> learned)
    {
        Matrix<double> weights = Matrix<double>.Build.DenseIdentity(6, priorRoot.RowCount).TimesInverseOf(priorRoot);
        return new(weights * gained, weights.Times(learned).TimesTransposed(weights), RoundingShare * weights.Diagonal());
    }

    /// <summary>How much χ² would fall if the jump were free. Without one it is χ² with six degrees of freedom.</summary>
    public double Significance => Along(Matrix<double>.Build.DenseIdentity(6)).Significance;

    /// <summary>The same for a burn so many seconds before the node, with the path since taken as straight.</summary>
    public (Vector<double> Gradient, Matrix<double> Information, double Significance) Burn(double secondsBefore)
    {
        Matrix<double> effect = Dense.Zeros(6, 3);
        for (int axis = 0; axis < 3; axis++)
        {
            effect[axis, axis] = secondsBefore;
            effect[3 + axis, axis] = 1;
        }

        return Along(effect);
    }

    /// <summary>The estimated error of an impulse at this node, and the deviation that is left on each axis.</summary>
    public (Vec3 ErrorKmS, Vec3 SigmaKmS) ErrorOf(Impulse impulse)
    {
        Matrix3 prior = impulse.VelocityCovariance;
        Matrix3 information = Matrix3.From((row, column) => Information[3 + row, 3 + column]);
        Vec3 sigmaKmS = (prior.Diagonal - (prior * information * prior).Diagonal).Map(variance => Math.Sqrt(Math.Max(0, variance)));
        return (prior * Vec3.From(Gradient.AsArray().AsSpan(3)), sigmaKmS);
    }

    private (Vector<double> Gradient, Matrix<double> Information, double Significance) Along(Matrix<double> effect)
    {
        Matrix<double> guarded = Information + Matrix<double>.Build.DenseOfDiagonalVector(Rounding);
        Matrix<double> information = effect.TransposeThisAndMultiply(guarded.Times(effect));
        Vector<double> gradient = effect.TransposeThisAndMultiply(Gradient);
        return (gradient, information, information.SquaredSigmas(gradient.ToArray()));
    }
}

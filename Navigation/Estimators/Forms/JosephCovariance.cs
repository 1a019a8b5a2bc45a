using MathNet.Numerics.LinearAlgebra;
using Vbn.Navigation.Algebra;

namespace Vbn.Navigation.Estimators.Forms;

/// <summary>The full matrix, with Joseph's update: Andreis et al. (2022), Table 2.</summary>
internal sealed class JosephCovariance(Matrix<double> initial) : ICovarianceForm
{
    public Matrix<double> Matrix { get; private set; } = initial;

    public double ConditionNumber => Math.Pow(Conditioning.OfRoot(Matrix.LowerRoot()), 2);

    public Matrix<double> Projected(Matrix<double> jacobian) => jacobian.Times(Matrix.TimesTransposed(jacobian));

    public void Propagate(Matrix<double> transition, Matrix<double> noise) =>
        Matrix = Matrix.TimesTransposed(transition).Transpose().TimesTransposed(transition).AddInPlace(noise).SymmetriseInPlace();

    public Vector<double> Update(Vector<double> innovation, Matrix<double> jacobian, Matrix<double> noise)
    {
        Matrix<double> crossCovariance = Matrix.TimesTransposed(jacobian);
        Matrix<double> whitening = Matrix<double>.Build.DenseIdentity(noise.RowCount)
            .ForwardSubstituted(jacobian.Times(crossCovariance).AddInPlace(noise).LowerRoot());
        Matrix<double> gain = crossCovariance.TimesTransposed(whitening).Times(whitening);

        // (I − KH) P (I − KH)ᵀ + KRKᵀ has the form of a propagation.
        Propagate(
            Matrix<double>.Build.DenseIdentity(Matrix.RowCount).AddInPlace(gain.Times(jacobian), -1),
            gain.Times(noise).TimesTransposed(gain));
        return gain * innovation;
    }
}

using MathNet.Numerics.LinearAlgebra;
using Vbn.Navigation.Algebra;

namespace Vbn.Navigation.Formation;

/// <summary>All that a formation measures at one instant.</summary>
internal sealed class ObservationSet(FormationLayout layout, IReadOnlyList<FormationObservation> observations)
{
    public FormationLayout Layout => layout;

    public Vector<double> Values { get; } = Vector<double>.Build.Dense([.. observations.Select(observation => observation.Value)]);

    /// <summary>R.</summary>
    public Matrix<double> Noise { get; } = NoiseOf(observations);

    /// <summary>A column of values for each column of states.</summary>
    public Matrix<double> Predict(Matrix<double> states)
    {
        Matrix<double> predicted = Dense.Zeros(observations.Count, states.ColumnCount);
        for (int column = 0; column < states.ColumnCount; column++)
        {
            Span<double> state = states.ColumnSpan(column), values = predicted.ColumnSpan(column);
            for (int row = 0; row < values.Length; row++)
            {
                values[row] = observations[row].Predict(layout, state);
            }
        }

        return predicted;
    }

    public Vector<double> Residuals(double[] state) => Values - Predict(Matrix<double>.Build.Dense(state.Length, 1, state)).Column(0);

    public Matrix<double> Jacobian(double[] state) =>
        Matrix<double>.Build.DenseOfRowArrays(observations.Select(observation => observation.Gradient(layout, state)));

    private static Matrix<double> NoiseOf(IReadOnlyList<FormationObservation> observations) =>
        Matrix<double>.Build.Dense(observations.Count, observations.Count, (row, column) =>
        {
            FormationObservation first = observations[row], second = observations[column];
            double ownVariance = row == column ? first.Sigma * first.Sigma : 0;
            double sharedVariance = first.Shared.Group == second.Shared.Group ? first.Shared.Sigma * second.Shared.Sigma : 0;
            return ownVariance + sharedVariance;
        });
}

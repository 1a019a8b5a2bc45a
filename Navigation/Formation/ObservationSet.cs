using MathNet.Numerics.LinearAlgebra;

namespace Vbn.Navigation;

/// <summary>All that a formation measures at one instant.</summary>
internal sealed class ObservationSet(FormationLayout layout, IReadOnlyList<FormationObservation> observations)
{
    public FormationLayout Layout => layout;

    public Vector<double> Values { get; } = Vector<double>.Build.Dense([.. observations.Select(observation => observation.Value)]);

    /// <summary>R.</summary>
    public Matrix<double> Noise { get; } = Matrix<double>.Build.Dense(observations.Count, observations.Count, (row, column) =>
        (row == column ? observations[row].Sigma * observations[row].Sigma : 0)
        + (observations[row].Shared.Group == observations[column].Shared.Group
            ? observations[row].Shared.Sigma * observations[column].Shared.Sigma
            : 0));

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
}

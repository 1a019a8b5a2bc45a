using MathNet.Numerics.LinearAlgebra;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Simulation.Forecasts;

namespace Vbn.Simulation.Budget;

/// <summary>
/// A filter's covariance as a sum of one for each source of error. Every part moves with the gains of the whole, but takes in only its
/// own noise. So a part is the covariance that this filter's error would have if the truth had that source alone.
/// </summary>
internal sealed class SplitCovariance
{
    private readonly SortedDictionary<BudgetSource, Matrix<double>> parts = [];
    private readonly int size;

    /// <summary>For each column, whose process noise it holds.</summary>
    private readonly BudgetSource[] noiseSources;

    /// <summary>For each column 1, or 0 if it is only considered and so has no gain.</summary>
    private readonly double[] estimated;

    public SplitCovariance(StateLayout layout)
    {
        size = layout.Size;
        BudgetSource[] sources = [.. layout.Components.Select(component => BudgetSources.Of(component.Block))];
        noiseSources = Array.ConvertAll(sources, source => source == BudgetSource.Start ? BudgetSource.Forces : source);
        estimated = [.. layout.Components.Select(component => component.Block.Role == Role.Considered ? 0.0 : 1)];
        foreach ((int column, Vector<double> error) in layout.PriorRoot().EnumerateColumnsIndexed())
        {
            PartOf(sources[column]).AddInPlace(error.OuterProduct(error));
        }
    }

    /// <summary>A source that has not acted is left out.</summary>
    public IReadOnlyDictionary<BudgetSource, Matrix<double>> Parts => parts;

    public Matrix<double> Total => parts.Values.Aggregate(Dense.Zeros(size, size), (sum, part) => sum.AddInPlace(part));

    public void Propagate(LinearStep step)
    {
        var transition = new SparseTransition(step.Transition);
        foreach (Matrix<double> part in parts.Values)
        {
            transition.Move(part);
        }

        for (int column = 0; column < size; column++)
        {
            foreach ((int row, double noise) in NonZeros(step.Noise, column))
            {
                // The orbit's own block is driven by both the forces and the thruster.
                BudgetSource source = noiseSources[row] == BudgetSource.Forces ? noiseSources[column] : noiseSources[row];
                double ofManoeuvres = source == BudgetSource.Forces ? step.OfManoeuvres?.At(row, column) ?? 0 : 0;
                Add(source, row, column, noise - ofManoeuvres);
                Add(BudgetSource.Manoeuvres, row, column, ofManoeuvres);
            }
        }
    }

    /// <param name="shares">How the measurement's noise divides among the sources.</param>
    public void Update(Measurement measurement, IReadOnlyList<(BudgetSource Source, double Share)> shares)
    {
        foreach ((BudgetSource source, _) in shares.Where(one => one.Share > 0))
        {
            PartOf(source);
        }

        Matrix<double> jacobian = measurement.Jacobian;
        Dictionary<BudgetSource, Matrix<double>> crosses =
            parts.ToDictionary(part => part.Key, part => part.Value.TimesTransposed(jacobian));
        Matrix<double> cross = crosses.Values.Aggregate(Dense.Zeros(size, jacobian.RowCount), (sum, one) => sum.AddInPlace(one));
        Matrix<double> optimal = cross.Times(jacobian.Times(cross).AddInPlace(measurement.Noise).Inverse());
        Matrix<double> gain = optimal.Scaled(estimated, [.. Enumerable.Repeat(1.0, jacobian.RowCount)]);
        foreach ((BudgetSource source, Matrix<double> part) in parts)
        {
            // Joseph's form, which holds for any gain: with B = (I − KH) P, P becomes B + (KR − BHᵀ) Kᵀ.
            double share = shares.Where(one => one.Source == source).Sum(one => one.Share);
            part.AddInPlace(gain.TimesTransposed(crosses[source]), -1);
            Matrix<double> rest = gain.Times(share * measurement.Noise).AddInPlace(part.TimesTransposed(jacobian), -1);
            part.AddInPlace(rest.TimesTransposed(gain));
        }
    }

    private static List<(int Row, double Value)> NonZeros(Matrix<double> matrix, int column)
    {
        List<(int, double)> found = [];
        ReadOnlySpan<double> values = matrix.ColumnSpan(column);
        for (int row = 0; row < values.Length; row++)
        {
            if (values[row] != 0)
            {
                found.Add((row, values[row]));
            }
        }

        return found;
    }

    private void Add(BudgetSource source, int row, int column, double variance)
    {
        if (variance != 0)
        {
            PartOf(source)[row, column] += variance;
        }
    }

    private Matrix<double> PartOf(BudgetSource source)
    {
        if (!parts.TryGetValue(source, out Matrix<double>? part))
        {
            part = Dense.Zeros(size, size);
            parts.Add(source, part);
        }

        return part;
    }
}

using MathNet.Numerics.LinearAlgebra;
using Vbn.Navigation.Algebra;

namespace Vbn.Navigation.State;

/// <summary>Where each block lies in the state vector. No other code knows a column number.</summary>
internal sealed class StateLayout
{
    private readonly Dictionary<string, (int Start, int Size)> places = new(StringComparer.Ordinal);

    public StateLayout(IEnumerable<StateBlock> blocks)
    {
        Blocks = [.. blocks.Where(block => block.Role != Role.Fixed)];
        foreach (StateBlock block in Blocks)
        {
            places.Add(block.Name, (Size, block.Size));
            Size += block.Size;
        }

        Components = [.. Blocks.SelectMany(block => Enumerable.Range(0, block.Size).Select(index => (block, index)))];
    }

    /// <summary>Without the fixed ones.</summary>
    public IReadOnlyList<StateBlock> Blocks { get; }

    /// <summary>What each column holds.</summary>
    public IReadOnlyList<(StateBlock Block, int Index)> Components { get; }

    public int Size { get; }

    /// <summary>
    /// The block that holds the error of a body's position and velocity, if the orbit's errors are counted from where that body really is.
    /// Changes of the state, partials and covariances then all have the orbit less that block in the orbit's place. The values do not.
    /// Beside an asteroid the difference is known to centimetres and the two to 1,000 km, which rounding would not keep apart.
    /// </summary>
    public string? Anchor { get; init; }

    /// <summary>Each column of the orbit with that of the <see cref="Anchor"/>. None without one.</summary>
    public (int Orbit, int Anchor)[] AnchoredColumns => field ??= Anchor is null ? []
        : [.. Enumerable.Range(0, 6).Select(axis => (PlaceOf(StateBlock.Orbit).Start + axis, PlaceOf(Anchor).Start + axis))];

    public StateValues Prior
    {
        get
        {
            var values = new StateValues(this, [.. Components.Select(component => component.Block.Prior?[component.Index] ?? 0)]);
            return Blocks is [{ Start: { } start }, ..] ? values.With(start) : values;
        }
    }

    /// <summary>Each column is what one deviation of that component's own prior error does to the whole state.</summary>
    public Matrix<double> PriorRoot() => PriorSlopes().MapIndexed((_, column, slope) => slope * SigmaOf(column));

    /// <summary>The same for an error of 1 in each component.</summary>
    public Matrix<double> PriorSlopes()
    {
        Matrix<double> slopes = Dense.Zeros(Size, Size);
        foreach ((int row, (StateBlock block, int index)) in Components.Index())
        {
            slopes[row, row] = 1;
            foreach (OriginShift shift in block.MeasuredFrom.Where(shift => shift.IsIn(this)))
            {
                slopes[row, PlaceOf(shift.Block).Start + shift.Component] = shift.PerUnit.ToArray()[index];
            }
        }

        AnchorRows(slopes);
        return slopes;
    }

    /// <summary>For a matrix with a row for each component: takes the anchor's rows from the orbit's.</summary>
    public void AnchorRows(Matrix<double> matrix)
    {
        foreach ((int orbit, int anchor) in AnchoredColumns)
        {
            matrix.SetRow(orbit, matrix.Row(orbit) - matrix.Row(anchor));
        }
    }

    public bool Has(string block) => places.ContainsKey(block);

    /// <summary>The size is 0 for a block that is not in the state.</summary>
    public (int Start, int Size) PlaceOf(string block) => places.GetValueOrDefault(block);

    private double SigmaOf(int column) => Components[column].Block.Sigmas[Components[column].Index];
}

using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>A whole state, read by the names of its blocks. A block that is not in it reads as zeros.</summary>
internal readonly record struct StateValues(StateLayout Layout, double[] All)
{
    public StateVector Orbit => StateVector.From(All.AsSpan(Layout.PlaceOf(StateBlock.Orbit).Start));

    public double this[string block, int component = 0]
    {
        get
        {
            (int start, int size) = Layout.PlaceOf(block);
            return size == 0 ? 0 : All[start + component];
        }
    }

    /// <summary>Three components of a block.</summary>
    public Vec3 Vector(string block) => new(this[block, 0], this[block, 1], this[block, 2]);

    /// <summary>A copy with other values in one block.</summary>
    public StateValues With(string block, params ReadOnlySpan<double> values)
    {
        double[] changed = [.. All];
        (int start, int size) = Layout.PlaceOf(block);
        values.CopyTo(changed.AsSpan(start, size));
        return new(Layout, changed);
    }
}

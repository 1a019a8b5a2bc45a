using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;

namespace Vbn.Navigation.State;

/// <summary>A whole state, read by the names of its blocks. A block that is not in it reads as zeros.</summary>
/// <param name="All">Its orbit is from <see cref="Centre"/>.</param>
internal readonly record struct StateValues(StateLayout Layout, double[] All)
{
    public Body Centre { get; init; } = Body.Sun;

    /// <summary>At the time of the state.</summary>
    public StateVector CentreFromSun { get; init; }

    public StateVector FromCentre => StateVector.From(OrbitIn(All));

    /// <summary>From the Sun.</summary>
    public StateVector Orbit => FromCentre + CentreFromSun;

    /// <summary>The same as if the <see cref="StateLayout.Anchor"/>'s body were just where its ephemeris puts it.</summary>
    public StateVector AnchoredOrbit => Layout.Anchor is { } anchor ? Orbit - StateVector.From(Of(anchor)) : Orbit;

    public double this[string block, int component = 0]
    {
        get
        {
            (int start, int size) = Layout.PlaceOf(block);
            return size == 0 ? 0 : All[start + component];
        }
    }

    /// <summary>A whole block. Empty if it is not in the state.</summary>
    public ReadOnlySpan<double> Of(string block)
    {
        (int start, int size) = Layout.PlaceOf(block);
        return All.AsSpan(start, size);
    }

    /// <summary>Three components of a block.</summary>
    public Vec3 Vector(string block) => new(this[block, 0], this[block, 1], this[block, 2]);

    /// <param name="epoch">The time of the state.</param>
    public OrbitState OrbitAt(Epoch epoch) => new(epoch, Centre, FromCentre, CentreFromSun);

    /// <summary>A copy with other values in one block. An orbit is taken as Sun-centred.</summary>
    public StateValues With(string block, params ReadOnlySpan<double> values)
    {
        double[] changed = [.. All];
        (int start, int size) = Layout.PlaceOf(block);
        values.CopyTo(changed.AsSpan(start, size));
        return block == StateBlock.Orbit ? new(Layout, changed) : this with { All = changed };
    }

    /// <summary>A copy with another orbit, and its centre.</summary>
    public StateValues With(in OrbitState orbit) =>
        With(StateBlock.Orbit, orbit.FromCentre.ToArray()) with { Centre = orbit.Centre, CentreFromSun = orbit.CentreFromSun };

    /// <summary>About the same centre.</summary>
    public StateValues Plus(ReadOnlySpan<double> change)
    {
        double[] sum = [.. All];
        Spans.AddScaled(sum, 1, change);
        foreach ((int orbit, int anchor) in Layout.AnchoredColumns)
        {
            sum[orbit] += change[anchor];
        }

        return this with { All = sum };
    }

    /// <summary>The change from another state at the same time, whatever the centre of each.</summary>
    public double[] Minus(in StateValues other)
    {
        double[] change = [.. All];
        Spans.AddScaled(change, -1, other.All);
        if (CentreFromSun != other.CentreFromSun)
        {
            (OrbitAt(default) - other.OrbitAt(default)).CopyTo(OrbitIn(change));
        }

        foreach ((int orbit, int anchor) in Layout.AnchoredColumns)
        {
            change[orbit] -= change[anchor];
        }

        return change;
    }

    private Span<double> OrbitIn(double[] values) => values.AsSpan(Layout.PlaceOf(StateBlock.Orbit).Start);
}

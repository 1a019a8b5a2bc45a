namespace Vbn.Core;

/// <summary>Position and velocity on ICRF axes. It is from the Sun unless its holder names another centre.</summary>
public readonly record struct StateVector(Vec3 PositionKm, Vec3 VelocityKmS)
{
    /// <summary>The sum of each part.</summary>
    public static StateVector operator +(in StateVector left, in StateVector right) =>
        new(left.PositionKm + right.PositionKm, left.VelocityKmS + right.VelocityKmS);

    /// <summary>The difference of each part.</summary>
    public static StateVector operator -(in StateVector left, in StateVector right) =>
        new(left.PositionKm - right.PositionKm, left.VelocityKmS - right.VelocityKmS);

    /// <summary>The same state on other axes.</summary>
    public static StateVector operator *(in Rotation rotation, in StateVector state) =>
        new(rotation * state.PositionKm, rotation * state.VelocityKmS);

    internal static StateVector From(ReadOnlySpan<double> values) => new(Vec3.From(values), Vec3.From(values[3..]));

    internal void CopyTo(Span<double> values)
    {
        PositionKm.CopyTo(values);
        VelocityKmS.CopyTo(values[3..]);
    }

    internal StateVector Map(Func<double, double> function) => new(PositionKm.Map(function), VelocityKmS.Map(function));

    internal double[] ToArray() => [PositionKm.X, PositionKm.Y, PositionKm.Z, VelocityKmS.X, VelocityKmS.Y, VelocityKmS.Z];
}

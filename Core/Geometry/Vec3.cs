using System.Runtime.CompilerServices;

namespace Vbn.Core;

/// <summary>Three Cartesian components. Whoever holds one names its unit and axes.</summary>
public readonly record struct Vec3(double X, double Y, double Z)
{
    internal static Vec3 Zero => default;

    internal static Vec3 UnitX => new(1, 0, 0);

    internal static Vec3 UnitY => new(0, 1, 0);

    internal static Vec3 UnitZ => new(0, 0, 1);

    internal double LengthSquared => Dot(this);

    /// <summary>The Euclidean length.</summary>
    public double Length => Math.Sqrt(LengthSquared);

    internal double this[int axis] => axis switch { 0 => X, 1 => Y, 2 => Z, _ => throw new ArgumentOutOfRangeException(nameof(axis)) };

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator +(Vec3 left, Vec3 right) => new(left.X + right.X, left.Y + right.Y, left.Z + right.Z);

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator -(Vec3 left, Vec3 right) => new(left.X - right.X, left.Y - right.Y, left.Z - right.Z);

    /// <summary>The opposite vector.</summary>
    public static Vec3 operator -(Vec3 vector) => new(-vector.X, -vector.Y, -vector.Z);

    /// <summary>The vector scaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator *(double scale, Vec3 vector) => new(scale * vector.X, scale * vector.Y, scale * vector.Z);

    /// <summary>The vector scaled down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator /(Vec3 vector, double divisor) => new(vector.X / divisor, vector.Y / divisor, vector.Z / divisor);

    internal static Vec3 From(ReadOnlySpan<double> values) => new(values[0], values[1], values[2]);

    internal void CopyTo(Span<double> values) => (values[0], values[1], values[2]) = (X, Y, Z);

    /// <summary>The scalar product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Vec3 other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The vector product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Cross(Vec3 other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>The unit vector along it.</summary>
    public Vec3 Normalized() => (1 / Length) * this;

    internal Vec3 Map(Func<double, double> function) => new(function(X), function(Y), function(Z));

    /// <summary>Accurate for small angles too, where an arc cosine is not.</summary>
    public Angle AngleTo(Vec3 other) => Angle.FromRadians(Math.Atan2(Cross(other).Length, Dot(other)));
}

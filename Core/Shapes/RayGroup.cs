using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Vbn.Core.Shapes;

/// <summary>Eight vectors, with the like components side by side.</summary>
internal readonly struct LaneVectors(Lanes x, Lanes y, Lanes z)
{
    public readonly Lanes X = x, Y = y, Z = z;

    public Vector3 this[int lane] => new(X[lane], Y[lane], Z[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneVectors operator -(in LaneVectors left, in LaneVectors right) =>
        new(left.X - right.X, left.Y - right.Y, left.Z - right.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneVectors Of(Vector3 all) => new(Vector256.Create(all.X), Vector256.Create(all.Y), Vector256.Create(all.Z));

    /// <summary>Each plus a multiple of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneVectors Plus(Lanes factors, in LaneVectors other) =>
        new(X + factors * other.X, Y + factors * other.Y, Z + factors * other.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Dot(in LaneVectors other) => X * other.X + Y * other.Y + Z * other.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneVectors Cross(in LaneVectors other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);
}

/// <summary>Eight rays that the processor follows at once, and the nearest facet that each has met.</summary>
internal struct RayGroup
{
    public const int Rays = 8;

    /// <summary>A facet counts as this share larger, so that rounding leaves no crack between two.</summary>
    private const float Overlap = 1e-3f;

    /// <summary>Stands in for a component of zero, whose inverse would make a product that is no number.</summary>
    private const float LeastComponent = 1e-20f;

    public LaneVectors FromKm, Direction;

    /// <summary>
    /// How far each is followed, in lengths of its direction. A hit shortens it. It is negative for a ray that is not used.
    /// </summary>
    public Lanes Reach;

    /// <summary>−1 for a ray that has met none.</summary>
    public Vector256<int> Facets;

    /// <summary>The weights of the facet's second and third corners at the hit.</summary>
    public Lanes ShareOfB, ShareOfC;

    private readonly LaneVectors inverseDirection;

    public RayGroup(in LaneVectors fromKm, in LaneVectors direction, Lanes reach)
    {
        static Lanes Inverse(Lanes components) =>
            Lanes.One / Vector256.ConditionalSelect(Vector256.Equals(components, Lanes.Zero), Vector256.Create(LeastComponent), components);

        FromKm = fromKm;
        Direction = direction;
        Reach = reach;
        Facets = Vector256<int>.AllBitsSet;
        inverseDirection = new(Inverse(direction.X), Inverse(direction.Y), Inverse(direction.Z));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Enters(in LaneVectors lowKm, in LaneVectors highKm)
    {
        Lanes lowX = (lowKm.X - FromKm.X) * inverseDirection.X, highX = (highKm.X - FromKm.X) * inverseDirection.X;
        Lanes lowY = (lowKm.Y - FromKm.Y) * inverseDirection.Y, highY = (highKm.Y - FromKm.Y) * inverseDirection.Y;
        Lanes lowZ = (lowKm.Z - FromKm.Z) * inverseDirection.Z, highZ = (highKm.Z - FromKm.Z) * inverseDirection.Z;
        Lanes entry = Vector256.MaxNative(
            Vector256.MaxNative(Vector256.MinNative(lowX, highX), Vector256.MinNative(lowY, highY)),
            Vector256.MaxNative(Vector256.MinNative(lowZ, highZ), Lanes.Zero));
        Lanes exit = Vector256.MinNative(
            Vector256.MinNative(Vector256.MaxNative(lowX, highX), Vector256.MaxNative(lowY, highY)),
            Vector256.MinNative(Vector256.MaxNative(lowZ, highZ), Reach));
        return Vector256.LessThanOrEqualAny(entry, exit);
    }

    /// <summary>By Cramer's rule (Möller and Trumbore 1997). A ray meets only the outside of a facet, so it can leave its own.</summary>
    /// <param name="inward">The cross product of the two sides, from C's to B's.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Meet(int facet, in LaneVectors aKm, in LaneVectors toBKm, in LaneVectors toCKm, in LaneVectors inward)
    {
        LaneVectors toAKm = aKm - FromKm;
        LaneVectors moment = Direction.Cross(toAKm);
        Lanes facing = inward.Dot(Direction);
        Lanes ofB = moment.Dot(toCKm);
        Lanes ofC = -moment.Dot(toBKm);
        Lanes distance = inward.Dot(toAKm);
        Lanes isInside = Vector256.GreaterThan(Vector256.MinNative(Vector256.MinNative(ofB, ofC), facing - ofB - ofC), -Overlap * facing);
        Lanes isHit = isInside & Vector256.GreaterThan(distance, Lanes.Zero) & Vector256.LessThan(distance, Reach * facing)
            & Vector256.GreaterThan(facing, Lanes.Zero);
        if (isHit.ExtractMostSignificantBits() == 0)
        {
            return;
        }

        Lanes perFacing = Lanes.One / facing;
        Reach = Vector256.ConditionalSelect(isHit, distance * perFacing, Reach);
        ShareOfB = Vector256.ConditionalSelect(isHit, ofB * perFacing, ShareOfB);
        ShareOfC = Vector256.ConditionalSelect(isHit, ofC * perFacing, ShareOfC);
        Facets = Vector256.ConditionalSelect(isHit.AsInt32(), Vector256.Create(facet), Facets);
    }
}

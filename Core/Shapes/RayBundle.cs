using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Vbn.Core.Shapes;

/// <summary>
/// Bounds on where some neighbouring rays can be, so that one test tells which of eight boxes any of them may enter (Wald, Boulos and
/// Shirley 2007).
/// </summary>
internal readonly struct RayBundle
{
    private readonly Side lowX, lowY, lowZ, highX, highY, highZ;

    public RayBundle(ReadOnlySpan<RayGroup> groups)
    {
        Extent fromX = new(), fromY = new(), fromZ = new(), alongX = new(), alongY = new(), alongZ = new();
        foreach (ref readonly RayGroup group in groups)
        {
            Lanes isUsed = Vector256.GreaterThanOrEqual(group.Reach, Lanes.Zero);
            fromX.Add(group.FromKm.X, isUsed);
            fromY.Add(group.FromKm.Y, isUsed);
            fromZ.Add(group.FromKm.Z, isUsed);
            alongX.Add(group.Direction.X, isUsed);
            alongY.Add(group.Direction.Y, isUsed);
            alongZ.Add(group.Direction.Z, isUsed);
        }

        lowX = new(fromX.Least, alongX.Least, isLow: true);
        lowY = new(fromY.Least, alongY.Least, isLow: true);
        lowZ = new(fromZ.Least, alongZ.Least, isLow: true);
        highX = new(fromX.Most, alongX.Most, isLow: false);
        highY = new(fromY.Most, alongY.Most, isLow: false);
        highZ = new(fromZ.Most, alongZ.Most, isLow: false);
    }

    /// <summary>The farthest that any of the rays is followed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float ReachOf(ReadOnlySpan<RayGroup> groups)
    {
        Lanes reach = groups[0].Reach;
        foreach (ref readonly RayGroup group in groups[1..])
        {
            reach = Vector256.MaxNative(reach, group.Reach);
        }

        return Largest(reach);
    }

    /// <param name="entries">How far along the rays each box begins, at the least.</param>
    /// <returns>A bit for each box that may be entered.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Entered(in LaneVectors lowKm, in LaneVectors highKm, float reach, out Lanes entries)
    {
        Lanes entry = Lanes.Zero, exit = Vector256.Create(reach);
        lowX.Limit(highKm.X, ref entry, ref exit);
        lowY.Limit(highKm.Y, ref entry, ref exit);
        lowZ.Limit(highKm.Z, ref entry, ref exit);
        highX.Limit(lowKm.X, ref entry, ref exit);
        highY.Limit(lowKm.Y, ref entry, ref exit);
        highZ.Limit(lowKm.Z, ref entry, ref exit);
        entries = entry;
        return Vector256.LessThanOrEqual(entry, exit).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Largest(Lanes lanes)
    {
        Vector128<float> four = Vector128.MaxNative(lanes.GetLower(), lanes.GetUpper());
        Vector128<float> two = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return float.MaxNative(two[0], two[1]);
    }

    /// <summary>The least and the most of one component.</summary>
    private struct Extent()
    {
        private Lanes least = Vector256.Create(float.MaxValue), most = Vector256.Create(float.MinValue);

        public readonly float Least => -Largest(-least);

        public readonly float Most => Largest(most);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Lanes values, Lanes isUsed)
        {
            least = Vector256.ConditionalSelect(isUsed, Vector256.MinNative(least, values), least);
            most = Vector256.ConditionalSelect(isUsed, Vector256.MaxNative(most, values), most);
        }
    }

    /// <summary>
    /// The bundle's low side on one axis must lie below a box's high one, and its high side above the box's low one. As the side moves
    /// along the rays, that either begins to hold or ceases to.
    /// </summary>
    private readonly struct Side
    {
        private const float LeastSlope = 1e-20f;

        private readonly float fromKm, perKm;
        private readonly bool isEntry;

        public Side(float fromKm, float slope, bool isLow)
        {
            this.fromKm = fromKm;
            perKm = 1 / (slope != 0 ? slope : isLow ? -LeastSlope : LeastSlope);
            isEntry = perKm < 0 == isLow;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Limit(Lanes planesKm, ref Lanes entry, ref Lanes exit)
        {
            Lanes crossing = (planesKm - Vector256.Create(fromKm)) * perKm;
            if (isEntry)
            {
                entry = Vector256.MaxNative(entry, crossing);
            }
            else
            {
                exit = Vector256.MinNative(exit, crossing);
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Vbn.Core.Shapes;

/// <summary>Ground that the camera sees and the Sun shines on. Its vectors are on the body's axes.</summary>
/// <param name="ToEye">A unit vector.</param>
internal readonly record struct LitGround(FacetPlace Place, Vector3 PointKm, Vector3 Normal, Vector3 ToEye);

/// <summary>The rays of one tile, which are taken as linear across it.</summary>
/// <param name="Middle">A unit vector.</param>
/// <param name="Right">Its change from one column of rays to the next.</param>
internal readonly record struct RayFan(Vec3 Middle, Vec3 Right, Vec3 Down)
{
    public static RayFan operator *(in Rotation turn, in RayFan fan) => new(turn * fan.Middle, turn * fan.Right, turn * fan.Down);

    /// <param name="directionOf">A camera's.</param>
    /// <param name="stepPx">From one ray to the next.</param>
    public static RayFan Through(Func<Pixel, Vec3> directionOf, Pixel middle, double stepPx)
    {
        Vec3 ray = directionOf(middle);
        return new(ray, directionOf(middle + new Pixel(stepPx, 0)) - ray, directionOf(middle + new Pixel(0, stepPx)) - ray);
    }

    /// <param name="index">Row by row.</param>
    public Vec3 Ray(int index)
    {
        const double ToMiddle = (SunlitTile.Side - 1) / 2.0;
        return Middle + (index % SunlitTile.Side - ToMiddle) * Right + (index / SunlitTile.Side - ToMiddle) * Down;
    }
}

/// <summary>
/// Follows a square of rays from a camera to a mesh, and on from there towards the Sun. One instance serves one thread, for tile after
/// tile. All vectors are on the body's axes.
/// </summary>
/// <param name="sun">A unit vector.</param>
internal sealed class SunlitTile(MeshShape shape, Vec3 eyeKm, Vec3 sun)
{
    /// <summary>Rays along each side.</summary>
    public const int Side = 8;

    /// <summary>A ray to the Sun starts this share of the radius along its way, so that it does not meet its own start.</summary>
    private const double LiftShare = 2e-4;

    /// <summary>A group is four rays wide and two high, as rays that lie close together meet the same facets.</summary>
    private const int GroupWidth = 4, GroupHeight = 2;

    private static readonly Lanes LaneColumns = Vector256.Create(0f, 1, 2, 3, 0, 1, 2, 3);
    private static readonly Lanes LaneRows = Vector256.Create(0f, 0, 0, 0, 1, 1, 1, 1);

    private readonly RayGroup[] sights = new RayGroup[Side * Side / RayGroup.Rays], toSun = new RayGroup[Side * Side / RayGroup.Rays];
    private readonly FacetTree tree = shape.Tree;

    /// <summary>The rays start here along their way, near the body, where single precision is enough.</summary>
    private readonly double skippedKm = Math.Max(0, eyeKm.Length - 1.1 * shape.BoundingRadiusKm);

    /// <summary>Of the last tile: how many rays met the body, and how many of those met ground that nothing shades.</summary>
    public (int Hits, int Unshaded) Counts { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(in RayFan fan)
    {
        Counts = default;
        (Vec3 middle, Vec3 right, Vec3 down) = fan;
        double halfWidthKm = Side * (right.Length + down.Length) / 2 * eyeKm.Length;

        // Beyond where a lens's distortion folds over there are no rays.
        if (!double.IsFinite(halfWidthKm) || (skippedKm > 0 && eyeKm.Cross(middle).Length > shape.BoundingRadiusKm + halfWidthKm))
        {
            return;
        }

        Aim(middle, right, down);
        tree.Trace(sights);
        int hits = HitsOf(sights);
        if (hits > 0)
        {
            AimAtSun();
            tree.Trace(toSun);
            Counts = (hits, hits - HitsOf(toSun));
        }
    }

    /// <summary>What one ray of the last tile met.</summary>
    /// <param name="ray">Row by row.</param>
    /// <returns>
    /// False for the sky, and for ground in a shadow. Ground that only faces away from the Sun may be left to the caller.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGround(int ray, out LitGround ground)
    {
        (int row, int column) = Math.DivRem(ray, Side);
        int group = row / GroupHeight * (Side / GroupWidth) + column / GroupWidth;
        int lane = row % GroupHeight * GroupWidth + column % GroupWidth;
        ref readonly RayGroup sight = ref sights[group];
        if (Counts.Unshaded == 0 || sight.Facets[lane] < 0 || toSun[group].Facets[lane] >= 0)
        {
            ground = default;
            return false;
        }

        var place = new FacetPlace(tree.Mesh.Facets[sight.Facets[lane]], sight.ShareOfB[lane], sight.ShareOfC[lane]);
        ground = new(place, place.Blend(tree.Mesh.VerticesKm), shape.NormalAt(place), -Vector3.Normalize(sight.Direction[lane]));
        return true;
    }

    private static int HitsOf(RayGroup[] groups)
    {
        int misses = 0;
        foreach (ref readonly RayGroup group in groups.AsSpan())
        {
            misses += BitOperations.PopCount(group.Facets.ExtractMostSignificantBits());
        }

        return Side * Side - misses;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Aim(Vec3 middle, Vec3 right, Vec3 down)
    {
        LaneVectors along = LaneVectors.Of(middle.ToSingles()), startKm = LaneVectors.Of((eyeKm + skippedKm * middle).ToSingles());
        LaneVectors perColumn = LaneVectors.Of(right.ToSingles()), perRow = LaneVectors.Of(down.ToSingles());
        for (int group = 0; group < sights.Length; group++)
        {
            Lanes columns = LaneColumns + Vector256.Create(group % (Side / GroupWidth) * GroupWidth - (Side - 1) / 2f);
            Lanes rows = LaneRows + Vector256.Create(group / (Side / GroupWidth) * GroupHeight - (Side - 1) / 2f);
            LaneVectors offsets = default(LaneVectors).Plus(columns, perColumn).Plus(rows, perRow);
            LaneVectors fromKm = startKm.Plus(Vector256.Create((float)skippedKm), offsets);
            sights[group] = new(fromKm, along.Plus(Lanes.One, offsets), Vector256.Create(float.MaxValue));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AimAtSun()
    {
        var direction = LaneVectors.Of(sun.ToSingles());
        Lanes liftKm = Vector256.Create((float)(LiftShare * shape.BoundingRadiusKm));
        for (int group = 0; group < sights.Length; group++)
        {
            ref readonly RayGroup sight = ref sights[group];
            Lanes isMiss = Vector256.LessThan(sight.Facets, Vector256<int>.Zero).AsSingle();
            LaneVectors groundKm = sight.FromKm.Plus(Vector256.AndNot(sight.Reach, isMiss), sight.Direction);
            Lanes reach = Vector256.ConditionalSelect(isMiss, -Lanes.One, Vector256.Create(float.MaxValue));
            toSun[group] = new(groundKm.Plus(liftKm, direction), direction, reach);
        }
    }
}

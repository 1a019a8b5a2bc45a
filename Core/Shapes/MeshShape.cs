using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vbn.Core.Bodies;
using Vbn.Core.Geometry;

namespace Vbn.Core.Shapes;

/// <summary>A body's surface as a closed mesh. What is costly is worked out when it is first used.</summary>
internal sealed class MeshShape(Mesh mesh) : IShape
{
    /// <summary>Where the smoothed normal leans from the facet's by more than 35°, the edges are real, and the facet is flat.</summary>
    private const float LeastSmoothCosine = 0.82f;

    /// <summary>So many facets are traced quickly, however far apart the rays are.</summary>
    private const int FewFacets = 200_000;

    private readonly Lazy<MeshShape> coarser = new(() => new(mesh.Coarsened(mesh.Facets.Length / 4)));
    private readonly Lazy<FacetTree> tree = new(() => new(mesh));
    private readonly Lazy<Vector3[]> normals = new(mesh.VertexNormals);
    private readonly Lazy<MassProperties> mass = new(() => MassProperties.Of(mesh));

    public Mesh Mesh => mesh;

    public FacetTree Tree => tree.Value;

    public MassProperties Mass => mass.Value;

    /// <summary>What was changed to make it a closed surface, in whole sentences.</summary>
    public IReadOnlyList<string> Repairs { get; init; } = [];

    public double MeanRadiusKm => Mass.MeanRadiusKm;

    public double BoundingRadiusKm { get; } = mesh.BoundingRadiusKm;

    /// <inheritdoc cref="Mesh.EdgeKm"/>
    public double EdgeKm => field > 0 ? field : field = mesh.EdgeKm;

    public Ellipsoid BestEllipsoid => field ??= Mass.Ellipsoid;

    public ShapeGravity Gravity => field ??= new(mesh);

    IGravityField IShape.Field => Gravity;

    /// <summary>
    /// Itself, or a coarser copy whose edges are still shorter than a gap between rays. A tile pays for every facet in it.
    /// </summary>
    public MeshShape ForRays(double gapKm) => mesh.Facets.Length > FewFacets && 2 * EdgeKm < gapKm ? coarser.Value.ForRays(gapKm) : this;

    public IShape Stretched(Vec3 factors) =>
        factors == new Vec3(1, 1, 1) ? this : new MeshShape(mesh.Moved(pointKm => Matrix3.OfDiagonal(factors) * pointKm));

    public SurfaceHit? Hit(Vec3 fromKm, Vec3 direction)
    {
        // The ray starts near the body, where single precision is enough.
        Vec3 startKm = fromKm + Math.Max(0, fromKm.Length - 2 * BoundingRadiusKm) * direction;
        var ray =
            new RayGroup(LaneVectors.Of(startKm.ToSingles()), LaneVectors.Of(direction.ToSingles()), Vector256.Create(float.MaxValue));
        Tree.Trace(new(ref ray));
        if (ray.Facets[0] < 0)
        {
            return null;
        }

        var place = new FacetPlace(Tree.Mesh.Facets[ray.Facets[0]], ray.ShareOfB[0], ray.ShareOfC[0]);
        return new(startKm + ray.Reach[0] * direction, NormalAt(place).ToVec3());
    }

    /// <summary>It turns smoothly from facet to facet, as that of the ground does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 NormalAt(in FacetPlace place)
    {
        Vector3 smooth = Vector3.Normalize(place.Blend(normals.Value));
        Vector3 area = mesh.AreaVector(place.Facet);
        float along = Vector3.Dot(smooth, area);
        return along > 0 && along * along >= LeastSmoothCosine * LeastSmoothCosine * area.LengthSquared()
            ? smooth
            : Vector3.Normalize(area);
    }
}

/// <summary>A point on a facet, by the weights of its corners.</summary>
internal readonly record struct FacetPlace(Facet Facet, float ShareOfB, float ShareOfC)
{
    /// <param name="values">Of each vertex.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 Blend(Vector3[] values) =>
        (1 - ShareOfB - ShareOfC) * values[Facet.A] + ShareOfB * values[Facet.B] + ShareOfC * values[Facet.C];

    /// <inheritdoc cref="Blend(Vector3[])"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Blend(float[] values) =>
        (1 - ShareOfB - ShareOfC) * values[Facet.A] + ShareOfB * values[Facet.B] + ShareOfC * values[Facet.C];
}

using System.Numerics;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Shapes;
using Vbn.ImageProcessing.Limb;
using Vbn.ImageProcessing.Pixels;

namespace Vbn.ImageProcessing.Surfaces;

/// <summary>A shape as it should look, with no markings and no blur.</summary>
/// <param name="Matte">By Lambert's law.</param>
/// <param name="Lunar">By Lommel and Seeliger's. Real ground lies near some blend of the two.</param>
/// <param name="PointsKm">In each cell, a lit point on the shape's axes.</param>
/// <param name="Normals">There. Zero in a cell with no lit ground.</param>
internal sealed record ShapeImage(CellImage Matte, CellImage Lunar, Vector3[] PointsKm, Vector3[] Normals)
{
    /// <summary>Halfway between the two laws.</summary>
    public CellImage Usual => Lunar.Plus(1, Matte);
}

/// <summary>A shape, the camera that looks at it and the Sun that lights it.</summary>
/// <param name="Sun">The unit vector from the body to the Sun, in the camera frame.</param>
/// <param name="ReliefKm">The RMS height of the real ground above the shape.</param>
internal sealed record ShapeScene(MeshShape Shape, CameraModel Camera, Vec3 Sun, double ReliefKm)
{
    public const int OutlinePoints = 240;

    /// <summary>A box round all of the shape that is in the image, or within a margin of being so. It is empty if there is none.</summary>
    public Box Bounds(in ShapePose pose, double marginPx)
    {
        const int Steps = 16;
        var whole = new Box(0, 0, Camera.Width - 1, Camera.Height - 1);
        double reachRad = ReachRad(pose);
        Vec3[] rim =
            [.. Enumerable.Range(0, Steps).Select(RayAround(pose, Steps)).Select(ray => ray(reachRad / Math.Cos(Math.PI / Steps)))];
        if (reachRad > 1 || !rim.All(Camera.CanProject))
        {
            return whole;
        }

        Pixel[] places = Array.ConvertAll(rim, Camera.Project);
        return new(
            (int)Math.Max(0, places.Min(place => place.X) - marginPx), (int)Math.Max(0, places.Min(place => place.Y) - marginPx),
            (int)Math.Min(whole.Right, places.Max(place => place.X) + marginPx + 1),
            (int)Math.Min(whole.Bottom, places.Max(place => place.Y) + marginPx + 1));
    }

    /// <summary>Of the sphere with its volume, as if on the boresight.</summary>
    public double RadiusPx(in ShapePose pose) => Shape.MeanRadiusKm / pose.CentreKm.Length / Camera.PixelAngle.Radians;

    /// <summary>How many pixels across the shape is, or the image if that is less.</summary>
    public double ExtentPx(in ShapePose pose) =>
        Math.Min(2 * ReachRad(pose) / Camera.PixelAngle.Radians, Math.Max(Camera.Width, Camera.Height));

    /// <param name="raysPerCell">Along each side. It is 1, 2, 4 or 8.</param>
    public ShapeImage Draw(in ShapePose pose, CellGrid grid, int raysPerCell)
    {
        const int Side = SunlitTile.Side;
        var image = new ShapeImage(
            new(grid, new float[grid.Cells]), new(grid, new float[grid.Cells]), new Vector3[grid.Cells], new Vector3[grid.Cells]);
        Rotation toShape = pose.ToCamera.Inverse();
        Vector3 sun = (toShape * Sun).ToSingles();
        double heightKm = Math.Max(0, pose.CentreKm.Length - Shape.MeanRadiusKm);
        var tile = new SunlitTile(Shape.ForRays(grid.CellPx * Camera.PixelAngle.Radians * heightKm), pose.EyeKm, toShape * Sun);
        int cellsInTile = Side / raysPerCell, shift = int.Log2(raysPerCell);
        float share = 1f / (raysPerCell * raysPerCell);
        for (int top = 0; top < grid.Rows; top += cellsInTile)
        {
            for (int left = 0; left < grid.Columns; left += cellsInTile)
            {
                Pixel middle = grid.CentreOf(left + (cellsInTile - 1) / 2.0, top + (cellsInTile - 1) / 2.0);
                tile.Trace(toShape * RayFan.Through(Camera.Direction, middle, (double)grid.CellPx / raysPerCell));
                for (int ray = 0; ray < Side * Side && tile.Counts.Unshaded > 0; ray++)
                {
                    int column = left + (ray % Side >> shift), row = top + (ray / Side >> shift);
                    if (column < grid.Columns && row < grid.Rows && tile.TryGround(ray, out LitGround ground))
                    {
                        Add(image, row * grid.Columns + column, ground, sun, share);
                    }
                }
            }
        }

        return image;
    }

    /// <summary>The centre of its light and its lit area, as <see cref="DiscLight"/> finds them. Null if none of it is lit.</summary>
    public (Pixel Centre, double AreaPx2)? LightOf(in ShapePose pose)
    {
        const int CellsAcross = 32;
        int cellPx = (int)Math.Ceiling(ExtentPx(pose) / CellsAcross);
        CellGrid grid = CellGrid.In(Bounds(pose, 0), cellPx).Padded(1);
        float[] light = Draw(pose, grid, raysPerCell: ExtentPx(pose) < CellsAcross / 2 ? 8 : 4).Usual.Values;
        Pixel moment = light.Select((value, cell) => value * grid.CentreOf(cell % grid.Columns, cell / grid.Columns))
            .Aggregate((sum, one) => sum + one);
        double litLevel = DiscLight.LitShare * light.Max();
        return litLevel > 0 ? (1 / light.Sum() * moment, cellPx * cellPx * light.Count(value => value > litLevel)) : null;
    }

    /// <summary>Points of the limb, lit or not, where the lens can project them.</summary>
    public List<Pixel> Outline(ShapePose pose)
    {
        Rotation toShape = pose.ToCamera.Inverse();
        Vec3 eyeKm = pose.EyeKm;
        IEnumerable<Vec3> rays =
            from rayAt in Enumerable.Range(0, OutlinePoints).Select(RayAround(pose, OutlinePoints))
            select rayAt(Limbs.OutermostHit(offRad => Shape.Hit(eyeKm, toShape * rayAt(offRad)) is not null, ReachRad(pose)));
        return [.. rays.Where(Camera.CanProject).Select(Camera.Project)];
    }

    private static void Add(ShapeImage image, int cell, in LitGround ground, Vector3 sun, float share)
    {
        float incidence = Vector3.Dot(ground.Normal, sun);
        if (incidence > 0)
        {
            image.Matte.Values[cell] += share * incidence;
            image.Lunar.Values[cell] += share * 2 * incidence / (incidence + float.MaxNative(0, Vector3.Dot(ground.Normal, ground.ToEye)));
            image.PointsKm[cell] = ground.PointKm;
            image.Normals[cell] = ground.Normal;
        }
    }

    /// <summary>For each of some even steps round the centre, the ray at any angle from it.</summary>
    private static Func<int, Func<double, Vec3>> RayAround(in ShapePose pose, int steps)
    {
        Vec3 centre = pose.CentreKm.Normalized();
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(centre);
        return step =>
        {
            Vec3 outwards = Math.Cos(Math.Tau * step / steps) * east + Math.Sin(Math.Tau * step / steps) * north;
            return offRad => Math.Cos(offRad) * centre + Math.Sin(offRad) * outwards;
        };
    }

    private double ReachRad(in ShapePose pose) =>
        Shape.BoundingRadiusKm < pose.CentreKm.Length ? Math.Asin(Shape.BoundingRadiusKm / pose.CentreKm.Length) : Math.PI;
}

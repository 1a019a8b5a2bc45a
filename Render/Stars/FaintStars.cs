using System.Runtime.CompilerServices;
using Vbn.Core;
using Vbn.Core.Random;
using Vbn.Render.Motion;

namespace Vbn.Render.Stars;

/// <summary>A star beyond the catalogue.</summary>
/// <param name="Id">It is the same in every frame.</param>
internal readonly record struct FaintStar(Pixel Position, float Magnitude, float Electrons, ulong Id);

/// <summary>
/// The statistical stars that one frame shows. The sky is a cube whose faces are quartered again and again. Each magnitude has cells of
/// its own size, and a cell's stars follow from its place alone. So every frame, camera and seed sees the same sky.
/// </summary>
/// <param name="attitude">From ICRF to the camera.</param>
/// <param name="beta">The observer's velocity over that of light, ICRF.</param>
internal sealed class FaintStars(
    MovingCamera camera, Rotation attitude, Vec3 beta, Photometry photometry, double brightest, double faintest)
{
    /// <summary>The cells of V 9 and 10 are 2⁵ to a face's side, and those of each two further magnitudes half as wide.</summary>
    private const int FirstMagnitude = 9, FirstDepth = 5;

    /// <summary>A star this far outside the image can still light it.</summary>
    private const double MarginPx = 12;

    private const int PlaceBits = 24, Places = 1 << PlaceBits, LevelBits = 8, Levels = 1 << LevelBits;

    /// <summary>Within one magnitude the stars grow this many times as common.</summary>
    private const double Growth = 2.3;

    /// <summary>Equally likely parts of a magnitude, and the flux of each against that of the whole magnitude.</summary>
    private static readonly float[] Fractions =
        [.. Enumerable.Range(0, Levels).Select(level => (float)Math.Log(1 + (level + 0.5) / Levels * (Growth - 1), Growth))];
    private static readonly float[] Dimmings = Array.ConvertAll(Fractions, fraction => MathF.Pow(10, -0.4f * fraction));

    /// <summary>The middles of the eighths of the bundled stars below V 8.5, by B − V.</summary>
    private static readonly float[] Colours = [0.04f, 0.26f, 0.43f, 0.56f, 0.92f, 1.08f, 1.26f, 1.58f];

    private static readonly double[][] Densities =
        [.. Enumerable.Range(FirstMagnitude, 22).Select(magnitude => StarCounts.Between(magnitude, magnitude + 1))];

    /// <summary>Each face's middle, and its two axes.</summary>
    private static readonly (Vec3 Middle, Vec3 Right, Vec3 Down)[] Faces =
    [
        .. from sign in new[] { 1, -1 }
           from axes in new[] { (Vec3.UnitX, Vec3.UnitY), (Vec3.UnitY, Vec3.UnitZ), (Vec3.UnitZ, Vec3.UnitX) }
           select (sign * axes.Item1, axes.Item2, axes.Item1.Cross(axes.Item2)),
    ];

    private readonly CameraModel lens = camera.Lens;
    private readonly float[] gains = Array.ConvertAll(Colours, colourBv => (float)photometry.Gain(colourBv));
    private FaintStar[] found = [];

    /// <summary>Stars with less light than this cannot be seen, so their places are interpolated between their cell's corners.</summary>
    public double UnseenElectrons { get; init; }

    /// <summary>Hands over the stars of each cell that may show. Some lie outside the image, and those far outside are at NaN.</summary>
    public void Visit(Action<ReadOnlySpan<FaintStar>> take)
    {
        for (int face = 0; face < Faces.Length && brightest < faintest; face++)
        {
            (Vec3 middle, Vec3 right, Vec3 down) = Faces[face];
            Visit(new(middle - right - down, 2 * right, 2 * down, 0, RandomStream.Mix((ulong)face)), take);
        }
    }

    private void Visit(in Cell cell, Action<ReadOnlySpan<FaintStar>> take)
    {
        if (!MayShow(cell))
        {
            return;
        }

        int magnitude = FirstMagnitude + 2 * (cell.Depth - FirstDepth);
        if (cell.Depth >= FirstDepth)
        {
            take(Populate(cell, magnitude));
            take(Populate(cell, magnitude + 1));
        }

        for (int quarter = 0; quarter < 4 && magnitude + 2 < faintest; quarter++)
        {
            Vec3 corner = cell.Corner + quarter % 2 / 2.0 * cell.Right + quarter / 2 / 2.0 * cell.Down;
            Visit(new(corner, cell.Right / 2, cell.Down / 2, cell.Depth + 1, RandomStream.Mix(cell.Key + (ulong)quarter)), take);
        }
    }

    private bool MayShow(in Cell cell)
    {
        // An angle on the sky is never more than the length that it spans on the cube.
        Vec3 middle = attitude * cell.Middle.Normalized();
        double radiusRad = cell.Right.Length / Math.Sqrt(2) + beta.Length + MarginPx * lens.PixelAngle.Radians;
        if (middle.Z < Math.Cos(Math.Min(Math.PI, lens.FieldRadius.Radians + radiusRad)))
        {
            return false;
        }

        // Off the axis a pinhole stretches the sky by up to the square of the secant.
        double radiusPx = 1.5 * radiusRad / lens.PixelAngle.Radians / (middle.Z * middle.Z);
        return cell.Depth < FirstDepth || !lens.CanProject(middle) || IsNearImage(lens.Project(middle), radiusPx);
    }

    private bool IsNearImage(Pixel place, double marginPx) =>
        place.X > -marginPx & place.X < lens.Width + marginPx & place.Y > -marginPx & place.Y < lens.Height + marginPx;

    /// <summary>A cell's stars of one magnitude. They are valid until the next call.</summary>
    private ReadOnlySpan<FaintStar> Populate(in Cell cell, int magnitude)
    {
        if (magnitude >= faintest || magnitude + 1 <= brightest)
        {
            return [];
        }

        double distance = cell.Middle.Length;
        double steradians = cell.Right.LengthSquared / (distance * distance * distance);
        double mean = steradians * StarCounts.Along(cell.Middle / distance, Densities[magnitude - FirstMagnitude]);
        var random = new RandomStream(~cell.Key + (ulong)magnitude);
        int count = (int)random.NextPoisson(mean, Math.Exp(-mean));
        found = found.Length < count ? new FaintStar[2 * count] : found;

        // Aberration is taken to first order, for which a direction need not be of unit length.
        Cell seen =
            cell with { Corner = attitude * (cell.Corner + distance * beta), Right = attitude * cell.Right, Down = attitude * cell.Down };
        double electrons = photometry.ZeroPointElectrons * Math.Pow(10, -0.4 * magnitude);
        Span<FaintStar> stars = found.AsSpan(0, count);
        if (electrons < UnseenElectrons && PatchOf(seen) is { } patch)
        {
            Scatter(stars, patch, magnitude, (float)(electrons * photometry.Transmission(patch.At(0.5, 0.5))), random);
        }
        else
        {
            // They are scattered over a unit square, and each is then projected.
            Scatter(stars, new(default, new(1, 0), new(0, 1), default), magnitude, (float)electrons, random);
            foreach (ref FaintStar star in stars)
            {
                Pixel place = PlaceOf(seen, star.Position.X, star.Position.Y);
                star = star with { Position = place, Electrons = star.Electrons * (float)photometry.Transmission(place) };
            }
        }

        return magnitude >= brightest && magnitude + 1 <= faintest ? stars : InRange(stars);
    }

    /// <param name="electrons">Of a white star of just that magnitude.</param>
    private void Scatter(Span<FaintStar> stars, Patch patch, int magnitude, float electrons, RandomStream random)
    {
        foreach (ref FaintStar star in stars)
        {
            ulong bits = random.NextBits();
            int level = (int)(bits >> 2 * PlaceBits) & (Levels - 1);
            double right = ((int)bits & (Places - 1)) * (1.0 / Places);
            double down = ((int)(bits >> PlaceBits) & (Places - 1)) * (1.0 / Places);
            star = new(patch.At(right, down), magnitude + Fractions[level], electrons * Dimmings[level] * gains[bits >> 61], bits >> 16);
        }
    }

    private Span<FaintStar> InRange(Span<FaintStar> stars)
    {
        int kept = 0;
        foreach (FaintStar star in stars)
        {
            stars[kept] = star;
            kept += star.Magnitude > brightest && star.Magnitude <= faintest ? 1 : 0;
        }

        return stars[..kept];
    }

    /// <summary>NaN well outside the field.</summary>
    /// <param name="seen">On the camera's axes.</param>
    private Pixel PlaceOf(in Cell seen, double right, double down)
    {
        Vec3 direction = seen.Corner + right * seen.Right + down * seen.Down;
        return lens.CanProject(direction) ? camera.Project(direction) : new(double.NaN, double.NaN);
    }

    private Patch? PatchOf(in Cell seen)
    {
        Pixel first = PlaceOf(seen, 0, 0);
        Pixel right = PlaceOf(seen, 1, 0) - first;
        Pixel down = PlaceOf(seen, 0, 1) - first;
        Pixel twist = PlaceOf(seen, 1, 1) - first - right - down;
        return double.IsNaN(twist.X) ? null : new(first, right, down, twist);
    }

    /// <summary>A cell in the image.</summary>
    private readonly record struct Patch(Pixel First, Pixel Right, Pixel Down, Pixel Twist)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pixel At(double right, double down) => First + right * Right + down * (Down + right * Twist);
    }

    /// <summary>A square on the cube, whose faces are 1 from its middle.</summary>
    private readonly record struct Cell(Vec3 Corner, Vec3 Right, Vec3 Down, int Depth, ulong Key)
    {
        public Vec3 Middle => Corner + 0.5 * (Right + Down);
    }
}

using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Shapes;
using Vbn.Render.Bodies;
using Vbn.Render.Sensor;
using Vbn.Render.Stars;

namespace Vbn.Render.Labels;

internal enum ObjectKind
{
    Star,
    Body,
    CosmicRay,
    HotPixel,
}

/// <summary>One thing in a frame.</summary>
/// <param name="Name">With <paramref name="Number"/> after it, it is the object's id. A body has no number.</param>
/// <param name="Position">The mean place of a point's light, a body's centre, or the middle of a track.</param>
/// <param name="Magnitude">V. Null for what is not in the sky.</param>
/// <param name="SignalDn">Its mean counts above the sky, before any saturate.</param>
/// <param name="Mask">Its value in the frame's mask.</param>
internal readonly record struct FrameObject(
    ObjectKind Kind, string Name, ulong? Number, Pixel Position, double? Magnitude, double SignalDn, int Mask)
{
    /// <summary>Of a body's equator, or half a track's length.</summary>
    public double? RadiusPx { get; init; }
}

/// <summary>A point of a disc's limb.</summary>
internal readonly record struct OutlinePoint(Body Body, Pixel Position, bool IsLit);

/// <summary>What one frame shows, object by object.</summary>
internal sealed class FrameLabels(Exposure exposure)
{
    public const int StarMask = 1, CosmicRayMask = 2, HotPixelMask = 3;

    private const int FirstBodyMask = 10;

    /// <summary>An outline has a point about this often, within these limits on their number round a whole limb.</summary>
    private const double OutlineStepPx = 4;
    private const int FewestOutlinePoints = 64, MostOutlinePoints = 8192;

    private readonly CameraModel lens = exposure.View.Lens;
    private readonly double dnPerElectron = 1 / exposure.Settings.Detector.GainEPerDn;

    /// <summary>Each body that shows, with its value in the mask.</summary>
    public IEnumerable<(PlanetTruth Planet, int Mask)> Bodies =>
        exposure.Planets.Where(exposure.Shows).Select((planet, index) => (planet, FirstBodyMask + index));

    /// <summary>Hands over the bodies, the stars, the cosmic rays and the hot pixels. A deep frame has too many to keep.</summary>
    public void VisitObjects(Action<FrameObject> take)
    {
        foreach ((PlanetTruth planet, int mask) in Bodies)
        {
            take(new(ObjectKind.Body, planet.Body.Name, null, planet.Position, planet.Magnitude, SignalDn(planet), mask)
            {
                RadiusPx = planet.RadiusPx,
            });
        }

        VisitStars(take);
        int saturatedDn = exposure.Settings.SaturationDn - (int)exposure.Settings.Detector.BiasDn;
        foreach ((int index, CosmicRay ray) in exposure.CosmicRays.Index())
        {
            Pixel[] struck = [.. ray.Pixels(lens.Width, lens.Height).Distinct().Select(pixel => new Pixel(pixel.X, pixel.Y))];
            Pixel middle = 1.0 / struck.Length * struck.Aggregate((sum, pixel) => sum + pixel);
            take(new(ObjectKind.CosmicRay, "ray", (ulong)index, middle, null, (double)struck.Length * saturatedDn, CosmicRayMask)
            {
                RadiusPx = struck.Max(pixel => (pixel - middle).Length),
            });
        }

        foreach ((int index, HotPixel hot) in exposure.HotPixels.Index())
        {
            (int y, int x) = Math.DivRem(hot.Pixel, lens.Width);
            take(new(ObjectKind.HotPixel, "hot", (ulong)index, new(x, y), null, dnPerElectron * hot.Electrons, HotPixelMask));
        }
    }

    /// <summary>Each disc's limb in order, lit or not, where it is in the image and no nearer body hides it.</summary>
    public IEnumerable<OutlinePoint> Outlines()
    {
        foreach ((PlanetTruth planet, Globe globe, _) in exposure.Globes)
        {
            int points = (int)Math.Clamp(Math.Tau * planet.RadiusPx / OutlineStepPx, FewestOutlinePoints, MostOutlinePoints);
            for (int point = 0; point < points; point++)
            {
                Vec3 ray = LimbRay(globe, Math.Tau * point / points);
                Pixel place = exposure.Camera.Project(ray);
                if (lens.CanProject(ray) && lens.Contains(place) && !exposure.Hides(place, planet.RangeKm))
                {
                    yield return new(planet.Body, place, globe.IsLit(ray));
                }
            }
        }
    }

    /// <summary>The last ray that hits the ground, going outwards from the centre at a position angle.</summary>
    private static Vec3 LimbRay(Globe globe, double angleRad)
    {
        Vec3 centre = globe.CentreKm.Normalized();
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(centre);
        Vec3 outwards = Math.Cos(angleRad) * east + Math.Sin(angleRad) * north;
        Vec3 RayAt(double offRad) => Math.Cos(offRad) * centre + Math.Sin(offRad) * outwards;

        return RayAt(Limbs.OutermostHit(offRad => globe.RangeKm(RayAt(offRad)) is not null, globe.Reach.Radians));
    }

    private void VisitStars(Action<FrameObject> take)
    {
        void Take(string name, ulong number, Pixel place, double magnitude, double electrons)
        {
            if (lens.Contains(place))
            {
                take(new(ObjectKind.Star, name, number, place, magnitude, dnPerElectron * electrons, StarMask));
            }
        }

        exposure.VisitStars((star, place, electrons) =>
            Take(star.Hip > 0 ? "hip" : "cat", (ulong)(star.Hip > 0 ? star.Hip : star.Index), place, star.Magnitude, electrons));
        exposure.VisitFaintStars(stars =>
        {
            foreach (FaintStar star in stars)
            {
                Take("sim", star.Id, star.Position, star.Magnitude, star.Electrons);
            }
        });
    }

    /// <summary>Of a disc, only the part that is in the image.</summary>
    private double SignalDn(PlanetTruth planet)
    {
        if (planet.Globe is null)
        {
            return dnPerElectron * exposure.ElectronsOf(planet);
        }

        TracedGlobe traced = exposure.Globes.First(one => one.Planet.Body == planet.Body);
        GlobeRaster raster = traced.Raster;
        int columns = raster.Width * raster.CellsPerPx;
        double sum = 0;
        for (int row = 0; row < raster.Height * raster.CellsPerPx; row++)
        {
            for (int x = 0; x < raster.Width; x++)
            {
                var pixel = new Pixel(raster.Left + x, raster.Top + row / raster.CellsPerPx);
                double transmission = lens.Contains(pixel) ? exposure.Photometry.Transmission(pixel) : 0;
                foreach (float cell in raster.Cells.AsSpan(row * columns + x * raster.CellsPerPx, raster.CellsPerPx))
                {
                    sum += transmission * cell;
                }
            }
        }

        return dnPerElectron * exposure.ElectronsOf(traced) * sum;
    }
}

using System.Collections.Concurrent;
using Vbn.Core;
using Vbn.Core.Stars;

namespace Vbn.StarId.Index;

/// <summary>
/// The onboard catalogue, its pairs and its quads, sized for one camera. Each is made when it is first needed. Safe to share between
/// threads.
/// </summary>
internal sealed class StarIndex
{
    private const double FieldDepthMagnitudes = 2.5;

    /// <summary>The 100″ of Andreis et al. (2024), in their 1024² px image.</summary>
    private const double DefaultTolerancePx = 1.41;
    private const double DefaultToleranceSidePx = 1024;

    /// <summary>
    /// Quads of more stars than this could take over a gigabyte. It is enough for 6000 fields, or for every bundled star.
    /// </summary>
    private const double MaxStars = 165_000;

    /// <summary>With fewer stars in the mean field, hardly any field has the six that a match needs.</summary>
    private const double FewestStarsPerField = 2;
    private const int MaxKeptRegions = 32;

    private readonly Epoch epoch;
    private readonly Lazy<IndexDepth> depth;
    private readonly Lazy<OnboardCatalog> catalog;
    private readonly Lazy<PairIndex> pairs;
    private readonly Lazy<QuadIndex> quads;
    private readonly ConcurrentDictionary<(SkyRegion, Epoch), StarIndex> regions = new();

    /// <param name="epoch">Any time within some years of the frames.</param>
    public StarIndex(CameraModel camera, StarIdSettings settings, Epoch epoch, IByteCache? cache = null, SkyRegion? region = null)
    {
        Camera = camera;
        Settings = settings;
        Region = region;
        this.epoch = epoch;
        TolerancePx = ToleranceOf(camera, settings);
        if (region is { } cone)
        {
            Star[] stars = [.. settings.Stars.Within(cone.Centre, cone.Radius, epoch)];
            depth = new(IndexDepth.OfEven(stars, cone.SkyShare, camera));
            catalog = new(() => Resolve(stars));
        }
        else
        {
            depth = new(() => IndexDepth.Of(settings.Stars, camera));
            catalog = new(() => Resolve(settings.Stars.Stars));
        }

        Angle longestPair = Angle.FromDegrees(Math.Min(settings.MaxPairAngleDeg, 2 * camera.FieldRadius.Degrees));
        pairs = new(() => new(Catalog, IndexMagnitude, longestPair, cache));
        quads = new(() => new(this, cache));
    }

    public CameraModel Camera { get; }

    public StarIdSettings Settings { get; }

    /// <summary>Null for the whole sky.</summary>
    public SkyRegion? Region { get; }

    public double IndexMagnitude => Settings.IndexMagnitude ?? Math.Min(depth.Value.Magnitude, Settings.FieldMagnitude ?? double.MaxValue);

    public OnboardCatalog Catalog => catalog.Value;

    public PairIndex Pairs => pairs.Value;

    public QuadIndex Quads => quads.Value;

    public double TolerancePx { get; }

    /// <summary>The mean number of the index's stars in a field.</summary>
    public double StarsPerField => depth.Value.StarsPerField;

    public bool HasEnoughStars => StarsPerField >= FewestStarsPerField;

    /// <summary>Its stars cover too many fields to search them all. The camera's pointing must be known better.</summary>
    public bool IsTooLarge => depth.Value.Fields * StarsPerField > MaxStars;

    /// <summary>The camera relies on added stars, which are best searched near where it points.</summary>
    public bool IsNarrow => Settings.Catalog is not null && IndexDepth.NeedsMoreStars(Camera);

    /// <summary>In pixels.</summary>
    public static double ToleranceOf(CameraModel camera, StarIdSettings settings) =>
        settings.ToleranceArcsec / camera.PixelAngle.Arcseconds ?? UsualTolerancePx(camera);

    public static double UsualTolerancePx(CameraModel camera) =>
        DefaultTolerancePx * Math.Max(1, Math.Sqrt((double)camera.Width * camera.Height) / DefaultToleranceSidePx);

    /// <summary>The index of just the stars that the camera could see while it points into a region.</summary>
    /// <param name="time">Of the frame. A narrow camera sees stars move, so it counts to the year.</param>
    public StarIndex Around(SkyRegion pointing, Epoch time)
    {
        if (regions.Count > MaxKeptRegions)
        {
            regions.Clear();
        }

        var year = Epoch.FromTdbSeconds(Math.Round(time.JulianYearsSinceJ2000) * Constants.SecondsPerJulianYear);
        return regions.GetOrAdd((pointing.SeenBy(Camera), year), key => new(Camera, Settings, key.Item2, null, key.Item1));
    }

    private OnboardCatalog Resolve(ReadOnlySpan<Star> stars) =>
        new(stars, Settings.FieldMagnitude ?? IndexMagnitude + FieldDepthMagnitudes, Camera.PixelAngle, epoch);
}

using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.StarId;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;
using Vbn.StarId.Search;

namespace Vbn.Pipeline.Stars;

/// <summary>What is known of a frame's attitude before its stars are.</summary>
/// <param name="Region">Where the camera looks. Only a narrow one needs it.</param>
/// <param name="Own">The camera's last attitude, or the spacecraft's, to track the stars from.</param>
/// <param name="Hint">From another camera, to track them from if that fails.</param>
internal readonly record struct AttitudePrior(SkyRegion? Region, Rotation? Own = null, Rotation? Hint = null)
{
    /// <summary>A hint is good to about a tenth of a degree, and is allowed twice that.</summary>
    public static Angle HintError => Angle.FromDegrees(0.2);

    /// <summary>That of a rolling shutter's last frame.</summary>
    public Vec3 RateRadS { get; init; }
}

/// <summary>Identifies a calibrated camera's stars, from whatever is known of its pointing. One instance serves one thread.</summary>
/// <param name="custom">Takes the place of the pyramid and quad searches.</param>
internal sealed class CalibratedSearch(StarIndex index, bool allowsMirror, IStarIdentifier? custom)
{
    /// <summary>With fewer objects than this, the usual search has tried them all.</summary>
    private const int FewestInClutter = 13;

    /// <summary>Rates are tried that skew the image by so many tolerances from its top to its bottom, up to so many steps.</summary>
    private const int SkewStepTolerances = 3, SkewSteps = 4;

    private readonly StarIdentifier wholeSky = new(index, allowsMirror, custom);
    private StarIdentifier? regional;

    public Identification? Find(Rung rung, Epoch epoch, AttitudePrior prior)
    {
        Rung usable = rung with { Detection = Usable(rung.Detection) };
        IReadOnlyList<Centroid> centroids = usable.Detection.Centroids;
        StarIdentifier[] identifiers = Identifiers(prior.Region, epoch);
        IdentifiedField? Track(Rotation? from, Angle error) =>
            from is { } attitude ? identifiers.FirstOrDefault()?.Track(centroids, epoch, attitude, error, prior.RateRadS) : null;

        if ((Track(prior.Own, default) ?? Track(prior.Hint, AttitudePrior.HintError)) is { } tracked)
        {
            return new(usable, tracked, IsTracked: true);
        }

        return LostInSpace(usable, identifiers, epoch, new[] { prior.RateRadS, default }.Distinct());
    }

    /// <summary>For a rolling shutter's frame that is too skewed for any pattern to match as it is.</summary>
    public Identification? FindAtOtherRates(Rung rung, Epoch epoch, SkyRegion? pointing)
    {
        CameraModel camera = index.Camera;
        if (!camera.Shutter.IsRolling)
        {
            return null;
        }

        double stepRadS = SkewStepTolerances * index.TolerancePx * camera.PixelAngle.Radians / (camera.Shutter.LineTimeS * camera.Height);
        IEnumerable<int> steps = Enumerable.Range(-SkewSteps, 2 * SkewSteps + 1);
        IEnumerable<Vec3> ratesRadS =
            from x in steps
            from y in steps
            let size = double.Hypot(x, y)
            where size is > 0 and <= SkewSteps
            orderby size
            select stepRadS * new Vec3(x, y, 0);
        return LostInSpace(rung with { Detection = Usable(rung.Detection) }, Identifiers(pointing, epoch), epoch, ratesRadS);
    }

    /// <summary>The last resort, for a frame whose brightest objects may not be stars.</summary>
    public Identification? FindThroughClutter(Rung rung, Epoch epoch, SkyRegion? pointing)
    {
        Rung usable = rung with { Detection = Usable(rung.Detection) };
        IReadOnlyList<Centroid> centroids = usable.Detection.Centroids;
        StarIdentifier[] identifiers = custom is not null || centroids.Count < FewestInClutter ? [] : Identifiers(pointing, epoch);
        IEnumerable<StarIdentifier> able = identifiers.Where(one => !one.Index.IsTooLarge && one.Index.HasEnoughStars);
        return First(usable, able, one => one.ThroughClutter(centroids, epoch));
    }

    /// <summary>Some calibrations give no direction for the corners of the image.</summary>
    public Detection Usable(Detection detection)
    {
        CameraModel camera = index.Camera;
        return camera.IsWhole
            ? detection
            : detection with { Centroids = [.. detection.Centroids.Where(one => camera.CanProject(camera.Direction(one.Position)))] };
    }

    private static Identification? LostInSpace(Rung rung, StarIdentifier[] identifiers, Epoch epoch, IEnumerable<Vec3> ratesRadS) =>
        rung.Detection.Centroids.Count < FieldConfirmer.FewestStars
            ? null
            : ratesRadS.Select(rate => First(rung, identifiers, one => one.LostInSpace(rung.Detection.Centroids, epoch, rate)))
                .FirstOrDefault(found => found is not null);

    private static Identification? First(
        Rung rung, IEnumerable<StarIdentifier> identifiers, Func<StarIdentifier, IdentifiedField?> search) =>
        identifiers.Select(search).FirstOrDefault(field => field is not null) is { } field ? new(rung, field) : null;

    /// <summary>A narrow camera looks near its pointing first, and then through all the added stars if they are few enough.</summary>
    private StarIdentifier[] Identifiers(SkyRegion? pointing, Epoch epoch)
    {
        if (!index.IsNarrow)
        {
            return [wholeSky];
        }

        List<StarIdentifier> identifiers = [];
        if (pointing is { } region)
        {
            StarIndex around = index.Around(region, epoch);
            regional = regional?.Index == around ? regional : new(around, allowsMirror, custom);
            identifiers.Add(regional);
        }

        identifiers.Add(wholeSky);
        return [.. identifiers.Where(one => custom is not null || !one.Index.IsTooLarge)];
    }
}

using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.StarId;

namespace Vbn.Pipeline;

/// <summary>Identifies a calibrated camera's stars, from whatever is known of its pointing. One instance serves one thread.</summary>
internal sealed class CalibratedSearch(StarIndex index, bool allowsMirror)
{
    /// <summary>With fewer objects than this, the usual search has tried them all.</summary>
    private const int FewestInClutter = 13;

    private readonly StarIdentifier wholeSky = new(index, allowsMirror);
    private StarIdentifier? regional;

    /// <param name="attitude">One that the stars may be tracked from.</param>
    /// <param name="pointing">Where the camera looks. Only a narrow one needs it.</param>
    public StarFix Find(Detection found, Epoch epoch, Rotation? attitude, SkyRegion? pointing)
    {
        Detection detection = Usable(found);
        StarIdentifier[] identifiers = Identifiers(pointing, epoch);
        if (attitude is { } hint && identifiers.FirstOrDefault()?.Track(detection.Centroids, epoch, hint) is { } tracked)
        {
            return new(AttitudeOutcome.Tracked, detection, tracked);
        }

        return StarFix.OfSearch(detection, () => FirstField(identifiers, one => one.LostInSpace(detection.Centroids, epoch)));
    }

    /// <summary>The last resort, for a frame whose brightest objects may not be stars.</summary>
    public StarFix FindThroughClutter(Detection found, Epoch epoch, SkyRegion? pointing)
    {
        Detection detection = Usable(found);
        StarIdentifier[] identifiers = detection.Centroids.Count < FewestInClutter ? [] : Identifiers(pointing, epoch);
        return StarFix.OfSearch(detection, () => FirstField(
            identifiers.Where(one => !one.Index.IsTooLarge && one.Index.HasEnoughStars),
            one => one.ThroughClutter(detection.Centroids, epoch)));
    }

    private static IdentifiedField? FirstField(IEnumerable<StarIdentifier> identifiers, Func<StarIdentifier, IdentifiedField?> search) =>
        identifiers.Select(search).FirstOrDefault(field => field is not null);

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
            regional = regional?.Index == around ? regional : new(around, allowsMirror);
            identifiers.Add(regional);
        }

        identifiers.Add(wholeSky);
        return [.. identifiers.Where(one => !one.Index.IsTooLarge)];
    }

    /// <summary>Some calibrations give no direction for the corners of the image.</summary>
    private Detection Usable(Detection detection)
    {
        CameraModel camera = index.Camera;
        return camera.IsWhole
            ? detection
            : detection with { Centroids = [.. detection.Centroids.Where(one => camera.CanProject(camera.Direction(one.Position)))] };
    }
}

using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.ImageProcessing;
using Vbn.Navigation.Beacons;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;

namespace Vbn.Pipeline.Cameras;

internal readonly record struct StarMark(Pixel Position, double Magnitude, int Hip);

/// <summary>Unit steps in the image, at its centre.</summary>
internal readonly record struct Compass(Pixel North, Pixel East)
{
    public static Compass Of(CameraModel camera, in Rotation attitude)
    {
        Vec3 centre = camera.Direction(camera.Centre);
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(attitude.Inverse() * centre);
        PixelJacobian jacobian = camera.ProjectionJacobian(centre) * attitude.Matrix;
        static Pixel Unit(Pixel step) => new(step.X / step.Length, step.Y / step.Length);
        return new(Unit(jacobian * north), Unit(jacobian * east));
    }
}

/// <param name="Ellipse">Null if the planet was not expected in the image.</param>
/// <param name="Truth">Known only to a simulation, which adds it afterwards.</param>
internal sealed record BeaconAccount(
    Body Body, BeaconStatus Status, string Reason, SearchEllipse? Ellipse, Pixel? Measured, double? InnovationSigmas, bool CausedRecovery,
    Pixel? Truth = null, LimbSighting? Limb = null)
{
    public FeatureTracks? Tracks { get; init; }

    /// <summary>It was not sought as a spike.</summary>
    public bool IsResolved => Limb is not null || Tracks is not null
        || Reason.StartsWith(LimbSighting.ShapeNotFitted, StringComparison.Ordinal)
        || Reason.StartsWith(LimbSighting.Declined, StringComparison.Ordinal)
        || Reason.StartsWith(LimbSighting.NotFitted, StringComparison.Ordinal);
}

internal sealed record AttitudeAccount(
    double RaDeg, double DecDeg, double UpPaDeg, int Stars, double RmsArcsec, double? ErrorArcsec = null);

/// <summary>What each stage made of one frame: enough to draw it and to explain it.</summary>
/// <param name="Rejected">Detections that were matched and then dropped, or all of them if there is no attitude.</param>
internal sealed record FrameAccount(
    AttitudeOutcome Outcome, ThresholdKind ThresholdKind, double Threshold, int Objects, IReadOnlyList<StarMark> Stars,
    IReadOnlyList<Pixel> Spikes, IReadOnlyList<Pixel> Rejected, AttitudeAccount? Attitude, Compass? Compass,
    IReadOnlyList<BeaconAccount> Beacons, IReadOnlyList<Fault> Faults)
{
    /// <summary>The stars and the spikes are those of a long frame, and the pixels and the limbs those of a short one.</summary>
    public bool IsPaired { get; init; }

    public static FrameAccount Of(StarFix fix, FrameResult step)
    {
        IReadOnlyList<Centroid> centroids = fix.Detection.Centroids;
        var account = new FrameAccount(
            fix.Outcome, fix.Detection.Kind, fix.Detection.Threshold, centroids.Count, [], [], [], null, null,
            [.. step.Sightings.Select(Describe)], [.. FaultsOf(fix, step)])
        {
            IsPaired = fix.Discs is { AttitudeAgeS: > 0 },
        };
        if (fix.Field is not { } field || step.Attitude is not { } attitude)
        {
            return account with { Rejected = [.. centroids.Select(centroid => centroid.Position)] };
        }

        Pixel[] rejected = [.. field.Rejected.Select(index => centroids[index].Position)];
        (Angle ra, Angle dec, Angle up) = ImagePointing.Of(field.Camera, attitude.Rotation);
        return account with
        {
            Stars = [.. field.Stars.Select(star => new StarMark(centroids[star.Centroid].Position, star.Magnitude, star.Hip))],
            Spikes = [.. field.Spikes.Select(spike => spike.Position).Except(rejected)],
            Rejected = rejected,
            Attitude = new(ra.Degrees, dec.Degrees, up.Degrees, attitude.Pairs.Count, attitude.RmsResidual.Arcseconds),
            Compass = Cameras.Compass.Of(field.Camera, attitude.Rotation),
        };
    }

    /// <summary>The failures that the flight side can see for itself.</summary>
    public static IEnumerable<Fault> FaultsOf(StarFix fix, FrameResult step)
    {
        if (fix.Field is null)
        {
            FailureCause cause = fix.Outcome switch
            {
                AttitudeOutcome.TooFewStars => FailureCause.TooFewStars,
                AttitudeOutcome.DetectorFailed => FailureCause.DetectorFailed,
                _ => FailureCause.NoMatch,
            };
            yield return new(cause, fix.Reason);
        }

        foreach (Sighting sighting in step.Sightings.Where(sighting => sighting.Status != BeaconStatus.Ok))
        {
            FailureCause cause = sighting.Status == BeaconStatus.Missed ? FailureCause.BeaconMissed : FailureCause.BeaconRejected;
            yield return Fault.OfSighting(cause, sighting.Reason, sighting.Body, sighting.CausedRecovery);
        }
    }

    private static BeaconAccount Describe(Sighting sighting) => new(
        sighting.Body, sighting.Status, sighting.Reason, sighting.Predicted is null ? null : sighting.Search.Ellipse, sighting.Measured,
        sighting.Check?.WorstAxisSigmas, sighting.CausedRecovery, Limb: sighting.Limb)
    {
        Tracks = sighting.Tracks?.Shown,
    };
}

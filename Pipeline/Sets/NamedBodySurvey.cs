using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.ImageProcessing.Limb;
using Vbn.Navigation.Beacons;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;

namespace Vbn.Pipeline.Sets;

/// <summary>
/// Measures the disc of the body that the user named, in a photograph whose position, and perhaps attitude, is not known.
/// </summary>
internal static class NamedBodySurvey
{
    /// <summary>A smaller region may as well be a bright star, as nothing says where the body is.</summary>
    private const double SmallestRadiusPx = 6;

    /// <summary>Refuses a name that cannot be measured in any image.</summary>
    /// <returns>Null if the user named none.</returns>
    public static Body? Require(SolveSettings settings, Ephemeris ephemeris)
    {
        if (settings.Body is not { } name)
        {
            return null;
        }

        Body body = InputException.Parse(name, ephemeris.BodyNamed, "--body");
        string? reason = body.Properties.Photometry is null ? "it is not a sunlit body of known size" : ApparentSize.WhyNoLimb(body);
        if (reason is not null)
        {
            throw new InputException($"--body: {body} is declined, as {reason}. Name a round body, or leave --body out.");
        }

        if (settings is { Camera: null, FovDeg: null })
        {
            throw new InputException("--body needs the image's scale to give a range. Add --camera FILE or --fov DEG.");
        }

        return body;
    }

    /// <summary>Adds the body to what the frame's other stages found, unless they have measured its limb already.</summary>
    public static FrameResult Added(FrameResult step, StarFix? fix, Epoch? time, SolveSettings settings, Ephemeris ephemeris)
    {
        if (fix is null || Require(settings, ephemeris) is not { } body)
        {
            return step;
        }

        if (step.Sightings.Any(sighting => sighting.Body == body && sighting.Status == BeaconStatus.Ok))
        {
            return step;
        }

        LimbTarget target = LimbSighting.TargetOf(body);
        if (step.Attitude is { } attitude && time is { } epoch)
        {
            // The Sun's direction is nearly the same for a moon as for its planet, so no kernel is needed.
            Body placed = body.Properties.Parent is { } parent && parent != Body.Sun ? parent : body;
            target = LimbSighting.TargetOf(body, attitude.Rotation, epoch, ephemeris.Heliocentric(placed, epoch).PositionKm);
        }

        return step with { Sightings = [.. step.Sightings.Where(other => other.Body != body), Measure(body, target, fix, settings)] };
    }

    private static Sighting Measure(Body body, LimbTarget target, StarFix fix, SolveSettings settings)
    {
        var nowhere = new SearchEllipse(new(double.NaN, double.NaN), default);
        var search = new BeaconSearch(new(body, default, default, double.NaN, default), default, nowhere, null, "");
        if (fix.Discs is not { } discs)
        {
            return new(search with { Miss = "no bright region in the image is large enough to be it" }, BeaconStatus.Missed);
        }

        CameraModel camera = fix.Field?.Camera ?? settings.Camera?.ToModel()
            ?? CameraModel.FromFieldOfView(discs.Width, discs.Height, Angle.FromDegrees(settings.FovDeg.GetValueOrDefault()));
        LimbResult result = LimbFit.Measure(discs.Discs[0], camera, target);
        if (result.Measurement is not { } limb)
        {
            return new(search with { Miss = result.Reason }, BeaconStatus.Missed);
        }

        LimbSighting seen = LimbSighting.Of(limb, body, camera);
        return seen.RadiusPx < SmallestRadiusPx
            ? new(search with { Miss = $"the largest bright region is under {SmallestRadiusPx} px in radius" }, BeaconStatus.Missed)
            : new(search with { Spike = LimbSighting.CentreAt(limb.Direction, camera) }, BeaconStatus.Ok) { Limb = seen };
    }
}

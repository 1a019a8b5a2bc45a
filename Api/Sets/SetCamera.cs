using Vbn.Core;
using Vbn.Formats;
using Vbn.Navigation;
using Vbn.Pipeline;
using Vbn.StarId;

namespace Vbn.Api;

/// <param name="Settings">Whole, with the camera.</param>
/// <param name="Finding">Null unless the stars contradict the user's camera.</param>
/// <param name="Index">For that camera.</param>
/// <param name="Load">Reads the set's frames.</param>
internal sealed record SettledCamera(FlightSettings Settings, Finding? Finding, StarIndex Index, ImageLoading Load);

/// <summary>
/// Settles which camera a set's frames are identified with: the user's, checked against the stars, or else the stars' own.
/// </summary>
internal sealed class SetCamera(NavigationJob job, ImageLoading load, StageTimes times, Action<string> warn)
{
    private readonly SampledFrames sampled = new(load);

    /// <param name="fieldOfView">A table with <c>fov_deg</c>, if that was given.</param>
    public SettledCamera Settle(TomlNode fieldOfView)
    {
        TomlNode file = job.File;
        if (file.Find("camera") is null)
        {
            return With(Calibrated(file, fieldOfView));
        }

        SettledCamera given = With(SettingsReader.Read<FlightSettings>(file));
        FlightSettings settings = given.Settings;
        if (fieldOfView.Table?.Count > 0)
        {
            warn("--fov has no effect, as the settings have [camera].");
        }

        if (sampled.Take(job.Images, settings.Camera) is not [_, ..] frames)
        {
            return given;
        }

        // A camera that the user has fixed is checked too, but never replaced.
        bool isEstimated = settings is { Profile: Profile.Precise, Parameters: { FocalSigma: > 0, Consider.Names.Count: 0 } };
        (CameraSettings camera, Finding? finding) = new SelfCalibration(frames, times).Checked(settings, given.Index, isEstimated);
        SettledCamera used = camera == settings.Camera ? given : With(settings with { Camera = camera });
        return used with { Finding = finding };
    }

    private SettledCamera With(FlightSettings settings) =>
        new(settings, Finding: null, new(settings.Camera.ToModel(), settings.StarIdForProfile, job.Start), sampled.Load);

    private FlightSettings Calibrated(TomlNode file, TomlNode fieldOfView)
    {
        SolveSettings photos = SettingsReader.Read<SolveSettings>(file.Where(key => key is "detection" or "star_id").Overlaid(fieldOfView));
        List<CalibrationFrame> frames = sampled.Take(job.Images, camera: null);
        Calibration calibration = new SelfCalibration(frames, times).FromNothing(photos) ?? throw new InputException(
            $"{job.Set.Folder}: there is no [camera], and the stars of the frames that were tried do not give one. "
            + "Add [camera] to the settings, or see with vbn solve why the frames fail.");
        var camera = CameraSettings.Of(calibration.Fit.Camera);
        if (LensCaution.Of(calibration) is { } caution)
        {
            warn($"In the frames that the camera is fitted to, {caution}.");
        }

        // Frames from an unknown camera are detected as photographs are, unless the settings say how.
        TomlNode withCamera = new TomlNode("local", "").NestedAt(["detection", "method"])
            .Overlaid(new TomlNode(SettingsWriter.All(camera), "the camera fitted to the stars").NestedAt(["camera"]))
            .Overlaid(file);
        return SettingsReader.Read<FlightSettings>(withCamera);
    }
}

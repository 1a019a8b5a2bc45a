using Vbn.Core;
using Vbn.Formats;
using Vbn.Navigation;
using Vbn.Pipeline;
using Vbn.StarId;

namespace Vbn.Api;

/// <summary>
/// Settles which camera a set's frames are identified with: the user's, checked against the stars, or else the stars' own.
/// </summary>
internal sealed class SetCamera(NavigationJob job, ImageLoading load, StageTimes times, Action<string> warn)
{
    /// <param name="fieldOfView">A table with <c>fov_deg</c>, if that was given.</param>
    /// <returns>The whole settings, and the finding if the stars contradict the user's camera.</returns>
    public (FlightSettings Settings, Finding? Finding) Settle(TomlNode fieldOfView)
    {
        TomlNode file = job.File;
        if (file.Find("camera") is null)
        {
            return (Calibrated(file, fieldOfView), null);
        }

        FlightSettings settings = SettingsReader.Read<FlightSettings>(file);
        if (fieldOfView.Table?.Count > 0)
        {
            warn("--fov has no effect, as the settings have [camera].");
        }

        if (Sample(settings.Camera) is not [_, ..] frames)
        {
            return (settings, null);
        }

        // A camera that the user has fixed is checked too, but never replaced.
        bool isEstimated = settings is { Profile: Profile.Precise, Parameters: { FocalSigma: > 0, Consider.Names.Count: 0 } };
        (CameraSettings camera, Finding? finding) = new SelfCalibration(frames, times).Checked(settings, isEstimated);
        return (settings with { Camera = camera }, finding);
    }

    private FlightSettings Calibrated(TomlNode file, TomlNode fieldOfView)
    {
        SolveSettings photos = SettingsReader.Read<SolveSettings>(file.Where(key => key is "detection" or "star_id").Overlaid(fieldOfView));
        Calibration calibration = new SelfCalibration(Sample(null), times).FromNothing(photos) ?? throw new InputException(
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

    private List<CalibrationFrame> Sample(CameraSettings? camera) =>
    [
        .. from listed in Spread.Evenly(job.Images, SelfCalibration.Frames)
           let loaded = load(listed, camera)
           let image = loaded.Image
           where image is not null
           select new CalibrationFrame(image, listed.Time.GetValueOrDefault(), loaded.Clues.With(listed.Supplied)),
    ];
}

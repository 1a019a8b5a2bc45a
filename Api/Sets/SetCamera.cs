using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Timing;
using Vbn.StarId.Lens;

namespace Vbn.Api.Sets;

/// <param name="Indexes">Those of the cameras that were checked.</param>
/// <param name="Load">Reads the set's frames.</param>
/// <param name="IsFromStars">The settings gave no camera.</param>
internal sealed record SettledCameras(CameraCheck Check, StarIndexes Indexes, ImageLoading Load, bool IsFromStars);

/// <summary>
/// Settles which camera a set's frames are identified with: the user's, checked against the stars, or else the stars' own.
/// </summary>
internal sealed class SetCamera(NavigationJob job, ImageLoading load, StageTimes times, Action<string> warn)
{
    private readonly SampledFrames sampled = new(load);

    /// <param name="fieldOfView">A table with <c>fov_deg</c>, if that was given.</param>
    public SettledCameras Settle(TomlNode fieldOfView)
    {
        var indexes = new StarIndexes(job.Start);
        if (job.File.Find("camera") is null && !job.Settings.HasCameras)
        {
            return new(new(Calibrated(job.File, fieldOfView), []), indexes, sampled.Load, IsFromStars: true);
        }

        FlightSettings settings = job.SettingsOf(job.File);
        if (fieldOfView.Table?.Count > 0)
        {
            warn("--fov has no effect, as the settings have [camera].");
        }

        List<CalibrationFrame> SampleOf(string name, CameraSettings camera) =>
            sampled.Take(job.Images.FindAll(one => one.Camera == name), camera);
        return new(CameraCheck.Of(settings, SampleOf, indexes, times), indexes, sampled.Load, IsFromStars: false);
    }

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
        return job.SettingsOf(withCamera);
    }
}

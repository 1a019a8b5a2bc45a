using System.Collections.Concurrent;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;
using Vbn.StarId.Index;

namespace Vbn.Pipeline.Sets;

/// <summary>Keeps the index of each camera's stars, which is costly to make. Safe to share between threads.</summary>
/// <param name="cache">Keeps them from one run to the next.</param>
internal sealed class StarIndexes(Epoch epoch, IByteCache? cache = null)
{
    private readonly ConcurrentDictionary<(CameraSettings, StarIdSettings), Lazy<StarIndex>> indexes = new();

    public StarIndex For(CameraSettings camera, StarIdSettings stars) =>
        indexes.GetOrAdd((camera, stars), _ => new(() => new(camera.ToModel(), stars, epoch, cache))).Value;
}

/// <summary>
/// Frames to attitudes, for all the cameras of one spacecraft. Their mountings carry a supplied attitude to each, and tell each where to
/// look from what another has just seen. One instance serves one thread, and one run of frames.
/// </summary>
internal sealed class CameraTrackers(FlightSettings settings, StarIndexes indexes, StageTimes times)
{
    /// <summary>The spacecraft is taken to hold its attitude for this long.</summary>
    private const double HeldS = 5;

    private readonly Dictionary<string, CameraInstrumentSettings> cameras = settings.Cameras.ToDictionary();
    private readonly Dictionary<string, StarTracker> trackers = [];
    private (string Camera, Epoch Epoch, Rotation OfSpacecraft)? lastSolved;

    public OwnStages Own { get; init; } = OwnStages.None;

    /// <summary>Equal for settings whose trackers make the same of a frame.</summary>
    public static object KeyOf(FlightSettings settings) => (settings.Detection, settings.StarIdForProfile, OptionsOf(settings));

    /// <param name="supplied">Of the spacecraft's axes.</param>
    public StarFix Next(string name, Frame frame, Epoch epoch, SuppliedAttitude? supplied = null, FrameClues? clues = null)
    {
        CameraInstrumentSettings camera = cameras[name];
        clues ??= FrameClues.None;
        clues = clues with { Info = clues.Info with { Camera = name, Time = epoch } };
        if (lastSolved is { } other && other.Camera != name && Math.Abs(epoch.SecondsSince(other.Epoch)) <= HeldS)
        {
            clues = clues with { AttitudeHint = camera.Mounting * other.OfSpacecraft };
        }

        StarFix fix = TrackerOf(name).Next(frame, camera.Camera.Saturation, epoch, camera.Mounted(supplied), clues);
        Note(name, epoch, fix.Field?.Attitude.Rotation);
        return fix;
    }

    /// <summary>
    /// The same for a frame that is known to be the short one of a pair, if it has a long one. No stars are sought in it then.
    /// </summary>
    public StarFix Next(string name, Frame frame, Epoch epoch, FrameCompanions companions, FrameClues? clues = null)
    {
        clues ??= FrameClues.None;
        clues = clues with { Info = clues.Info with { ExposureMs = companions.ExposureMs } };
        StarFix fix = Next(name, companions.LongExposure ?? frame, epoch, companions.Supplied, clues);
        if (companions.LongExposure is null)
        {
            return fix;
        }

        int? saturationDn = cameras[name].Camera.Saturation;
        FrameDiscs? discs =
            times.Measure(Stage.Detection, () => FrameDiscs.Of(new(frame), saturationDn, field: null, OptionsOf(settings).KeepsPictures));
        return PairedExposures.Joined(fix, discs, companions.LagS);
    }

    /// <summary>Carries on after a frame that was solved earlier, or that could not be read.</summary>
    public void Remember(FrameReading frame) =>
        Remember(frame.Instrument, frame.Epoch, frame.Fix?.Field?.Attitude.Rotation, frame.Fix?.Field?.Camera.Shutter.RateRadS ?? default);

    /// <param name="attitude">Null if the frame had none.</param>
    public void Remember(string name, Epoch epoch, Rotation? attitude, Vec3 rateRadS)
    {
        TrackerOf(name).Remember(attitude, rateRadS);
        Note(name, epoch, attitude);
    }

    /// <summary>The faintest stars by which a camera's frames are recognised.</summary>
    public double IndexMagnitudeOf(string name) => TrackerOf(name).Index.IndexMagnitude;

    private static StarOptions OptionsOf(FlightSettings settings) => settings.Preset.Frames with
    {
        KeepsPictures = settings.FitsShapes,
    };

    private void Note(string name, Epoch epoch, Rotation? attitude) =>
        lastSolved = attitude is { } solved ? (name, epoch, cameras[name].Mounting.Inverse() * solved) : lastSolved;

    private StarTracker TrackerOf(string name)
    {
        if (!trackers.TryGetValue(name, out StarTracker? tracker))
        {
            StarIndex index = indexes.For(cameras[name].Camera, settings.StarIdForProfile);
            tracker = new(OptionsOf(settings) with { Own = Own }, index, cameras[name].Detection ?? settings.Detection, times);
            trackers.Add(name, tracker);
        }

        return tracker;
    }
}

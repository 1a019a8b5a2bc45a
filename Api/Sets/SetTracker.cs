using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;

namespace Vbn.Api.Sets;

/// <summary>Identifies the stars of a set's frames in order, each tracked from its camera's one before.</summary>
/// <param name="threads">Decoding costs far more than tracking, so it runs on all of them.</param>
internal sealed class SetTracker(SettledCameras cameras, int threads, StageTimes times)
{
    public OwnStages Own { get; init; } = OwnStages.None;

    /// <param name="earlier">The last frame of each camera before the first of these, in time order, where a run is resumed.</param>
    public IEnumerable<ImageRecord> Identify(IEnumerable<ImageRecord> images, IEnumerable<ImageRecord> earlier)
    {
        FlightSettings settings = cameras.Check.Settings;
        var trackers = new CameraTrackers(settings, cameras.Indexes, times) { Own = Own };
        foreach (ImageRecord record in earlier)
        {
            trackers.Remember(record.ToReading());
        }

        LoadedRecord Load(ImageRecord listed) => cameras.Load(listed, settings.CalibrationOf(listed.Camera));
        foreach (LoadedRecord loaded in OrderedParallel.Map(images, threads, Load))
        {
            (ImageRecord record, Frame? image) = loaded;
            if (image is null)
            {
                trackers.Remember(record.ToReading());
                yield return record;
                continue;
            }

            StarFix fix = trackers.Next(record.Camera, image, record.Time.GetValueOrDefault(), record.Supplied, loaded.Clues);
            yield return record.With(fix, image);
            FramePool.Return(image);
        }
    }
}

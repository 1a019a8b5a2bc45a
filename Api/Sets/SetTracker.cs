using Vbn.Core;
using Vbn.Pipeline;

namespace Vbn.Api;

/// <summary>Identifies the stars of a set's frames in order, each tracked from the one before.</summary>
/// <param name="threads">Decoding costs far more than tracking, so it runs on all of them.</param>
internal sealed class SetTracker(SettledCamera camera, int threads, StageTimes times)
{
    /// <param name="last">The frame before the first of these, where a run is resumed.</param>
    public IEnumerable<ImageRecord> Identify(IEnumerable<ImageRecord> images, ImageRecord? last)
    {
        FlightSettings settings = camera.Settings;
        var tracker = new StarTracker(camera.Index, settings.Detection, settings.PreciseSteps, times);
        tracker.Remember(last?.Fix?.Restore().Field);
        foreach (LoadedRecord loaded in OrderedParallel.Map(images, threads, listed => camera.Load(listed, settings.Camera)))
        {
            (ImageRecord record, Frame? image) = loaded;
            if (image is null)
            {
                tracker.Remember(null);
                yield return record;
                continue;
            }

            StarFix fix = tracker.Next(image, settings.Camera.Saturation, record.Time.GetValueOrDefault(), record.Supplied, loaded.Clues);
            yield return record with { Fix = StoredFix.Of(fix) };
            FramePool.Return(image);
        }
    }
}

using Vbn.Core;
using Vbn.Pipeline;

namespace Vbn.Api;

/// <summary>Identifies the stars of a set's frames in order, each tracked from the one before.</summary>
/// <param name="load">Decoding costs far more than tracking, so this runs on every thread.</param>
internal sealed class SetTracker(FlightSettings settings, Epoch start, ImageLoading load, int threads, StageTimes times)
{
    /// <param name="last">The frame before the first of these, where a run is resumed.</param>
    public IEnumerable<ImageRecord> Identify(IEnumerable<ImageRecord> images, ImageRecord? last)
    {
        var tracker = new StarTracker(
            new(settings.Camera.ToModel(), settings.StarIdForProfile, start), settings.Detection, settings.PreciseSteps, times);
        tracker.Remember(last?.Fix?.Restore().Field);
        foreach (LoadedRecord loaded in OrderedParallel.Map(images, threads, listed => load(listed, settings.Camera)))
        {
            (ImageRecord record, Frame? image) = loaded;
            StarFix? fix = image is null
                ? null
                : tracker.Next(image, settings.Camera.Saturation, record.Time.GetValueOrDefault(), record.Supplied, loaded.Clues);
            tracker.Remember(fix?.Field);
            yield return fix is null ? record : record with { Fix = StoredFix.Of(fix) };
            FramePool.Return(image);
        }
    }
}

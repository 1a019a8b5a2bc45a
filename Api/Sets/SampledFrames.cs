using System.Collections.Concurrent;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Pipeline.Sets;

namespace Vbn.Api.Sets;

/// <summary>
/// The few frames that a set's camera is judged on. Each is kept until its turn in the set comes, so that it is decoded once.
/// </summary>
internal sealed class SampledFrames(ImageLoading load)
{
    private readonly ConcurrentDictionary<string, (CameraSettings Camera, LoadedRecord Loaded)> kept = new();

    /// <summary>Those that can be read, of some that are spread over the set.</summary>
    /// <param name="camera">Null if there is none yet. Then they are not kept, as a camera's saturation changes how they are read.</param>
    public List<CalibrationFrame> Take(IReadOnlyList<ImageRecord> images, CameraSettings? camera)
    {
        List<CalibrationFrame> frames = [];
        foreach (ImageRecord listed in Spread.Evenly(images, SelfCalibration.Frames))
        {
            LoadedRecord loaded = load(listed, camera);
            if (loaded.Image is not { } image)
            {
                continue;
            }

            frames.Add(new(image, listed.Time.GetValueOrDefault(), loaded.Clues.With(listed.Supplied)) { Supplied = listed.Supplied });
            if (camera is not null)
            {
                kept[listed.Path] = (camera, loaded);
            }
        }

        return frames;
    }

    /// <inheritdoc cref="BatchLoader.Load"/>
    public LoadedRecord Load(ImageRecord record, CameraSettings? camera) =>
        kept.TryRemove(record.Path, out (CameraSettings Camera, LoadedRecord Loaded) sampled) && sampled.Camera == camera
            ? sampled.Loaded with { Record = record }
            : load(record, camera);
}

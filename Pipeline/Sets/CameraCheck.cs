using Vbn.Core.Camera;
using Vbn.ImageProcessing.Surfaces;
using Vbn.Navigation.Checks;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Timing;

namespace Vbn.Pipeline.Sets;

/// <summary>A set's settings once the stars of a few frames have been held against each camera.</summary>
/// <param name="Settings">With the stars' own camera in place of any that they contradict, where that is allowed.</param>
internal sealed record CameraCheck(FlightSettings Settings, IReadOnlyList<Finding> Findings)
{
    /// <param name="sampleOf">Gives some frames of a camera, spread over the set.</param>
    public static CameraCheck Of(
        FlightSettings settings, Func<string, CameraSettings, List<CalibrationFrame>> sampleOf, StarIndexes indexes, StageTimes times)
    {
        bool MayShowStars(CalibrationFrame one) => !(settings.FitsShapes && one.Supplied is not null && Picture.IsMuchGround(one.Image));
        List<Finding> findings = [];
        foreach ((string name, CameraInstrumentSettings given) in settings.Cameras)
        {
            if (sampleOf(name, given.Camera).FindAll(MayShowStars) is [_, ..] frames)
            {
                // A supplied attitude only says where to look, as the stars must show the lens by themselves.
                CalibrationFrame Pointed(CalibrationFrame frame) => frame with { Clues = frame.Clues.With(given.Mounted(frame.Supplied)) };
                (CameraSettings camera, Finding? finding) =
                    new SelfCalibration(frames.ConvertAll(Pointed), times).Checked(settings, name, indexes);
                settings = settings.WithCamera(name, camera);
                findings.AddRange(finding is null ? [] : [finding]);
            }
        }

        return new(settings, findings);
    }
}

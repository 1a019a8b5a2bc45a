using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Images;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;

namespace Vbn.Pipeline.Sets;

/// <summary>Solves photographs one by one, with no filter. Safe to share between threads.</summary>
internal sealed class PhotoSolver(
    SolveSettings settings, Ephemeris ephemeris, StageTimes times, IByteCache? cache = null, OwnStages? own = null)
{
    private readonly PhotoIdentifier identifier = new(
        settings.Preset.Photographs with
        {
            SeeksDiscs = settings.Body is not null || settings is { PositionKm: not null, Preset.MeasuresDiscs: true },
            Own = own ?? OwnStages.None,
        },
        settings, times, cache);

    /// <summary>Makes ready the index that frames like this will need first, where that is known.</summary>
    public void Prepare(int width, int height, ImageHints hints) => identifier.Prepare(width, height, hints);

    public StarFix Identify(Frame frame, Epoch? time, FrameClues? clues =
        null) => identifier.Identify(frame, time, clues ?? FrameClues.None);

    /// <summary>The attitude, and the planets too where the time and the observer's position are known.</summary>
    public FrameResult Survey(Epoch? time, StarFix? fix) =>
        NamedBodySurvey.Added(SurveyPlanets(time, fix), fix, time, settings, ephemeris);

    private FrameResult SurveyPlanets(Epoch? time, StarFix? fix)
    {
        if (fix?.Field is null || time is not { } epoch || settings.PositionKm is not { } positionKm)
        {
            return new(fix?.Field?.Attitude, []);
        }

        // With no velocity, aberration stays in both stars and planets, where it nearly cancels.
        bool isMotionKnown = settings.VelocityKmS is not null;
        MeasurementSettings measurement = settings.Measurement with
        {
            Aberration = settings.Measurement.Aberration && isMotionKnown,
            StellarAberration = settings.Measurement.StellarAberration && isMotionKnown,
        };
        var observer = StateEstimate.Round(epoch, new(positionKm, settings.VelocityKmS ?? Vec3.Zero), settings.SigmaPositionKm, 0);
        Ephemeris beacons = settings is { Preset.MeasuresDiscs: true, Beacons.Moons: true }
            ? CloseBodies.WithMoons(ephemeris, positionKm, epoch, fix.Field.Camera.PixelAngle)
            : ephemeris;
        var frontEnd = new FrameFrontEnd(new(beacons, Start: default, settings.Preset, settings.Beacons, measurement, settings.StarId));
        return frontEnd.About(new(epoch, fix), observer);
    }
}

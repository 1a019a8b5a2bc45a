using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>Solves photographs one by one, with no filter. Safe to share between threads.</summary>
internal sealed class PhotoSolver(SolveSettings settings, Ephemeris ephemeris, StageTimes times, IByteCache? cache = null)
{
    private readonly PhotoIdentifier identifier = new(settings, times, cache);

    /// <summary>Makes ready the index that frames like this will need first, where that is known.</summary>
    public void Prepare(int width, int height, ImageHints hints) => identifier.Prepare(width, height, hints);

    public StarFix Identify(Frame frame, Epoch? time, FrameClues? clues = null)
    {
        StarFix fix = identifier.Identify(frame, time, clues ?? FrameClues.None);
        bool seeksDiscs = settings.Body is not null || settings is { PositionKm: not null, PreciseSteps: not null };
        return seeksDiscs
            ? fix with { Discs = times.Measure(Stage.Detection, () => FrameDiscs.Of(new(frame), settings.Camera?.Saturation, fix.Field)) }
            : fix;
    }

    /// <summary>The attitude, and the planets too where the time and the observer's position are known.</summary>
    public NavigationStep Survey(Epoch? time, StarFix? fix) =>
        NamedBodySurvey.Added(SurveyPlanets(time, fix), fix, time, settings, ephemeris);

    private NavigationStep SurveyPlanets(Epoch? time, StarFix? fix)
    {
        if (fix?.Field is null || time is not { } epoch || settings.PositionKm is not { } positionKm)
        {
            return new(fix?.Field?.Attitude, [], null);
        }

        // With no velocity, aberration stays in both stars and planets, where it nearly cancels.
        bool isMotionKnown = settings.VelocityKmS is not null;
        MeasurementSettings measurement = settings.Measurement with
        {
            Aberration = settings.Measurement.Aberration && isMotionKnown,
            StellarAberration = settings.Measurement.StellarAberration && isMotionKnown,
        };
        var observer = StateEstimate.Round(epoch, new(positionKm, settings.VelocityKmS ?? Vec3.Zero), settings.SigmaPositionKm, 0);
        Ephemeris withMoons = CloseBodies.WithMoons(ephemeris, settings, epoch, fix.Field.Camera.PixelAngle);
        return new PlanetSurvey(withMoons, settings.Beacons, measurement, settings.PreciseSteps, settings.StarId).Run(fix, observer);
    }
}

using Vbn.Core;
using Vbn.Pipeline;

namespace Vbn.Simulation;

/// <summary>One flight of a formation about the Moon. Errors are recorded for spacecraft 1, and the others get a plot.</summary>
internal static class FormationFilterSample
{
    private const int MaxCheckpoints = 120;

    public static IEnumerable<SampleEvent> Fly(FormationFilterScenario scenario, SampleContext context)
    {
        (FormationSensors sensors, FirstGuessSettings guess) = (scenario.Sensors, scenario.FirstGuess);
        StateVector[] formation = scenario.Around(scenario.Orbit.State);
        ErrorSource errors = context.Key.Errors(RandomPurpose.InitialError);
        StateVector Error() => guess.Random || context.Key.IsErrorFree
            ? new(guess.SigmaKm * errors.NextVector(), guess.SigmaMS / 1000 * errors.NextVector())
            : new(guess.BiasKm * new Vec3(1, 1, 1), guess.BiasMS / 1000 * new Vec3(1, 1, 1));

        var navigator = new FormationTracker(
            sensors, scenario.Unscented, [.. formation.Select(craft => craft + Error())], guess.SigmaKm, guess.SigmaMS / 1000);
        var rig = new FormationRig(scenario.ClockDrift, 0, context.Key);
        DormandPrince integrator = FormationRig.NewIntegrator();
        int recordEvery = (scenario.Beats - 1) / MaxCheckpoints + 1;
        for (int count = 0; count <= scenario.Beats; count++)
        {
            (double lastS, double timeS) = (Math.Max(0, count - 1) * scenario.Radio.PeriodS, count * scenario.Radio.PeriodS);
            formation = context.Times.Measure(
                Stage.Truth, () => Array.ConvertAll(formation, craft => FormationRig.Moved(integrator, craft, lastS, timeS)));
            Beat beat = rig.Measure(sensors, timeS, formation);
            double nis = context.Times.Measure(Stage.Navigation, () => navigator.Process(beat));
            yield return double.IsFinite(nis) ? new MeasurementTaken(true, nis) : new(false);
            if (count > 0 && (scenario.Beats - count) % recordEvery != 0)
            {
                continue;
            }

            yield return new Checkpoint(timeS / Constants.SecondsPerDay, formation[0], [navigator.EstimateOf(0)]);
            foreach ((int craft, StateVector truth) in context.Key.IsErrorFree ? [] : formation.Index())
            {
                yield return new CurveScored(
                    CurvePlot.Members, $"spacecraft {craft + 1}", timeS / 3600,
                    (navigator.EstimateOf(craft).State - truth).PositionKm.Length);
            }

            if (count > 0 && !context.Key.IsErrorFree)
            {
                yield return new CurveScored(
                    CurvePlot.Clock, "", timeS / 3600, Constants.LightSpeedKmS * (rig.ClockAheadS(timeS) - navigator.ClockAheadS));
            }
        }
    }
}

using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Random;
using Vbn.Pipeline.Formation;
using Vbn.Pipeline.Timing;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Samples.Formation;

/// <summary>One flight of a formation about the Moon. Errors are recorded for spacecraft 1, and the others get a plot.</summary>
internal static class FormationFilterSample
{
    /// <summary>Enough for a smooth plot. A longer flight records every second beat, or third.</summary>
    private const int MaxCheckpoints = 120;

    public static IEnumerable<SampleEvent> Fly(FormationFilterScenario scenario, SampleContext context)
    {
        FormationSensors sensors = scenario.Sensors;
        StateVector[] formation = scenario.Around(scenario.Orbit.State);
        FormationTracker tracker = NewTracker(scenario, formation, context.Key);
        var rig = new FormationRig(scenario.ClockDrift, 0, context.Key);
        DormandPrince integrator = FormationRig.NewIntegrator();
        int recordEvery = (scenario.Beats - 1) / MaxCheckpoints + 1;
        for (int count = 0; count <= scenario.Beats; count++)
        {
            double lastS = Math.Max(0, count - 1) * scenario.Radio.PeriodS;
            double timeS = count * scenario.Radio.PeriodS;
            formation = context.Times.Measure(
                Stage.Truth, () => Array.ConvertAll(formation, craft => FormationRig.Moved(integrator, craft, lastS, timeS)));
            Beat beat = rig.Measure(sensors, timeS, formation);
            double nis = context.Times.Measure(Stage.Navigation, () => tracker.Process(beat));
            yield return double.IsFinite(nis) ? new MeasurementTaken(IsUsed: true, nis) : new(IsUsed: false);

            bool isRecorded = count == 0 || (scenario.Beats - count) % recordEvery == 0;
            if (!isRecorded)
            {
                continue;
            }

            yield return new Checkpoint(timeS / Constants.SecondsPerDay, formation[0], [tracker.EstimateOf(0)]);
            if (context.Key.IsErrorFree)
            {
                continue;
            }

            double hours = timeS / Constants.SecondsPerHour;
            foreach ((int craft, StateVector truth) in formation.Index())
            {
                double errorKm = context.PositionErrorKm(tracker.EstimateOf(craft), truth);
                yield return new CurveScored(CurvePlot.Members, $"spacecraft {craft + 1}", hours, errorKm);
            }

            if (count > 0)
            {
                double clockErrorKm = Constants.LightSpeedKmS * (rig.ClockAheadS(timeS) - tracker.ClockAheadS);
                yield return new CurveScored(CurvePlot.Clock, "", hours, clockErrorKm);
            }
        }
    }

    private static FormationTracker NewTracker(FormationFilterScenario scenario, StateVector[] formation, RandomKey key)
    {
        FirstGuessSettings guess = scenario.FirstGuess;
        double sigmaKmS = guess.SigmaMS / 1000;
        ErrorSource errors = key.Errors(RandomPurpose.InitialError);
        var eachAxis = new Vec3(1, 1, 1);

        // In a flight without errors the draws are zero, and the biases must be too.
        StateVector Error() => guess.Random || key.IsErrorFree
            ? new(guess.SigmaKm * errors.NextVector(), sigmaKmS * errors.NextVector())
            : new(guess.BiasKm * eachAxis, guess.BiasMS / 1000 * eachAxis);
        return new(scenario.Sensors, scenario.Unscented, [.. formation.Select(craft => craft + Error())], guess.SigmaKm, sigmaKmS);
    }
}

using System.Globalization;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Navigation.State;
using Vbn.Pipeline.Formation;
using Vbn.Pipeline.Timing;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Samples.Formation;

/// <summary>One transfer of a formation that holds its shape, with a fix at each point: Vasile et al. (2017), Figures 2 to 13.</summary>
internal static class FormationFixSample
{
    /// <summary>The grid of errors over which the last fix is solved again.</summary>
    private static readonly double[] ArrivalSigmasS = [1e-8, 1e-7, 1e-6, 1e-5], AngleSigmasRad = [1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2, 1e-1];

    public static IEnumerable<SampleEvent> Fly(FormationFixScenario scenario, SampleContext context)
    {
        TransferSettings transfer = scenario.Transfer;
        FormationSensors sensors = scenario.Sensors;
        DormandPrince integrator = FormationRig.NewIntegrator();
        (double departureS, StateVector first) = transfer.Departure();
        double timeS = departureS;

        void FlyOneBeat()
        {
            double nextS = timeS + scenario.Radio.PeriodS;
            first = FormationRig.Moved(integrator, first, timeS, nextS);
            timeS = nextS;
        }

        do
        {
            FlyOneBeat();
        }
        while ((first - EarthMoonSystem.Earth(timeS)).PositionKm.Length < transfer.FirstFixKm);

        var rig = new FormationRig(scenario.ClockDrift, clockSetS: timeS, context.Key);
        var heartbeat = new Heartbeat(scenario.Radio);
        int beatsPerFix = scenario.BeatsIn(transfer.FixIntervalS);
        for (int count = 0; ; count++)
        {
            Beat beat = rig.Measure(sensors, timeS, scenario.Around(first));
            heartbeat.Update(beat);

            // The transfer is timed to reach the Moon's place at time 0.
            bool isLast = (first - EarthMoonSystem.Moon(timeS)).PositionKm.Length < transfer.LastFixKm || timeS > 0;
            if (count % beatsPerFix == 0 || isLast)
            {
                StateEstimate? fix = context.Times.Measure(Stage.Navigation, () => FormationFix.Of(beat, sensors, heartbeat));
                yield return new MeasurementTaken(fix is not null);
                yield return new Checkpoint((timeS - departureS) / Constants.SecondsPerDay, first, [fix]);
            }

            if (isLast)
            {
                break;
            }

            FlyOneBeat();
        }

        foreach (SampleEvent scored in transfer.Sensitivity ? Sensitivity(scenario, timeS, first, context) : [])
        {
            yield return scored;
        }
    }

    /// <summary>Each point of the grid gets the same draws, scaled, and a clock that has just been set.</summary>
    private static IEnumerable<SampleEvent> Sensitivity(
        FormationFixScenario scenario, double timeS, StateVector first, SampleContext context)
    {
        foreach (double arrivalS in ArrivalSigmasS)
        {
            string series = $"timing {arrivalS.ToString("0e0", CultureInfo.InvariantCulture)} s";
            foreach (double angleRad in AngleSigmasRad)
            {
                FormationSensors sensors = scenario.Sensors with
                {
                    Radio = scenario.Radio with { ArrivalSigmaS = arrivalS },
                    Link = scenario.Link with { AngleSigmaRad = angleRad },
                };
                var rig = new FormationRig(scenario.ClockDrift, clockSetS: timeS, context.Key with { Frame = 1 });
                Beat beat = rig.Measure(sensors, timeS, scenario.Around(first));
                if (FormationFix.Of(beat, sensors, new(sensors.Radio)) is { } fix)
                {
                    yield return new CurveScored(CurvePlot.Sensitivity, series, angleRad, context.PositionErrorKm(fix, first));
                }
            }
        }
    }
}

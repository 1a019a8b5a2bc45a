using System.Globalization;
using Vbn.Core;
using Vbn.Navigation;
using Vbn.Pipeline;

namespace Vbn.Simulation;

/// <summary>One transfer of a formation that holds its shape, with a fix at each point: Vasile et al. (2017), Figures 2 to 13.</summary>
internal static class FormationFixSample
{
    private static readonly double[] ArrivalSigmasS = [1e-8, 1e-7, 1e-6, 1e-5], AngleSigmasRad = [1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 3e-2, 1e-1];

    public static IEnumerable<SampleEvent> Fly(FormationFixScenario scenario, SampleContext context)
    {
        (TransferSettings transfer, FormationSensors sensors) = (scenario.Transfer, scenario.Sensors);
        (double departureS, StateVector first) = transfer.Departure();
        DormandPrince integrator = FormationRig.NewIntegrator();
        var heartbeat = new Heartbeat(scenario.Radio);
        FormationRig? rig = null;
        int beatsPerFix = (int)(transfer.FixIntervalS / scenario.Radio.PeriodS + 1e-9), heard = 0;
        for (double timeS = departureS; ;)
        {
            first = FormationRig.Moved(integrator, first, timeS, timeS += scenario.Radio.PeriodS);
            if (rig is null && (first - EarthMoonSystem.Earth(timeS)).PositionKm.Length < transfer.FirstFixKm)
            {
                continue;
            }

            rig ??= new(scenario.ClockDrift, timeS, context.Key);
            Beat beat = rig.Measure(sensors, timeS, scenario.Around(first));
            heartbeat.Hear(beat);
            bool isLast = (first - EarthMoonSystem.Moon(timeS)).PositionKm.Length < transfer.LastFixKm || timeS > 0;
            if (heard++ % beatsPerFix == 0 || isLast)
            {
                StateEstimate? fix = context.Times.Measure(Stage.Navigation, () => FormationFix.Of(beat, sensors, heartbeat));
                yield return new MeasurementTaken(fix is not null);
                yield return new Checkpoint((timeS - departureS) / Constants.SecondsPerDay, first, [fix]);
            }

            if (isLast)
            {
                foreach (SampleEvent scored in transfer.Sensitivity ? Sensitivity(scenario, timeS, first, context.Key) : [])
                {
                    yield return scored;
                }

                yield break;
            }
        }
    }

    /// <summary>Each point of the grid gets the same draws, scaled, and a clock that has just been set.</summary>
    private static IEnumerable<SampleEvent> Sensitivity(FormationFixScenario scenario, double timeS, StateVector first, RandomKey key)
    {
        foreach ((double arrivalS, double angleRad) in ArrivalSigmasS.SelectMany(
            arrivalS => AngleSigmasRad.Select(angleRad => (arrivalS, angleRad))))
        {
            FormationSensors sensors = scenario.Sensors with
            {
                Radio = scenario.Radio with { ArrivalSigmaS = arrivalS },
                Link = scenario.Link with { AngleSigmaRad = angleRad },
            };
            Beat beat = new FormationRig(scenario.ClockDrift, timeS, key with { Frame = 1 })
                .Measure(sensors, timeS, scenario.Around(first));
            if (FormationFix.Of(beat, sensors, new(sensors.Radio)) is { } fix)
            {
                yield return new CurveScored(
                    CurvePlot.Sensitivity, $"timing {arrivalS.ToString("0e0", CultureInfo.InvariantCulture)} s", angleRad,
                    (key.IsErrorFree ? fix.SigmaIn(Rotation.Identity) : fix.State - first).PositionKm.Length);
            }
        }
    }
}

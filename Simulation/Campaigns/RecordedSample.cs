using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Dynamics;
using Vbn.Core.Settings;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Determination;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;
using Vbn.Render;
using Vbn.Simulation.Events;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Sensors;
using Vbn.Simulation.Statistics;
using Vbn.Simulation.Truth;

namespace Vbn.Simulation.Campaigns;

/// <summary>
/// One sample as the set that <c>render</c> would write. It keeps no pixels, but renders each frame again when that is read.
/// </summary>
internal sealed class RecordedSample(SampleContext context, CameraStore store)
{
    private readonly List<FrameProcessed> frames = [];
    private readonly List<Reading> rows = [];
    private Named<ManoeuvreSettings>? manoeuvres;
    private (Epoch Epoch, StateVector State) lastTruth;

    public void Observe(SampleEvent happened)
    {
        switch (happened)
        {
            case FrameProcessed frame:
                var poseAlone = new FrameTruth(frame.Truth.Pose, []);
                LongFrame? forStars = frame.LongFrame is { } taken ? taken with { Truth = poseAlone } : null;
                frames.Add(frame with { Cases = [], Truth = poseAlone, LongFrame = forStars });
                lastTruth = (frame.Truth.Pose.Epoch, frame.Truth.Pose.State);
                break;
            case RowProcessed row:
                rows.Add(row.Reading);
                lastTruth = (row.Truth.Epoch, row.Truth.FromSun);
                break;
            case CorrectionCommanded commanded:
                manoeuvres = commanded.Manoeuvres;
                break;
        }
    }

    /// <summary>Solves and judges the set as <c>navigate</c> does, and only then looks at the truth.</summary>
    public WholeArcResult Navigate(CruiseScenario scenario, CancellationToken cancellation)
    {
        if (frames.Count + rows.Count == 0)
        {
            return new(Verdict.Failed, null, IsMisleading: false, new Finding(Cause.FewSightings, "").CauseName);
        }

        FlightSettings given = scenario.SetSettings(context.Key.Sample);
        given = given with { Manoeuvres = manoeuvres ?? given.Manoeuvres };
        (CameraCheck cameras, List<FrameReading> identified) = Identify(scenario, given);
        IEnumerable<Reading> readings = Reading.Merged(identified, rows);
        InitialStateSettings start = scenario.InitialEstimate(context.Key);
        using OrbitDetermination orbit = context.Times.Measure(Stage.Navigation, () =>
            OrbitDetermination.Of(
                cameras.Settings, start, context.Ephemeris, readings, RecordStore.InMemory, cameras.Findings, cancellation));

        StateEstimate end = orbit.Health.Final.Orbit;
        StateVector truth = new TrueFlight(scenario, context.Ephemeris, context.Key).Coast(lastTruth.State, lastTruth.Epoch, end.Epoch);
        (Verdict verdict, IReadOnlyList<Finding> findings) = orbit.Assessment;
        bool isMisleading = verdict == Verdict.Good && !orbit.FinalProtection.Holds(end.State - truth);
        double days = end.Epoch.SecondsSince(scenario.Start) / Constants.SecondsPerDay;
        return new(verdict, ErrorPoint.Of(scenario, days, end, truth), isMisleading, findings.Count > 0 ? findings[0].CauseName : null);
    }

    private (CameraCheck Cameras, List<FrameReading> Frames) Identify(CruiseScenario scenario, FlightSettings given)
    {
        using var rig = new CameraRig([scenario], context, store);
        Dictionary<string, TrueCamera> cameras = scenario.Cameras.ToDictionary(camera => camera.Name);
        List<FrameProcessed> exposures = [.. frames.SelectMany(frame => frame.Exposures()).OrderBy(exposure => exposure.Label.Stamp)];
        Dictionary<int, FrameProcessed> byIndex = frames.ToDictionary(frame => frame.Index);
        Dictionary<string, FrameProcessed> lastRendered = [];

        // Valid until that camera's next frame.
        Frame PixelsOf(FrameProcessed exposure)
        {
            string name = exposure.Label.Camera;
            if (lastRendered.GetValueOrDefault(name)?.Index != exposure.Index)
            {
                lastRendered[name] = rig.Again(cameras[name], byIndex[exposure.Index]);
            }

            return lastRendered[name].Exposures().First(again => again.Label.Stamp == exposure.Label.Stamp).Frame;
        }

        List<CalibrationFrame> SampleOf(string name, CameraSettings camera) =>
        [
            .. Spread.Evenly(exposures.FindAll(exposure => exposure.Label.Camera == name), SelfCalibration.Frames)
                .Select(exposure => new CalibrationFrame(PixelsOf(exposure).Copy(), exposure.Label.Stamp, FrameClues.None)
                {
                    Supplied = exposure.Label.Supplied,
                }),
        ];

        StarIndexes indexes = store.IndexesAt(scenario.Start);
        var check = CameraCheck.Of(given, SampleOf, indexes, context.Times);
        var trackers = new CameraTrackers(check.Settings, check.Settings == given ? indexes : new(scenario.Start), context.Times)
        {
            Own = context.Own,
        };
        (FrameLabel, FrameReading) Read(FrameProcessed exposure)
        {
            FrameLabel label = exposure.Label;
            FrameCompanions alone = exposure.Companions with { LongExposure = null, ExposureMs = label.ExposureMs };
            StarFix fix = trackers.Next(label.Camera, PixelsOf(exposure), label.Stamp, alone);
            return (label, new(label.Stamp, fix) { Instrument = label.Camera });
        }

        return (check, [.. PairedExposures.Joined(exposures.Select(Read)).Select(joined => joined.Frame)]);
    }
}

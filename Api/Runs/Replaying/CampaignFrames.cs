using System.Globalization;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Outcomes;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Sensors;
using Vbn.Simulation.Statistics;

namespace Vbn.Api.Runs.Replaying;

/// <summary>
/// The frames of a stored campaign. Each is recalled from its sample's log. Where there is none, or the frame comes out otherwise than
/// it says, the sample is flown again up to that frame.
/// </summary>
internal sealed class CampaignFrames(StoredRun run, Simulator simulator) : IFrameSource
{
    /// <summary>The rounding of a logged orbit moves a prediction by less than this, or than this share of its ellipse.</summary>
    private const double SamePredictionPx = 0.5, SamePredictionShare = 0.02;

    private readonly Func<int, SampleResult?> sampleOf = run.SamplesByNumber();
    private readonly Campaign campaign = simulator.Campaign;

    public RunRows Rows => SavedFrames.Of(campaign, run.Samples.Read());

    public InspectedFrame Open(FrameAddress address)
    {
        (int caseIndex, int sample, int index) = address;
        CruiseScenario scenario = Require(address);
        if (sampleOf(sample) is { } saved && simulator.RecallOf(caseIndex, sample).AsScored(saved.Cases, index) is { } recalled)
        {
            return Inspected(address, recalled.Frame, recalled.Account, []);
        }

        FrameProcessed frame = simulator.Frames(caseIndex, sample).ElementAtOrDefault(index) ?? throw NoSuchFrame(address, scenario);

        // The check may fly the sample again, which reuses the frame's pixels.
        FrameAccount account = FrameJudge.Account(frame, frame.Cases[0]);
        frame = frame with { Frame = frame.Frame.Copy() };
        return Inspected(
            address, frame, account, FrameCheck.Warning(run, simulator, caseIndex, sample, frame) is { } warning ? [warning] : []);
    }

    public SolvingSettings SettingsOf(FrameAddress address) => SolvingSettings.Of(Require(address).Flight, CameraOf(address));

    public InspectedFrame Retry(FrameAddress address, SolvingSettings settings)
    {
        (int caseIndex, int sample, int index) = address;
        CruiseScenario scenario = Require(address);
        IReadOnlyList<CaseResult?> logs = sampleOf(sample) is { } saved && saved.Cases[caseIndex].FrameLog is not null
            ? saved.Cases
            : simulator.LogThrough(caseIndex, sample, index);

        // Another index would stay in the simulator for good.
        Simulator solver = settings.StarId == scenario.Flight.StarId ? simulator : new(campaign) { Own = simulator.Own };
        FrameRecall recall = solver.RecallOf(caseIndex, sample);
        RecalledFrame frame = recall.Solved(logs, index, settings.Over(scenario.Flight, CameraOf(address)))
            ?? throw NoSuchFrame(address, scenario);
        bool IsMoved(BeaconAccount beacon) => (beacon.Ellipse?.Centre - frame.Logged.Row.Of(beacon.Body)?.Ellipse?.Centre)?.Length
            > SamePredictionPx + SamePredictionShare * beacon.Ellipse?.SemiMajorPx;
        string[] warnings =
        [
            .. frame.Account.Beacons.Where(IsMoved).Select(beacon => $"{beacon.Body} is predicted in another place than in the run. "
                + "A trial has the filter's orbit from before the frame, and not its corrections to the camera and the clock."),
        ];
        return Inspected(address, frame.Frame, frame.Account, warnings);
    }

    public void Dispose()
    {
        // It holds no file open.
    }

    private string CameraOf(FrameAddress address)
    {
        IReadOnlyList<TrueCamera> cameras = Require(address).Cameras;
        return cameras[address.Frame % cameras.Count].Name;
    }

    private CruiseScenario Require(FrameAddress address)
    {
        if (run.Manifest.OwnStages is null != simulator.Own.Name is null)
        {
            throw new InputException(simulator.Own.Name is null
                ? $"{run.Folder}: this campaign flew with {run.Manifest.OwnStages}. To fly a frame again, name that with --detector."
                : $"{run.Folder}: this campaign flew with the built-in detector. Leave out --detector.");
        }

        if (campaign.Cases[address.Case].Scenario is not CruiseScenario scenario || !campaign.HasFrames)
        {
            throw new InputException(campaign.IsCovarianceOnly
                ? $"{run.Folder}: a covariance analysis has no frames to draw. Run one sample without --covariance-only to see them."
                : $"{run.Folder}: this campaign has no frames to draw. Leave out --sample to list its rejected sightings.");
        }

        bool isInRange =
            address is { Sample: >= 0, Frame: >= 0 } && address.Sample < scenario.Samples && address.Frame < scenario.FramesPerSample;
        return isInRange ? scenario : throw NoSuchFrame(address, scenario);
    }

    private InputException NoSuchFrame(FrameAddress address, CruiseScenario scenario) => new(
        $"{run.Folder}: there is no frame {address.Frame} of sample {address.Sample}. Samples run from 0 to {scenario.Samples - 1}, "
        + $"and frames from 0 to at most {scenario.FramesPerSample - 1}.");

    private InspectedFrame Inspected(FrameAddress address, FrameProcessed frame, FrameAccount account, string[] warnings)
    {
        (string name, IScenario scenario) = campaign.Cases[address.Case];
        string title = $"{scenario.Name}, case {name}, sample {address.Sample}, frame {address.Frame}: "
            + $"{CultureInfo.InvariantCulture.TextInfo.ToTitleCase(frame.Target.Name)} at {IsoTime.Format(frame.Truth.Pose.Epoch)}";
        title += scenario is CruiseScenario { Cameras.Count: > 1 } ? $", by the camera '{frame.Label.Camera}'" : "";
        string stem = InspectFiles.StemOfFrame(campaign.Cases.Count > 1 ? name : null, address.Sample, address.Frame);
        return new(title, stem, frame.Frame, account, warnings);
    }
}

using System.Globalization;
using Vbn.Api.Inputs;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Time;
using Vbn.Pipeline.Stars;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;

namespace Vbn.Api.Runs.Replaying;

/// <summary>A stored campaign: what its journal holds, and any of its frames, flown again.</summary>
internal sealed class CampaignReplay(StoredRun run, Ephemeris planets)
{
    public Campaign Campaign { get; } = ScenarioFile.LoadFlown(run.VerifiedSettingsPath(), planets);

    /// <param name="caseName">Null for all the cases.</param>
    public IEnumerable<RunFailure> Failures(string? caseName = null)
    {
        int caseIndex = ScenarioFile.CaseIndex(Campaign, caseName);
        return from result in run.Samples.Read()
               from ofCase in result.Cases.Index()
               where caseName is null || ofCase.Index == caseIndex
               let name = Campaign.Cases[ofCase.Index].Name
               from failure in ofCase.Item.Failures
               select new RunFailure(failure.Fault) { Case = name, Sample = result.Sample, Frame = failure.Frame };
    }

    /// <param name="caseName">Null for the first case.</param>
    /// <param name="own">Those that the campaign flew with. A folder never says what to run.</param>
    public InspectedFrame Inspect(string? caseName, int sample, int frameIndex, OwnStages own)
    {
        if (run.Manifest.OwnStages is null != own.Name is null)
        {
            throw new InputException(own.Name is null
                ? $"{run.Folder}: this campaign flew with {run.Manifest.OwnStages}. To fly a frame again, name that with --detector."
                : $"{run.Folder}: this campaign flew with the built-in detector. Leave out --detector.");
        }

        var simulator = new Simulator(Campaign) { Own = own };
        int caseIndex = ScenarioFile.CaseIndex(Campaign, caseName);
        if (Campaign.Cases[caseIndex] is not (string name, CruiseScenario scenario) || !Campaign.HasFrames)
        {
            throw new InputException(
                $"{run.Folder}: this campaign has no frames to draw. Leave out --sample to list its rejected sightings.");
        }

        bool isInRange = sample < scenario.Samples && frameIndex < scenario.FramesPerSample;
        FrameProcessed? frame = isInRange ? simulator.Frames(caseIndex, sample).ElementAtOrDefault(frameIndex) : null;
        if (frame is null)
        {
            throw new InputException(
                $"{run.Folder}: there is no frame {frameIndex} of sample {sample}. Samples run from 0 to {scenario.Samples - 1}, "
                + $"and frames from 0 to at most {scenario.FramesPerSample - 1}.");
        }

        string title = $"{scenario.Name}, case {name}, sample {sample}, frame {frameIndex}: "
            + $"{CultureInfo.InvariantCulture.TextInfo.ToTitleCase(frame.Target.Name)} at {IsoTime.Format(frame.Truth.Pose.Epoch)}";
        string stem = InspectFiles.StemOfFrame(Campaign.Cases.Count > 1 ? name : null, sample, frameIndex);

        // The check may fly the sample again, which reuses the frame's pixels.
        frame = frame with { Frame = frame.Frame.Copy() };
        string[] warnings = FrameCheck.Warning(run, simulator, caseIndex, sample, frame) is { } warning ? [warning] : [];
        return new(title, stem, frame.Frame, FrameJudge.Account(frame, frame.Cases[0]), warnings);
    }
}

using Vbn.Api.Inputs;
using Vbn.Api.Runs.Storing;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Files;
using Vbn.Pipeline.Stars;
using Vbn.Simulation.Scenarios;

namespace Vbn.Api.Runs.Replaying;

/// <summary>A stored campaign: what its journal holds, and any of its frames, made again.</summary>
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

    /// <param name="own">Those that the campaign flew with. A folder never says what to run.</param>
    public CampaignFrames Frames(OwnStages own) => new(run, new(Campaign, DiskCache.Usual) { Own = own });
}

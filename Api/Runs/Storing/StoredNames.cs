using Vbn.Core.Camera;
using Vbn.ImageProcessing;
using Vbn.Navigation.Checks;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;
using Vbn.Pipeline.Timing;
using Vbn.Simulation.Events;

namespace Vbn.Api.Runs.Storing;

/// <summary>The word that run folders hold for each member of an enum. A new member needs a row here, and no word may change.</summary>
internal static class StoredNames
{
    public static NameTable<RunKind> Commands { get; } = new()
    {
        [RunKind.Run] = "run",
        [RunKind.Render] = "render",
        [RunKind.Solve] = "solve",
        [RunKind.Navigate] = "navigate",
        [RunKind.Calibrate] = "calibrate",
        [RunKind.NavigateDirections] = "navigate_directions",
        [RunKind.Score] = "score",
    };

    public static NameTable<Verdict> Verdicts { get; } = new()
    {
        [Verdict.Good] = "good",
        [Verdict.Suspect] = "suspect",
        [Verdict.Failed] = "failed",
    };

    public static NameTable<Stage> Stages { get; } = new()
    {
        [Stage.Truth] = "truth",
        [Stage.Render] = "render",
        [Stage.ReadImage] = "read_image",
        [Stage.Detection] = "detection",
        [Stage.StarId] = "star_id",
        [Stage.Refinement] = "refinement",
        [Stage.Navigation] = "navigation",
        [Stage.Report] = "report",
    };

    public static NameTable<ThresholdKind> Thresholds { get; } = new()
    {
        [ThresholdKind.Niblack] = "niblack",
        [ThresholdKind.Raised] = "raised",
        [ThresholdKind.Local] = "local",
        [ThresholdKind.Levelled] = "levelled",
        [ThresholdKind.Sliding] = "sliding",
        [ThresholdKind.Deep] = "deep",
        [ThresholdKind.Cleaned] = "cleaned",
        [ThresholdKind.Broad] = "broad",
        [ThresholdKind.Own] = "own",
    };

    public static NameTable<LensModel> LensModels { get; } = new()
    {
        [LensModel.Pinhole] = "pinhole",
        [LensModel.Fisheye] = "fisheye",
    };

    public static NameTable<AttitudeOutcome> Outcomes { get; } = new()
    {
        [AttitudeOutcome.Tracked] = "tracked",
        [AttitudeOutcome.LostInSpace] = "lost_in_space",
        [AttitudeOutcome.Supplied] = "supplied",
        [AttitudeOutcome.TooFewStars] = "too_few_stars",
        [AttitudeOutcome.NoMatch] = "no_match",
        [AttitudeOutcome.DetectorFailed] = "detector_failed",
    };

    public static NameTable<FailureCause> Causes { get; } = new()
    {
        [FailureCause.Unreadable] = "unreadable",
        [FailureCause.TooFewStars] = "too_few_stars",
        [FailureCause.NoMatch] = "no_match",
        [FailureCause.WrongAttitude] = "wrong_attitude",
        [FailureCause.BeaconMissed] = "beacon_missed",
        [FailureCause.BeaconRejected] = "beacon_rejected",
        [FailureCause.BeaconWrong] = "beacon_wrong",
        [FailureCause.DetectorFailed] = "detector_failed",
    };

    public static NameTable<BeaconStatus> Statuses { get; } = new()
    {
        [BeaconStatus.Ok] = "ok",
        [BeaconStatus.Missed] = "missed",
        [BeaconStatus.Rejected] = "rejected",
    };

    public static NameTable<CurvePlot> Plots { get; } = new()
    {
        [CurvePlot.Convergence] = "convergence",
        [CurvePlot.Triangulation] = "triangulation",
        [CurvePlot.Members] = "members",
        [CurvePlot.Clock] = "clock",
        [CurvePlot.Sensitivity] = "sensitivity",
    };
}

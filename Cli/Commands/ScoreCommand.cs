using System.CommandLine;
using System.Diagnostics;
using Vbn.Api.Detectors;
using Vbn.Api.Inputs;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Runs.Writing;
using Vbn.Api.Scoring;
using Vbn.Api.Sets;
using Vbn.Cli.Output;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;
using Vbn.Reports;
using Vbn.Reports.Scoring;
using Vbn.Simulation.Scoring;

namespace Vbn.Cli.Commands;

internal sealed class ScoreCommand : VbnCommand
{
    private const double MaxMatchPx = 100;

    private readonly Argument<string> setArgument;
    private readonly Option<string?> attitudesOption, profileOption, matchOption;
    private readonly DetectorOptions detectorOptions;
    private readonly Func<ParseResult, Overrides> overridesOf;
    private readonly Func<ParseResult, int> threadsOf;
    private readonly Func<ParseResult, string[]> kernelsOf;
    private readonly Func<ParseResult, Destination> destinationOf;

    public ScoreCommand(Terminal terminal)
        : base("score", "Judges your centroids or attitudes against a rendered set's truth, beside both built-in profiles.",
            "out/set --centroids mine.csv --out out/score", terminal)
    {
        setArgument = AddArgument<string>("SET", "A folder that vbn render wrote.", ArgumentArity.ExactlyOne);
        detectorOptions = new(this, takesTable: true);
        attitudesOption = AddOption<string?>(
            "--attitudes", "FILE", "Your own attitudes: a CSV of file and qw, qx, qy, qz, or ra_deg, dec_deg, up_pa_deg. [default: none]");
        profileOption = AddOption<string?>("--profile", "paper|precise", "The stages that follow yours. [default: that of the set]");
        matchOption =
            AddOption<string?>("--match-px", "PX", $"How far from an object its centroid may lie. [default: {SetScorer.UsualMatchPx}]");
        overridesOf = AddOverrides();
        threadsOf = AddThreads();
        kernelsOf = AddKernels();
        destinationOf = AddDestination();
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        var clock = Stopwatch.StartNew();
        var set = NavigationSet.Open(parsed.GetRequiredValue(setArgument));
        if (set.Frames.Count == 0)
        {
            throw new InputException(
                $"{parsed.GetValue(setArgument)}: there are no frames to score. Give a folder of images from vbn render.");
        }

        var kernels = new Kernels(kernelsOf(parsed));
        NavigationJob JobOf(string? profile) =>
            new(set, set.ReadSettings(null, overridesOf(parsed).WithText("profile", profile, profileOption.Name)), kernels.Ephemeris);
        NavigationJob usersJob = JobOf(parsed.GetValue(profileOption));
        var scorer = new SetScorer(set.Folder, usersJob.Images)
        {
            MatchPx = NumberOption.Positive(parsed, matchOption, MaxMatchPx) ?? SetScorer.UsualMatchPx,
        };
        using ProgramDetector? program = detectorOptions.ProgramOf(parsed);
        OwnStages own = detectorOptions.StagesOf(parsed, program, usersJob.Images, Terminal.Warn);

        var times = new StageTimes();
        var loader = new BatchLoader(usersJob.Images, default);
        SettledCameras CamerasOf(NavigationJob job) => new SetCamera(job, loader.Load, times, Terminal.Warn).Settle(Overrides.None.Root);
        SettledCameras usersCameras = CamerasOf(usersJob);
        FlightSettings settings = usersCameras.Check.Settings;
        List<Contestant> contestants = [.. Yours(parsed, usersJob, usersCameras, own, times)];
        foreach (string profile in Enum.GetValues<Profile>().Select(one => StoredJson.Name(one)).Order(StringComparer.Ordinal))
        {
            NavigationJob job = JobOf(profile);
            SettledCameras cameras = job.Settings.Profile == settings.Profile ? usersCameras : CamerasOf(job);
            contestants.Add(new(new(profile) { Detection = new() }, job, cameras, OwnStages.None, times));
        }

        string[] tables =
            [.. scorer.TruthFiles, .. new[] { detectorOptions.TableOf(parsed), parsed.GetValue(attitudesOption) }.OfType<string>()];
        using OutputFolder output = RunClaim.ForScore(destinationOf(parsed), settings, tables, kernels, own);
        int threads = threadsOf(parsed);
        Terminal.WithProgress(usersJob.Images.Count, () => times.Frames, () =>
            scorer.Score(contestants, record => loader.Load(record, settings.CalibrationOf(record.Camera)), threads, times));

        CaseScore[] cases = [.. contestants.Select(one => one.Score)];
        ScoreFiles.Write(output.Files, cases);
        var report = new ScoreReport($"Scores on {set.Name}", cases, Describe(parsed, settings.Profile, program), scorer.MatchPx);
        output.Files.Write(StoredRun.ReportFile, times.Measure(Stage.Report, report.Html));
        Timing.Of(clock.Elapsed, threads, times).Save(output.Files, didWork: true);
        return Conclude(cases, output.Run);
    }

    /// <summary>The user's case, if they brought anything.</summary>
    private IEnumerable<Contestant> Yours(ParseResult parsed, NavigationJob job, SettledCameras cameras, OwnStages own, StageTimes times)
    {
        string? path = parsed.GetValue(attitudesOption);
        if (own.Detector is null && path is null)
        {
            yield break;
        }

        Dictionary<string, CameraModel> lenses =
            cameras.Check.Settings.Cameras.ToDictionary(one => one.Name, one => one.Settings.Camera.ToModel());
        yield return new(new("yours") { Detection = own.Detector is null ? null : new() }, job, cameras, own, times)
        {
            Attitudes = path is null
                ? null
                : AttitudeTables.Own(path, job.Images.ToDictionary(one => one.File, one => lenses[one.Camera]), Terminal.Warn),
        };
    }

    private string Describe(ParseResult parsed, Profile profile, ProgramDetector? program)
    {
        string?[] given =
        [
            detectorOptions.TableOf(parsed) is { } table ? $"the centroids of {Path.GetFileName(table)}" : null,
            program is null ? null : $"the detector \"{program.Command}\"",
            parsed.GetValue(attitudesOption) is { } attitudes ? $"the attitudes of {Path.GetFileName(attitudes)}" : null,
        ];
        string parts = string.Join(" and ", given.OfType<string>());
        return parts == ""
            ? "The two built-in profiles. Give --centroids, --detector or --attitudes to see yours beside them."
            : $"The case yours has {parts}. Its other stages are those of the {StoredJson.Name(profile)} profile.";
    }

    private ExitCode Conclude(CaseScore[] cases, StoredRun run)
    {
        Terminal.Show(ScoreMeasure.Table(cases));
        if (cases[0].Frames.FindAll(frame => frame.Reason != "") is [var first, ..] failed)
        {
            Terminal.Warn(
                $"{cases[0].Name} has no attitude for {Words.Count(failed.Count, "frame")}. {first.File}: {first.Reason.TrimEnd('.')}.");
        }

        Terminal.Say($"Report: {run.PathOf(StoredRun.ReportFile)}");
        return cases.Any(one => one.Solved > 0) ? ExitCode.Done : ExitCode.NothingSolved;
    }
}

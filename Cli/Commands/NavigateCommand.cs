using System.CommandLine;
using Vbn.Api.Detectors;
using Vbn.Api.Inputs;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Sets;
using Vbn.Cli.Navigate;
using Vbn.Cli.Output;
using Vbn.Core;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Directions;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Cli.Commands;

internal sealed class NavigateCommand : VbnCommand
{
    private readonly Argument<string> setArgument;
    private readonly Option<string?> profileOption, settingsOption, fovOption, centreOption, truthOption, truthToleranceOption;
    private readonly Option<int?> truthIdOption;
    private readonly Option<bool> strictOption;
    private readonly DetectorOptions detectorOptions;
    private readonly Func<ParseResult, Overrides> overridesOf;
    private readonly Func<ParseResult, (string? Dark, string? Mask)> correctionsOf;
    private readonly Func<ParseResult, int> threadsOf;
    private readonly Func<ParseResult, string[]> kernelsOf;
    private readonly Func<ParseResult, Destination> destinationOf;

    public NavigateCommand(Terminal terminal)
        : base("navigate", "Finds the orbit from images, measured directions or both, and says whether it can be trusted.",
            "out/set --out out/orbit", terminal)
    {
        setArgument = AddArgument<string>(
            "SET",
            "A folder of images, with frames.csv, directions.csv and set.toml if it has them; or a CSV of time, body, ra_deg and dec_deg.",
            ArgumentArity.ExactlyOne);
        settingsOption = AddOption<string?>("--settings", "FILE", "The settings. [default: set.toml in the folder, or beside the CSV]");
        fovOption = AddOption<string?>(
            "--fov", "DEG",
            "Without [camera]: roughly the degrees from the left edge to the right. The stars give the rest. [default: search]");
        centreOption = AddOption<string?>("--centre", "BODY", "The body that the states are written about. [default: sun]");
        truthOption = AddOption<string?>(
            "--truth", "FILE", "A table of states, an OEM or a kernel, to show the true error beside the claim. [default: none]");
        truthIdOption = AddOption<int?>("--truth-id", "N", "The spacecraft's NAIF number in that kernel. [default: its only spacecraft]");
        truthToleranceOption = AddOption<string?>(
            "--truth-tolerance-km", "KM",
            $"A table of the truth must interpolate this well. [default: {TrajectorySettings.UsualInterpolationErrorKm}]");
        strictOption = AddOption<bool>("--strict", "", "Exits with 3 for a suspect verdict too, and not only for a failed one.");
        profileOption = AddProfile();
        detectorOptions = new(this, takesTable: true);
        correctionsOf = AddCorrections();
        overridesOf = AddOverrides();
        threadsOf = AddThreads();
        kernelsOf = AddKernels();
        destinationOf = AddDestination();
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        var set = NavigationSet.Open(parsed.GetRequiredValue(setArgument));
        if (set.Frames.Count == 0
            && (parsed.GetValue(fovOption) is not null || correctionsOf(parsed) != default || detectorOptions.IsGiven(parsed)))
        {
            throw new InputException(
                $"{set.PathOfTable(DirectionInstrument.UsualName)}: --fov, --dark and --mask are for images, as are --centroids and "
                + "--detector, and these are directions. Leave them out.");
        }

        var kernels = new Kernels(kernelsOf(parsed));
        var job = new NavigationJob(set, Settings(parsed, set), kernels.Ephemeris);
        set.Warnings.ToList().ForEach(Terminal.Warn);
        using ProgramDetector? program = detectorOptions.ProgramOf(parsed);
        var run = new NavigationRun(job, PresentationOf(parsed, job), kernels, Terminal)
        {
            Own = detectorOptions.StagesOf(parsed, program, job.Images, Terminal.Warn),
            Destination = destinationOf(parsed),
            Threads = threadsOf(parsed),
            Corrections = correctionsOf(parsed),
            FieldOfView = Overrides.None.With("fov_deg", parsed.GetValue(fovOption), "--fov").Root,
        };
        return run.Execute();
    }

    private Presentation PresentationOf(ParseResult parsed, NavigationJob job)
    {
        const string Option = "--centre";
        Body centre = InputException.Parse(parsed.GetValue(centreOption) ?? Body.Sun.Name, job.Ephemeris.BodyNamed, Option);
        InputException.At(Option, () => job.Ephemeris.Heliocentric(centre, job.Start));
        InputException.At(Option, () => job.Ephemeris.Heliocentric(centre, job.End));
        return new($"Orbit from {job.Set.Name}", centre, TruthOf(parsed, job), parsed.GetValue(strictOption));
    }

    private TruthFile? TruthOf(ParseResult parsed, NavigationJob job)
    {
        if (parsed.GetValue(truthOption) is not { } path)
        {
            return null;
        }

        TomlNode table = Overrides.None.WithText("file", path, truthOption.Name)
            .With("max_interpolation_error_km", parsed.GetValue(truthToleranceOption), truthToleranceOption.Name).Root;
        double toleranceKm = SettingsReader.Read<TrajectorySettings>(table).MaxInterpolationErrorKm;
        var truth = new TruthFile(path, parsed.GetValue(truthIdOption), toleranceKm, job.Ephemeris);
        truth.RequireFineRows(job.Rows.Select(row => row.Epoch).Concat(job.Images.Select(image => image.Time).OfType<Epoch>()));
        return truth;
    }

    private TomlNode Settings(ParseResult parsed, NavigationSet set)
    {
        string? path = parsed.GetValue(settingsOption);
        if (path is null && !File.Exists(set.UsualSettingsPath))
        {
            Terminal.Say($"There is no {set.UsualSettingsPath}, so the settings are the defaults.");
        }

        return set.ReadSettings(path, overridesOf(parsed).WithText("profile", parsed.GetValue(profileOption), "--profile"));
    }
}

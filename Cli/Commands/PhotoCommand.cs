using System.CommandLine;
using Vbn.Api.Detectors;
using Vbn.Api.Inputs;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Runs.Writing;
using Vbn.Api.Sets;
using Vbn.Cli.Batches;
using Vbn.Cli.Output;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Files;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Sets;
using Vbn.Reports.Batches;

namespace Vbn.Cli.Commands;

/// <summary>A command that solves unrelated photographs.</summary>
internal abstract class PhotoCommand : VbnCommand
{
    private readonly Argument<string[]> imagesArgument;
    private readonly Option<string?> fovOption, nearOption, timeOption, profileOption;
    private readonly Func<ParseResult, (string? Dark, string? Mask)> correctionsOf;
    private readonly DetectorOptions detectorOptions;
    private readonly Func<ParseResult, Overrides> overridesOf;
    private readonly Func<ParseResult, int> threadsOf;
    private readonly Func<ParseResult, Destination> destinationOf;

    protected PhotoCommand(string name, string description, string example, Terminal terminal)
        : base(name, description, example, terminal)
    {
        imagesArgument = AddArgument<string[]>("IMAGES_OR_FOLDERS", "Images, or folders of them.", ArgumentArity.OneOrMore);
        fovOption = AddOption<string?>(
            "--fov", "DEG", "Degrees from the left edge to the right, within 10%. [default: the header's, then search 3 to 100]");
        nearOption = AddOption<string?>(
            "--near", "RA,DEC[,RADIUS]",
            "Roughly where a narrow camera points, in degrees; the radius is 1 unless given. [default: the header's pointing]");
        timeOption = AddOption<string?>(
            "--time", "T", "Mid-exposure, ISO 8601; UTC unless followed by TDB, TT or TAI. [default: from the image's header]");
        profileOption = AddProfile();
        detectorOptions = new(this, takesTable: true);
        (correctionsOf, overridesOf, threadsOf, destinationOf) = (AddCorrections(), AddOverrides(), AddThreads(), AddDestination());
    }

    protected Overrides OverridesOf(ParseResult parsed) =>
        WithNear(overridesOf(parsed), parsed.GetValue(nearOption))
            .With("fov_deg", parsed.GetValue(fovOption), "--fov").WithText("time", parsed.GetValue(timeOption), "--time")
            .WithText("profile", parsed.GetValue(profileOption), "--profile");

    protected ExitCode Solve(
        ParseResult parsed, string title, TomlNode file, Kernels kernels,
        Func<IEnumerable<ProcessedImage>, CalibrationResults?>? calibrate = null)
    {
        SolveSettings settings = SettingsReader.Read<SolveSettings>(ShapeInput.Expanded(StarsInput.Expanded(file, null), null));
        Ephemeris ephemeris = AsteroidInput.AddTo(PlanetsInput.Beneath(kernels.Ephemeris, file), settings.Asteroids, file);
        NamedBodySurvey.Require(settings, ephemeris);
        RequireEphemeris(settings.Time, "--time");
        var paths = ImagePaths.Find(parsed.GetRequiredValue(imagesArgument));
        IEnumerable<string> unused = UnusedSettings.OfCamera(settings.Preset, settings.Measurement, settings.Precise);
        foreach (string warning in paths.Warnings().Concat(unused))
        {
            Terminal.Warn(warning);
        }

        // A faulty catalogue is refused before the folder is touched.
        _ = settings.StarId.Catalog?.Stars;
        List<ImageRecord> images = [.. paths.Images.Select(path => new ImageRecord(path, Path.GetFullPath(path), settings.Time))];
        int threads = threadsOf(parsed);
        using ProgramDetector? program = detectorOptions.ProgramOf(parsed);
        var batch = new BatchIdentification(images, correctionsOf(parsed), kernels, threads)
        {
            Own = detectorOptions.StagesOf(parsed, program, images, Terminal.Warn),
            WithProgress = Terminal.WithProgress,
        };
        var run = new BatchRun(batch, kernels.Ephemeris, threads, Terminal) { Calibrate = calibrate };
        var solver = new PhotoSolver(settings, ephemeris, batch.Times, DiskCache.Usual, batch.Own);
        if (threads > 1)
        {
            WarmUp.ForPhotographs(solver, images[0]);
        }

        return run.Execute(destinationOf(parsed), title, settings, progress => settings.Camera is null
            ? SharedLens.Identify(progress.Saved, progress.Left, threads, Identify)
            : OrderedParallel.Map(progress.Left, threads, listed => Identify(listed, null)));

        ImageRecord Identify(ImageRecord listed, CameraModel? likelyLens)
        {
            LoadedRecord loaded = batch.Load(listed, settings.Camera);
            (ImageRecord record, Frame? image) = loaded;
            RequireEphemeris(record.Time, record.File);
            if (image is null)
            {
                return record;
            }

            record = record.With(solver.Identify(image, record.Time, loaded.Clues with { LikelyLens = likelyLens }), image);
            FramePool.Return(image);
            return record;
        }

        void RequireEphemeris(Epoch? time, string place)
        {
            if (settings.PositionKm is not null && time is { } known)
            {
                ephemeris.RequireBeacons(known, place);
            }
        }
    }

    private static Overrides WithNear(Overrides overrides, string? near)
    {
        const string Option = "--near";
        if (near is null)
        {
            return overrides;
        }

        string[] parts = near.Split(',', StringSplitOptions.TrimEntries);
        if (parts.Length is not (2 or 3) || parts.Contains(""))
        {
            throw new InputException($"{Option}: '{near}' is not RA,DEC or RA,DEC,RADIUS. Write it in degrees, like {Option} 217.3,-62.7.");
        }

        return overrides.With("near_ra_deg", parts[0], Option).With("near_dec_deg", parts[1], Option)
            .With("near_radius_deg", parts.ElementAtOrDefault(2), Option);
    }
}

using System.CommandLine;
using Vbn.Api;
using Vbn.Core;
using Vbn.Formats;
using Vbn.Pipeline;
using Vbn.Reports;

namespace Vbn.Cli;

/// <summary>A command that solves unrelated photographs.</summary>
internal abstract class PhotoCommand : VbnCommand
{
    private readonly Argument<string[]> imagesArgument;
    private readonly Option<string?> fovOption, timeOption, profileOption;
    private readonly Func<ParseResult, (string? Dark, string? Mask)> correctionsOf;
    private readonly Func<ParseResult, Overrides> overridesOf;
    private readonly Func<ParseResult, int> threadsOf;
    private readonly Func<ParseResult, Destination> destinationOf;

    protected PhotoCommand(string name, string description, string example, Terminal terminal)
        : base(name, description, example, terminal)
    {
        imagesArgument = AddArgument<string[]>("IMAGES_OR_FOLDERS", "Images, or folders of them.", ArgumentArity.OneOrMore);
        fovOption = AddOption<string?>("--fov", "DEG", "Degrees from the left edge to the right, within 10%. [default: search 5 to 50]");
        timeOption = AddOption<string?>(
            "--time", "T", "Mid-exposure, ISO 8601; UTC unless followed by TDB, TT or TAI. [default: from a FITS header]");
        profileOption = AddProfile();
        (correctionsOf, overridesOf, threadsOf, destinationOf) = (AddCorrections(), AddOverrides(), AddThreads(), AddDestination());
    }

    protected Overrides OverridesOf(ParseResult parsed) =>
        overridesOf(parsed).With("fov_deg", parsed.GetValue(fovOption), "--fov").WithText("time", parsed.GetValue(timeOption), "--time")
            .WithText("profile", parsed.GetValue(profileOption), "--profile");

    protected ExitCode Solve(
        ParseResult parsed, string title, TomlNode file, Kernels kernels,
        Func<IEnumerable<ProcessedImage>, CalibrationResults?>? calibrate = null)
    {
        SolveSettings settings = SettingsReader.Read<SolveSettings>(file);
        Ephemeris ephemeris = AsteroidInput.AddTo(kernels.Ephemeris, settings.Asteroids, file);
        NamedBodySurvey.Require(settings, ephemeris);
        RequireEphemeris(settings.Time, "--time");
        List<ImageRecord> images = ImagePaths.Expand(parsed.GetRequiredValue(imagesArgument))
            .ConvertAll(path => new ImageRecord(path, Path.GetFullPath(path), settings.Time));
        var batch = new BatchRun(images, correctionsOf(parsed), kernels, threadsOf(parsed), Terminal) { Calibrate = calibrate };
        var solver = new PhotoSolver(settings, ephemeris, batch.Times, DiskCache.Usual);

        // For one photograph most of the time is start-up, which a second core can share.
        if (threadsOf(parsed) > 1)
        {
            _ = Task.Run(() =>
            {
                if (batch.Load(images[0], settings.Camera).Image is { } first)
                {
                    solver.Prepare(first.Width, first.Height);
                }
            });
        }

        return batch.Execute(
            destinationOf(parsed), title, settings, (left, _) => OrderedParallel.Map(left, threadsOf(parsed), Identify));

        ImageRecord Identify(ImageRecord listed)
        {
            (ImageRecord record, Frame? image) = batch.Load(listed, settings.Camera);
            RequireEphemeris(record.Time, record.File);
            return image is null ? record : record with { Fix = StoredFix.Of(solver.Identify(image, record.Time)) };
        }

        void RequireEphemeris(Epoch? time, string place)
        {
            if (settings.PositionKm is not null && time is { } known)
            {
                ephemeris.RequireBeacons(known, place);
            }
        }
    }
}

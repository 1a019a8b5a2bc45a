using Vbn.Api.Inputs;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Sets;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;

namespace Vbn.Api.Runs.Replaying;

/// <summary>The images of a <c>solve</c> or a <c>calibrate</c>, each of which stands alone.</summary>
internal sealed class PhotoReplay : BatchReplay
{
    private readonly SolveSettings solve;
    private readonly Ephemeris ephemeris;
    private readonly PhotoSolver solver;
    private readonly Func<int, ImageRecord?> recordAt;

    /// <param name="file">The run's settings.</param>
    public PhotoReplay(StoredRun run, Ephemeris planets, TomlNode file, StageTimes times)
        : base(run)
    {
        solve = SettingsReader.Read<SolveSettings>(file);
        ephemeris = AsteroidInput.AddTo(PlanetsInput.Beneath(planets, file), solve.Asteroids, file);
        solver = new(solve, ephemeris, times);
        recordAt = run.Images.Indexed();
    }

    public override IEnumerable<ProcessedImage> Images => ProcessedImage.From(Run.Images.Read(), solver.Survey);

    public override ProcessedImage? At(int index) =>
        recordAt(index) is { } record ? ProcessedImage.From([record], solver.Survey).Single() : null;

    public override SolvingSettings SettingsOf(FrameAddress address) => SolvingSettings.Of(solve);

    public override void Dispose()
    {
        // It holds no file open.
    }

    protected override ProcessedImage Solved(int index, SolvingSettings settings)
    {
        ProcessedImage was = Require(new(0, 0, index));
        (Frame pixels, LoadedRecord loaded) = Load(was.Record, solve.Camera);
        var other = new PhotoSolver(settings.Over(solve), ephemeris, new());

        // In the run, the lens of a solved neighbour was tried first.
        ProcessedImage? neighbour = new[] { was, At(index - 1), At(index + 1) }.FirstOrDefault(one => one?.Fix?.Field is not null);
        FrameClues clues = loaded.Clues with { LikelyLens = solve.Camera is null ? neighbour?.Fix?.Field?.Camera : null };
        StarFix fix = other.Identify(pixels, was.Record.Time, clues);
        return new(was.Record, fix, other.Survey(was.Record.Time, fix));
    }
}

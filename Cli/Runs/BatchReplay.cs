using Vbn.Api;
using Vbn.Core;
using Vbn.Formats;
using Vbn.Pipeline;

namespace Vbn.Cli;

/// <summary>The stages after the star tracker. They are quick, so every command runs them again from the journal.</summary>
internal static class BatchReplay
{
    public static IEnumerable<ProcessedImage> Of(StoredRun run, Ephemeris planets, StageTimes times)
    {
        TomlNode file = TomlReader.ReadFile(run.VerifiedSettingsPath());
        if (run.Manifest.Command == RunKind.Navigate)
        {
            return NavigationRun.Replay(run, file, planets);
        }

        SolveSettings solve = SettingsReader.Read<SolveSettings>(file);
        var solver = new PhotoSolver(solve, AsteroidInput.AddTo(planets, solve.Asteroids, file), times);
        return ProcessedImage.From(run.Images.Read(), solver.Survey);
    }
}

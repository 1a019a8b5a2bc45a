using System.Text.Unicode;
using Vbn.Formats.Csv;

namespace Vbn.Formats.Stored;

/// <summary>The names of the results in a run folder.</summary>
internal static class ResultFiles
{
    public const string Attitudes = "attitudes.csv", Beacons = "beacons.csv", Sightings = "sightings.csv", Camera = "camera.toml";
    public const string WcsFolder = "wcs", Truth = "truth.csv", Errors = "errors.csv";
    public const string Objects = "objects.csv", Outlines = "outlines.csv", Draws = "draws.csv";
    public const string MasksFolder = "masks", RangesFolder = "ranges";
    public const string ByMagnitude = "magnitudes.csv", FrameScores = "scores.csv";
    public const string PerFrame = "per_frame.csv", FailureGroups = "failure_groups.csv", Grid = "grid.csv", Budgets = "budgets.json";

    private const string Summary = "summary.json";

    /// <summary>
    /// A file's name may have 255 bytes. This leaves room for a number, the extension, and the mark of a half-written file.
    /// </summary>
    private const int MaxWcsStemBytes = 200;

    public static IReadOnlyList<string> OfCampaign { get; } =
    [
        "samples.csv", "failures.csv", "pairs.csv", "history.csv", "curves.csv", "arrivals.csv", "rendezvous.csv", "budget.csv", Summary,
        "visibility.csv", "merit.csv", "verdicts.csv", PerFrame, FailureGroups, Grid, Budgets,
    ];

    public static IReadOnlyList<string> OfFrames { get; } = [PerFrame, FailureGroups];

    public static IReadOnlyList<string> OfImages { get; } = [Attitudes, Beacons, .. OfFrames];

    public static IReadOnlyList<string> OfOrbit { get; } =
        ["states.csv", "trajectory.oem", "smoothed.csv", Errors, Summary, Sightings];

    public static IReadOnlyList<string> OfScore { get; } = [ByMagnitude, FrameScores, Summary];

    /// <summary>Of those, the ones that a run may lack.</summary>
    public static IReadOnlyList<string> Occasional { get; } =
    [
        "curves.csv", "arrivals.csv", "rendezvous.csv", "budget.csv", "visibility.csv", "merit.csv", "verdicts.csv", Errors, Sightings,
        Outlines, Draws, Grid, Budgets,
    ];

    /// <summary>Beside its images, and its list of frames or of directions.</summary>
    public static IReadOnlyList<string> OfRenderedSet { get; } = [FrameList.SettingsFileName, Truth];

    /// <summary>What a set's frames show.</summary>
    public static IReadOnlyList<string> OfLabels { get; } = [Objects, Outlines, Draws];

    /// <summary>An instrument's table in a set.</summary>
    public static string TableOf(string instrument) => $"{instrument}.csv";

    /// <summary>The rows of that table, with what a solution made of each.</summary>
    public static string SightingsOf(string instrument) => instrument == "directions" ? Sightings : $"sightings-{instrument}.csv";

    /// <summary>Unless an earlier image has the same stem.</summary>
    public static string WcsOf(string imageFile) => $"{WcsFolder}/{WcsStem(imageFile)}.wcs";

    /// <summary>An image's name without its extension, cut at a whole character if it is too long.</summary>
    public static string WcsStem(string imageFile)
    {
        string stem = Path.GetFileNameWithoutExtension(imageFile);
        Utf8.FromUtf16(stem, stackalloc byte[MaxWcsStemBytes], out int charactersThatFit, out _);
        return stem[..charactersThatFit];
    }
}

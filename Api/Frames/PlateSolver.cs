using Vbn.Api.Inputs;
using Vbn.Api.Sets;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Toml;
using Vbn.ImageProcessing;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;

namespace Vbn.Api;

/// <summary>Solves photographs whose lens is not known, as <c>vbn solve</c> does. Safe to share between threads.</summary>
public sealed class PlateSolver
{
    private readonly SolveSettings settings;
    private readonly Lazy<PhotoIdentifier> solver;

    /// <summary>Takes what is known of the photographs.</summary>
    /// <param name="fieldOfView">From the left edge to the right, within 10%. Null searches.</param>
    /// <param name="changes">Each as for <c>--set</c>, such as <c>star_id.catalog.file=gaia.csv</c>.</param>
    /// <exception cref="InputException">A setting is wrong.</exception>
    public PlateSolver(Angle? fieldOfView = null, IEnumerable<string>? changes = null)
    {
        TomlNode file = Overrides.Of(changes).WithFieldOfView(fieldOfView).Root;
        settings = SettingsReader.Read<SolveSettings>(StarsInput.Expanded(file, null));
        StarOptions options = settings.Preset.Photographs;
        solver = new(() => new(options with { Own = new(Detector, Identifier) }, settings, new(), DiskCache.Usual));
    }

    /// <summary>Your own, in place of the built-in thresholds. Its stars' centroids are used as they are. Threads share it.</summary>
    public IStarDetector? Detector { get; init; }

    /// <summary>Your own, in place of the built-in lost-in-space searches. Threads share it.</summary>
    public IStarIdentifier? Identifier { get; init; }

    /// <summary>Solves an image file, with the time and the hints of its header.</summary>
    /// <returns>A photograph that cannot be solved is a result too, with its reason.</returns>
    /// <exception cref="InputException">The file is missing, damaged or too large.</exception>
    public SolvedPhoto SolveFile(string path)
    {
        var record = new ImageRecord(path, Path.GetFullPath(path), settings.Time);
        LoadedRecord loaded = new BatchLoader([record], default).Load(record, settings.Camera);
        Frame image = loaded.Image ?? throw new InputException($"{path}: {loaded.Record.Unreadable}");
        return new(solver.Value.Identify(image, loaded.Record.Time, loaded.Clues));
    }

    /// <summary>Solves pixels that are already in memory.</summary>
    /// <param name="time">Mid-exposure, for the stars' proper motion.</param>
    /// <returns>A photograph that cannot be solved is a result too, with its reason.</returns>
    public SolvedPhoto Solve(Frame frame, Epoch? time = null)
    {
        settings.Camera?.RequireSize(frame);
        return new(solver.Value.Identify(frame, time ?? settings.Time, FrameClues.None));
    }
}

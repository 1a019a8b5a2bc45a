using Vbn.Api;
using Vbn.Cli;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Csv;

namespace Vbn.Benchmarks;

/// <summary>An image set that the tool has rendered into a scratch folder, with its truth.</summary>
internal sealed class RenderedSet : IDisposable
{
    /// <summary>A row whose file begins with this is a copy of the image that the rest names.</summary>
    public const string CopyPrefix = "copy-of-";

    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("vbn-study-");
    private readonly string[] changes;
    private readonly InitialStateSettings start;

    /// <param name="changes">To the study's scenario, each as for <c>--set</c>.</param>
    public RenderedSet(string[] changes, int seed)
    {
        this.changes = [.. Mistakes.Schedule, .. changes, $"seed={seed}"];
        string[] settings = [.. this.changes.SelectMany(change => new[] { "--set", change })];
        string[] render = ["render", Mistakes.Scenario, .. settings, "--format", "fits", "--threads", "1", "--out", Folder];
        int code = Run(render, out string complaint);
        if (code != 0)
        {
            throw new InvalidOperationException(complaint);
        }

        start = FlightSetup.Load(Path.Combine(Folder, "set.toml")).Initial;
    }

    /// <summary>The first guess that the set gives, Sun-centred ICRF.</summary>
    public StateVector Start => start.IcrfState;

    public double StartSigmaKm => start.SigmaPositionKm;

    public double StartSigmaKmS => start.SigmaVelocityKmS;

    private string Folder => Path.Combine(root.FullName, "set");

    public StateVector Heliocentric(Body body) => Ephemeris.Bundled.Heliocentric(body, start.Epoch);

    /// <summary>Runs <c>navigate</c> as a user would, and scores its last state against the truth at that state's time.</summary>
    public Outcome Navigate(Mistake mistake)
    {
        string set = mistake.Frames is null ? Folder : Changed(mistake.Frames);
        string output = Path.Combine(root.FullName, "orbit");
        int code = Run(["navigate", set, .. mistake.Arguments(this), "--threads", "1", "--force", "--out", output], out string complaint);
        if (code is not (0 or 3))
        {
            throw new InvalidOperationException($"{mistake.Name}, {mistake.Size}: {complaint}");
        }

        var flight = SimulatedFlight.Load(Mistakes.Scenario, changes: changes);
        return Outcome.Read(mistake, Path.Combine(output, "summary.json"), flight.TruthAt);
    }

    public void Dispose() => root.Delete(recursive: true);

    private static int Run(string[] arguments, out string complaint)
    {
        using var error = new StringWriter();
        int code = VbnApp.Run(arguments, new(TextWriter.Null, error, IsInteractive: false));
        complaint = error.ToString();
        return code;
    }

    private string Changed(Func<List<string[]>, IEnumerable<string[]>> change)
    {
        string folder = root.CreateSubdirectory(Path.GetRandomFileName()).FullName;
        string[] lines = File.ReadAllLines(Path.Combine(Folder, FrameList.FileName));
        string[][] rows = [.. change([.. lines.Skip(1).Select(line => line.Split(','))])];
        File.WriteAllLines(Path.Combine(folder, FrameList.FileName), [lines[0], .. rows.Select(row => string.Join(',', row))]);
        foreach (string name in rows.Select(row => row[0]).Append("set.toml"))
        {
            string original = name.Replace(CopyPrefix, "", StringComparison.Ordinal);
            File.CreateSymbolicLink(Path.Combine(folder, name), Path.Combine(Folder, original));
        }

        return folder;
    }
}

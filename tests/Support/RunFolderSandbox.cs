using System.Diagnostics;
using System.Text.Json.Nodes;
using Vbn.Cli;

namespace Vbn.Tests;

/// <summary>A scratch folder, with copies of the folders that version 0.1.0 wrote.</summary>
public abstract class RunFolderSandbox : Sandbox
{
    internal static string Input(string name) => TestData.Beside($"Fixtures/release-0.1.0/inputs/{name}.toml");

    /// <summary>To a folder of the same name.</summary>
    internal string Copied(string folder, string fixtures = "release-0.1.0")
    {
        string source = TestData.Beside($"Fixtures/{fixtures}/{folder}");
        foreach (string file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            string copy = Path.Combine(At(folder), Path.GetRelativePath(source, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        return At(folder);
    }

    /// <summary>The tool in a process of its own, working in the scratch folder.</summary>
    /// <param name="programs">A folder in which it finds other programs, in place of all others.</param>
    internal Outcome VbnHere(string[] arguments, string? programs = null)
    {
        var start = new ProcessStartInfo(TestData.Program("dotnet"), [typeof(VbnApp).Assembly.Location, .. arguments])
        {
            WorkingDirectory = At(""),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = programs ?? start.Environment["PATH"];
        using Process process = Process.Start(start)!;
        Task<string> complaint = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, complaint.Result);
    }

    internal JsonNode Manifest(string folder) => JsonNode.Parse(File.ReadAllText(At($"{folder}/run.json")))!;

    /// <summary>Leaves a journal as a kill would have.</summary>
    /// <returns>Its one line.</returns>
    internal string CutToOneLine(string journal)
    {
        string first = File.ReadLines(At(journal)).First();
        File.WriteAllText(At(journal), first + "\n");
        return first;
    }

    /// <summary>Each as "version: count".</summary>
    internal string[] Stretches(string folder) =>
        [.. Manifest(folder)["stretches"]!.AsArray().Select(stretch => $"{stretch!["version"]}: {stretch["count"]}")];
}

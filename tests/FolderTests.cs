using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Vbn.Tests;

/// <summary>Each folder of the source is a namespace, and none uses another in a circle.</summary>
public partial class FolderTests
{
    private static readonly string[] Projects =
        ["Core", "Render", "ImageProcessing", "StarId", "Navigation", "Pipeline", "Simulation", "Formats", "Api", "Reports", "Cli"];

    [Fact]
    public void AFileHasTheNamespaceOfItsFolderUnlessItIsPublic()
    {
        List<SourceFile> files = [.. Projects.SelectMany(FilesOf).Where(file => file.Types.Length > 0)];
        Assert.InRange(files.Count, 400, int.MaxValue);
        Assert.All(files, file => Assert.Equal($"Vbn.{(file.IsPublic ? file.Folder.Split('.')[0] : file.Folder)}", file.Namespace));
    }

    [Fact]
    public void NoFolderUsesAnotherInACircle()
    {
        // A public type keeps its project's namespace, so a type's folder is read from the source.
        Dictionary<string, string> folders = Projects.SelectMany(FilesOf)
            .SelectMany(file => file.Types.Select(type => (Type: $"{file.Namespace}.{type}", file.Folder)))
            .DistinctBy(one => one.Type).ToDictionary();
        string? FolderOf(IType type) => folders.GetValueOrDefault(OutermostName().Match(type.FullName).Value);
        Architecture built = new ArchLoader()
            .LoadAssemblies([.. Projects.Select(project => System.Reflection.Assembly.Load(project == "Cli" ? "vbn" : $"Vbn.{project}"))])
            .Build();
        List<Use> uses =
        [
            .. from type in built.Types
               from dependency in type.Dependencies
               let use = new Use(FolderOf(type), FolderOf(dependency.Target), $"{type.Name} uses {dependency.Target.Name}")
               where use is { From: not null, To: not null } && use.From != use.To
               select use,
        ];

        Assert.Contains(uses, use => use is { From: "Pipeline.Flight", To: "Navigation.Estimators" });
        Assert.Empty(InCircles(uses));
        Assert.NotEmpty(InCircles([.. uses, new("Pipeline.Instruments", "Pipeline.Arc", "planted")]));
    }

    private static List<Use> InCircles(List<Use> uses)
    {
        List<Use> left = [.. uses.DistinctBy(use => (use.From, use.To))];

        // A use cannot be part of a circle if nothing leads to it, or nothing on from it.
        int removed;
        do
        {
            HashSet<string?> users = [.. left.Select(use => use.From)], used = [.. left.Select(use => use.To)];
            removed = left.RemoveAll(use => !used.Contains(use.From) || !users.Contains(use.To));
        }
        while (removed > 0);
        return left;
    }

    private static IEnumerable<SourceFile> FilesOf(string project) =>
        from path in Directory.EnumerateFiles(Path.Combine(TestData.Root, project), "*.cs", SearchOption.AllDirectories)
        let text = File.ReadAllText(path)
        let declarations = Declaration().Matches(text)
        select new SourceFile(
            Path.GetRelativePath(TestData.Root, Path.GetDirectoryName(path)!).Replace(Path.DirectorySeparatorChar, '.'),
            NamespaceLine().Match(text).Groups[1].Value,
            [.. declarations.Select(found => found.Groups["name"].Value)],
            declarations.Any(found => found.Value.StartsWith("public", StringComparison.Ordinal)));

    [GeneratedRegex(@"^namespace (.+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(
        @"^(public|internal) ([a-z ]*(class|struct|record|interface|enum) (?<name>[A-Z]\w*)|delegate .*? (?<name>\w+)[<(])",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^[\w.]+")]
    private static partial Regex OutermostName();

    private sealed record SourceFile(string Folder, string Namespace, string[] Types, bool IsPublic);

    private sealed record Use(string? From, string? To, string Example);
}

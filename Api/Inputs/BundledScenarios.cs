using Vbn.Core;
using Vbn.Formats;

namespace Vbn.Api.Inputs;

/// <summary>The files of <c>scenarios/</c>, embedded in this assembly.</summary>
internal static class BundledScenarios
{
    private const string Prefix = "scenarios/";

    public static string[] Names { get; } =
        [.. typeof(BundledScenarios).Assembly.GetManifestResourceNames().Select(name => name[Prefix.Length..])
            .Order(StringComparer.Ordinal)];

    public static string Text(string name)
    {
        using var reader = new StreamReader(typeof(BundledScenarios).Assembly.GetManifestResourceStream(Prefix + name)
            ?? throw new InputException($"{name}: no bundled scenario has this name, and no file. {Spelling.Suggest(name, Names)}"));
        return reader.ReadToEnd();
    }
}

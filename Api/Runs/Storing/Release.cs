using System.Reflection;
using System.Text.RegularExpressions;

namespace Vbn.Api.Runs.Storing;

/// <summary>A build of the tool and the library.</summary>
/// <param name="Revision">As Directory.Build.targets makes it. Version 0.1.0 recorded none.</param>
internal sealed partial record Release(string Version, string? Revision)
{
    /// <summary>The one release whose journals do not name it.</summary>
    public static Release First { get; } = new("0.1.0", null);

    public static Release Current { get; } =
        Parse(typeof(Release).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion);

    /// <summary>As a journal holds it, and as --version prints it.</summary>
    public string Text => Revision is null ? Version : $"{Version}+{Revision}";

    /// <summary>For ordering. A version that is not a number counts as the oldest.</summary>
    public Version Number => System.Version.TryParse(Version.Split('-')[0], out Version? number) ? number : new(0, 0);

    public static Release Parse(string? text)
    {
        if (text is null)
        {
            return First;
        }

        string[] parts = text.Split('+', 2);
        return new(parts[0], parts.ElementAtOrDefault(1));
    }

    /// <summary>For messages, with the commit cut short.</summary>
    public override string ToString() => Revision is null ? $"vbn {Version}" : $"vbn {Version} ({CommitTail().Replace(Revision, "")})";

    [GeneratedRegex("(?<=^[0-9a-f]{12})[0-9a-f]+")]
    private static partial Regex CommitTail();
}

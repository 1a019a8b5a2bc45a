using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Toml;

namespace Vbn.Api.Inputs;

/// <summary>Makes a table that names a file stand by itself in stored settings: a full path, and the file's checksum.</summary>
internal static class NamedFile
{
    /// <param name="settingsPath">Of the file that the settings are from, if they are.</param>
    public static TomlNode Expanded(
        TomlNode settings, string[] tableKey, string? settingsPath, string fileKey = "file", string checksumKey = "sha256")
    {
        if (settings.At(tableKey) is not { } table || table.Find(fileKey) is not { Value: string name } file)
        {
            return settings;
        }

        string path = Path.GetFullPath(file.AsPath(name, settingsPath));
        var resolved = new TomlTable
        {
            [fileKey] = file with { Value = path },
            [checksumKey] = table.Find(checksumKey) ?? file with { Value = InputException.At(file.Place, () => Checksum.OfFile(path)) },
        };
        return settings.Overlaid(new TomlNode(resolved, table.Place).NestedAt(tableKey));
    }
}

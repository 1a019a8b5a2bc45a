using System.Text.Json;
using Vbn.Core;
using Vbn.Core.Ephemerides.Segments;

namespace Vbn.Formats.Trajectories;

/// <summary>A reply of the Horizons API, which wraps the usual text in JSON.</summary>
internal static class HorizonsJson
{
    private const int MaxQuotedLength = 200;

    public static Segment Read(string json, string path)
    {
        try
        {
            using var reply = JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return HorizonsTable.Read(Table(reply.RootElement, path), $"{path}, in \"result\"");
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}, line {error.LineNumber + 1}: this is not well-formed JSON. Download it again.", error);
        }
    }

    private static string Table(JsonElement reply, string path)
    {
        string? result = Text(reply, "result", path);
        if (result is not null && result.Contains(HorizonsTable.StartMark, StringComparison.Ordinal))
        {
            return result.ReplaceLineEndings("\n");
        }

        if ((Text(reply, "error", path) ?? Text(reply, "message", path)) is { } complaint)
        {
            string line = complaint.ReplaceLineEndings(" ").Trim();
            throw new InputException(
                $"{path}: Horizons answered \"{line[..Math.Min(line.Length, MaxQuotedLength)]}\". Put the request right, and ask again.");
        }

        if (reply.TryGetProperty("spk", out _))
        {
            throw new InputException($"{path}: this reply holds a kernel in base 64. Decode its \"spk\" to a .bsp file, and give that.");
        }

        throw new InputException(result is null
            ? $"{path}: this JSON has no \"result\", so it is not a reply of the Horizons API. Give one, or another kind of trajectory."
            : $"{path}: the reply has no table. Ask Horizons for one body, with MAKE_EPHEM='YES' and EPHEM_TYPE='VECTORS'.");
    }

    /// <summary>Null if the reply has no such text.</summary>
    private static string? Text(JsonElement reply, string key, string path)
    {
        try
        {
            return reply.TryGetProperty(key, out JsonElement value) && value.ValueKind == JsonValueKind.String ? value.GetString() : null;
        }
        catch (InvalidOperationException error)
        {
            throw new InputException($"{path}: the text of \"{key}\" is damaged. Download it again.", error);
        }
    }
}

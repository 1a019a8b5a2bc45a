using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Vbn.Core;
using Vbn.Core.Time;
using Vbn.ImageProcessing;

namespace Vbn.Api.Detectors;

/// <summary>What passes over the pipe to a user's detector, and back: a line of JSON and the pixels, and then a line of JSON.</summary>
internal static class DetectorProtocol
{
    /// <summary>More centroids than any frame has stars.</summary>
    private const int MaxCentroids = 1_000_000;

    /// <summary>The little-endian pixels follow the line at once.</summary>
    /// <param name="id">The answer must repeat it, so that a stray line cannot pass for the answer to a later frame.</param>
    public static byte[] Request(long id, Frame frame, FrameInfo info)
    {
        ReadOnlySpan<byte> pixels = frame.Exact is { } values
            ? MemoryMarshal.AsBytes(values.AsSpan())
            : MemoryMarshal.AsBytes(frame.Pixels.AsSpan());
        var header = new JsonObject
        {
            ["id"] = id,
            ["width"] = frame.Width,
            ["height"] = frame.Height,
            ["dtype"] = frame.Exact is null ? "uint16" : "float32",
            ["bytes"] = pixels.Length,
            ["file"] = info.File,
            ["camera"] = info.Camera,
            ["time"] = info.Time is { } time ? IsoTime.Format(time) : null,
            ["exposure_ms"] = info.ExposureMs,
        };
        return [.. Encoding.UTF8.GetBytes(header.ToJsonString() + "\n"), .. pixels];
    }

    /// <returns>Null for a line that is no answer to that request.</returns>
    public static Detection? Answer(string line, long id, Frame frame)
    {
        try
        {
            using var json = JsonDocument.Parse(line);
            JsonElement answer = json.RootElement;
            if (answer.GetProperty("id").GetDouble() != id)
            {
                return null;
            }

            if (answer.TryGetProperty("error", out JsonElement error) && error.ValueKind != JsonValueKind.Null)
            {
                return OwnCentroids.Failed($"the detector says: {Excerpt(error.ToString())}");
            }

            JsonElement centroids = answer.GetProperty("centroids");
            return centroids.GetArrayLength() > MaxCentroids
                ? null
                : OwnCentroids.Checked([.. centroids.EnumerateArray().Select(CentroidOf)], frame);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            return null;
        }
    }

    /// <summary>Short enough for a reason, and on one line.</summary>
    public static string Excerpt(string text)
    {
        const int MaxLetters = 200;
        string shown =
            string.Concat(text.Trim().EnumerateRunes().Take(MaxLetters).Select(letter => Rune.IsControl(letter) ? " " : $"{letter}"));
        return shown.Length < text.Trim().Length ? shown + "…" : shown;
    }

    private static Centroid CentroidOf(JsonElement item) => item.GetArrayLength() == 3
        ? new(new(item[0].GetDouble(), item[1].GetDouble()), item[2].GetDouble())
        : throw new FormatException();
}

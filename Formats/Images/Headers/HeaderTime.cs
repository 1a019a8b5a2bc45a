using Vbn.Core;

namespace Vbn.Formats.Images.Headers;

/// <summary>The time that a file gives for its image.</summary>
/// <param name="MidExposure">Null if the file tells none that can be trusted.</param>
/// <param name="Note">
/// Why there is no time, or what is doubtful about the one given, as a sentence that does not name the file. It matters to the user only
/// where this time is needed.
/// </param>
internal sealed record HeaderTime(Epoch? MidExposure, string? Note = null)
{
    public static HeaderTime Absent { get; } = new(MidExposure: null);

    /// <summary>The camera's clock was taken as UTC for want of a zone, so the time may be hours off.</summary>
    public bool ZoneIsUnknown { get; init; }

    /// <summary>Mid-exposure from whichever of the start, the end and the duration are known.</summary>
    public static HeaderTime Between(Epoch? start, Epoch? end, double? durationS)
    {
        if (start is { } begun && end is { } ended && ended.SecondsSince(begun) is > 0 and < Constants.SecondsPerDay)
        {
            return new(begun.PlusSeconds(ended.SecondsSince(begun) / 2));
        }

        if (start is null && end is null)
        {
            return Absent;
        }

        if (durationS is >= 0 and < Constants.SecondsPerDay)
        {
            return new(start?.PlusSeconds(durationS.Value / 2) ?? end?.PlusSeconds(-durationS.Value / 2));
        }

        string edge = start is null ? "end" : "start";
        return new(start ?? end, $"The header gives no exposure time, so the exposure's {edge} is taken as its middle.");
    }
}

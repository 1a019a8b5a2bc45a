using System.Runtime.InteropServices;
using Vbn.Api.Runs.Replaying;
using Vbn.Core;
using Vbn.Pipeline.Cameras;
using Vbn.Reports;
using Vbn.Reports.Frames;

namespace Vbn.Cli.Explorer;

/// <summary>One frame as the page wants it: its account in words, its marks as places, and its pixels as they are.</summary>
internal static class FramePicture
{
    public static object Of(InspectedFrame frame)
    {
        FrameAccount? account = frame.Account;
        return new
        {
            frame.Title,
            Warnings = frame.Warnings.Select(Words.Capitalised),
            Image = frame.Pixels is { } pixels ? new { pixels.Width, pixels.Height, IsFloat = pixels.Exact is not null } : null,
            Stages = account is null ? [] : FrameExplanation.Of(account).Select(part => new { part.Stage, part.Text }),
            HasFailed = account is not { Faults: [] },
            Stars = account?.Stars.Select(star => new { At = Place(star.Position), star.Magnitude, star.Hip }) ?? [],
            Spikes = account?.Spikes.Select(Place) ?? [],
            Rejected = account?.Rejected.Select(Place) ?? [],
            Bodies = account?.Beacons.OrderBy(beacon => account.Faults.All(fault => fault.Body != beacon.Body)).Select(Marks) ?? [],
            Compass = account?.Compass is { } compass ? new { North = Place(compass.North), East = Place(compass.East) } : null,
        };
    }

    /// <summary>Row by row, in the machine's own byte order: the browser is on the same machine.</summary>
    public static byte[] Bytes(Frame pixels) =>
        (pixels.Exact is { } exact ? MemoryMarshal.AsBytes(exact.AsSpan()) : MemoryMarshal.AsBytes(pixels.Pixels.AsSpan())).ToArray();

    private static double[] Place(Pixel pixel) => [Math.Round(pixel.X, 3), Math.Round(pixel.Y, 3)];

    private static double[]? Place(Pixel? pixel) => pixel is { } known && double.IsFinite(known.X + known.Y) ? Place(known) : null;

    private static object Marks(BeaconAccount beacon) => new
    {
        Name = Words.Title(beacon.Body),
        Predicted = Place(beacon.Ellipse?.Centre),
        Ellipse = beacon.Ellipse?.Outline().Select(Place) ?? [],
        Measured = Place(beacon.Measured),
        Truth = Place(beacon.Truth),
        Outline = beacon.Limb?.Outline.Select(Place) ?? [],
        Limb = beacon.Limb?.Points.Select(
            point => new { At = Place(point.Position), Outward = Place(point.Outward), point.ResidualPx, point.IsUsed }) ?? [],
        ResidualScale = beacon.Limb?.ResidualScale ?? 0,
        Tracks = beacon.Tracks?.Features.Select(track => new { From = Place(track.From), To = Place(track.To), track.IsUsed }) ?? [],
    };
}

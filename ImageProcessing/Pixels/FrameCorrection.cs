using Vbn.Core;

namespace Vbn.ImageProcessing.Pixels;

/// <summary>A camera's dark frame and mask, both optional. Safe to share between threads.</summary>
/// <param name="mask">Black where pixels must not be used.</param>
internal sealed class FrameCorrection(Frame? dark, Frame? mask)
{
    private readonly float[]? darkPattern = dark?.Values() is { } values && values.Order().ElementAt(values.Length / 2) is var level
        ? Array.ConvertAll(values, value => value - level)
        : null;

    /// <summary>Only the dark frame's pattern is taken off, so the sky keeps its level and its noise is not clipped.</summary>
    public Frame Apply(Frame frame, double? saturationDn)
    {
        if (dark is null && mask is null)
        {
            return frame;
        }

        if (new[] { dark, mask }.FirstOrDefault(other => other is not null
            && (other.Width, other.Height) != (frame.Width, frame.Height)) is { } odd)
        {
            throw new InputException(
                $"the image is {frame.Width} x {frame.Height} px, "
                + $"but the {(odd == dark ? "dark frame" : "mask")} is {odd.Width} x {odd.Height}. Give one of the same size.");
        }

        float[] corrected = frame.Values();
        double? saturation = saturationDn is null ? null : SaturationLevel.Of(new(frame), saturationDn);
        for (int pixel = 0; pixel < corrected.Length; pixel++)
        {
            // A pixel saturated in the dark says nothing of the sky. One saturated by light must still show it.
            bool isLost = IsBlack(mask, pixel) || dark?.Value(pixel % frame.Width, pixel / frame.Width) >= saturationDn;
            float pattern = corrected[pixel] >= saturation ? 0 : darkPattern?[pixel] ?? 0;
            corrected[pixel] = isLost
                ? float.NaN
                : frame.Exact is null ? Math.Clamp(corrected[pixel] - pattern, 0, ushort.MaxValue) : corrected[pixel] - pattern;
        }

        return Frame.FromValues(frame.Width, frame.Height, corrected);
    }

    private static bool IsBlack(Frame? mask, int pixel) => mask is not null && !(mask.Value(pixel % mask.Width, pixel / mask.Width) > 0);
}

using Vbn.Core;
using Vbn.Core.Light;

namespace Vbn.ImageProcessing.Fitting;

/// <summary>What a frame has shown of its own spots and noise. It is never taken from a renderer's settings.</summary>
/// <param name="SigmaPx">Of the Gaussian core that fits its stars, on the optical axis.</param>
/// <param name="NoiseDn">The deviation of the sky.</param>
/// <param name="CornerWidening">The share by which the core is wider in the corners. It grows with the square of the radius.</param>
internal sealed record SpotShape(double SigmaPx, double NoiseDn, double CornerWidening = 0)
{
    /// <summary>
    /// The gain is not known, so the sky's noise stands for this many electrons. It sets weights; fits scale their own errors.
    /// </summary>
    private const double SkyNoiseElectrons = 12;

    /// <summary>Pixel response and the faults of the model, as a share of the light.</summary>
    private const double ModelShare = 0.015;

    /// <summary>A pixel's own width adds the variance of a uniform distribution.</summary>
    public double PixelatedSigmaPx => Math.Sqrt(SigmaPx * SigmaPx + 1 / 12.0);

    /// <summary>The spot at one place, as <see cref="FieldAxes"/> gives it. The widening is not known beyond the corners.</summary>
    public SpotShape At(Pixel field) => new(SigmaPx * (1 + CornerWidening * Math.Min(1, field.LengthSquared)), NoiseDn);

    public double Variance(double lightDn)
    {
        double light = Math.Max(0, lightDn);
        return NoiseDn * (NoiseDn + light / SkyNoiseElectrons) + ModelShare * ModelShare * light * light;
    }

    /// <summary>
    /// The share of a Gaussian in the pixel at an offset from its centre, with its derivatives by the offset and by ln σ.
    /// </summary>
    public static (double Share, double Slope, double ByWidth) InPixel(double offsetPx, double sigmaPx)
    {
        double low = (offsetPx - 0.5) / sigmaPx, high = (offsetPx + 0.5) / sigmaPx;
        double atLow = Math.Exp(-low * low / 2) / Math.Sqrt(Math.Tau), atHigh = Math.Exp(-high * high / 2) / Math.Sqrt(Math.Tau);
        return ((ErrorFunction.At(high / Math.Sqrt(2)) - ErrorFunction.At(low / Math.Sqrt(2))) / 2,
            (atHigh - atLow) / sigmaPx, low * atLow - high * atHigh);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vbn.Core;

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Variance(double lightDn) => Variance(Vector256.CreateScalarUnsafe(lightDn)).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Variance(Vector256<double> lightDn)
    {
        Vector256<double> light = Vector256.MaxNative(Vector256<double>.Zero, lightDn);
        Vector256<double> perDn = Vector256.Create(NoiseDn * (1 / SkyNoiseElectrons)) + ModelShare * ModelShare * light;
        return Vector256.Create(NoiseDn * NoiseDn) + perDn * light;
    }
}

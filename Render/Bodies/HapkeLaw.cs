using Vbn.Render.Settings;

namespace Vbn.Render.Bodies;

/// <summary>
/// The reflectance of regolith (Hapke 1993, chapter 12): single scattering with a surge from hidden shadows, even multiple scattering, and
/// slopes that are too small to resolve. Angles are given by their cosines.
/// </summary>
internal sealed class HapkeLaw
{
    /// <summary>The slopes' formulas divide by each angle's sine and its cosine.</summary>
    private const double LeastCosine = 1e-4, MostCosine = 1 - 1e-9;

    private readonly HapkeSettings settings;

    /// <summary>His γ, tan θ and χ.</summary>
    private readonly double albedoFactor, slope, meanCosine;
    private readonly double faceOn;

    public HapkeLaw(HapkeSettings settings)
    {
        this.settings = settings;
        albedoFactor = Math.Sqrt(1 - settings.Albedo);
        slope = Math.Tan(double.DegreesToRadians(settings.RoughnessDeg));
        meanCosine = 1 / Math.Sqrt(1 + Math.PI * slope * slope);
        faceOn = RadianceFactor(1, 1, 1);
    }

    public double Brightness(double incidence, double emission, double phase) => RadianceFactor(incidence, emission, phase) / faceOn;

    /// <summary>I/F.</summary>
    public double RadianceFactor(double incidence, double emission, double phase)
    {
        (double toSun, double toEye, double shadowing) = slope == 0 ? (incidence, emission, 1) : Roughened(incidence, emission, phase);
        double g = settings.Asymmetry;
        double spread = 1 + 2 * g * phase + g * g;
        double ofGrains = (1 - g * g) / (spread * Math.Sqrt(spread));
        double tanHalfPhase = Math.Sqrt(Math.Max(0, 1 - phase) / (1 + phase));
        double surge = settings.SurgeAmplitude / (1 + tanHalfPhase / settings.SurgeWidth);
        double scattered = (1 + surge) * ofGrains + Chandrasekhar(toSun) * Chandrasekhar(toEye) - 1;
        return settings.Albedo / 4 * toSun / (toSun + toEye) * scattered * shadowing;
    }

    private double Chandrasekhar(double cosine) => (1 + 2 * cosine) / (1 + 2 * albedoFactor * cosine);

    /// <summary>The effective cosines of incidence and emission, and the share that the slopes do not shade (Hapke 1984).</summary>
    private (double ToSun, double ToEye, double Shadowing) Roughened(double incidence, double emission, double phase)
    {
        Tilt sun = TiltOf(incidence), eye = TiltOf(emission);
        (Tilt steep, Tilt low) = sun.Cosine >= eye.Cosine ? (sun, eye) : (eye, sun);
        double cosAzimuth = Math.Clamp((phase - sun.Cosine * eye.Cosine) / (sun.Sine * eye.Sine), -1, 1);
        double sinHalfSquared = (1 - cosAzimuth) / 2;
        double divisor = 2 - low.E1 - Math.Acos(cosAzimuth) / Math.PI * steep.E1;
        double ofSteep = meanCosine * (steep.Cosine + steep.Sine * slope * (cosAzimuth * low.E2 + sinHalfSquared * steep.E2) / divisor);
        double ofLow = meanCosine * (low.Cosine + low.Sine * slope * (low.E2 - sinHalfSquared * steep.E2) / divisor);
        (double toSun, double toEye) = sun.Cosine >= eye.Cosine ? (ofSteep, ofLow) : (ofLow, ofSteep);

        double hidden = Math.Exp(-2 * Math.Sqrt(sinHalfSquared / (1 - sinHalfSquared)));
        double overlap = 1 - hidden + hidden * meanCosine * steep.Cosine / steep.Eta;
        return (toSun, toEye, toEye / eye.Eta * sun.Cosine / sun.Eta * meanCosine / overlap);
    }

    private Tilt TiltOf(double cosine)
    {
        cosine = Math.Clamp(cosine, LeastCosine, MostCosine);
        double sine = Math.Sqrt(1 - cosine * cosine);
        double cotangents = cosine / (sine * slope);
        double e1 = Math.Exp(-2 / Math.PI * cotangents), e2 = Math.Exp(-cotangents * cotangents / Math.PI);
        return new(cosine, sine, e1, e2, meanCosine * (cosine + sine * slope * e2 / (2 - e1)));
    }

    /// <summary>An angle from the normal, with his E₁, E₂ and η of it.</summary>
    private readonly record struct Tilt(double Cosine, double Sine, double E1, double E2, double Eta);
}

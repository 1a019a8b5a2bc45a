using System.Collections.Concurrent;
using Vbn.Render.Settings;

namespace Vbn.Render.Stars;

/// <summary>
/// How much more a detector sees of a source than its V magnitude says, against a star of B − V = 0. Each source is a black body, at the
/// temperature that Ballesteros (2012) gives for its colour.
/// </summary>
internal sealed class ColourResponse
{
    private const double BluestBv = -0.4, ReddestBv = 2.5, StepBv = 0.01;

    /// <summary>Johnson's V, taken as a Gaussian.</summary>
    private const double VisualNm = 547, VisualSigmaNm = 37;

    /// <summary>hc/k.</summary>
    private const double RadiationConstantNmK = 1.438777e7;

    private static readonly ConcurrentDictionary<ResponseSettings, ColourResponse> Known = new();

    private readonly double[] gains;

    private ColourResponse(ResponseSettings response)
    {
        IReadOnlyList<double> wavelengthsNm = response.WavelengthNm.Values;
        double Detected(double nm) => Curve.At(wavelengthsNm, response.Efficiency.Values, nm);
        static double Visual(double nm) => Math.Exp(-Math.Pow((nm - VisualNm) / VisualSigmaNm, 2) / 2);
        double Ratio(double colourBv) => Photons(colourBv, Detected, wavelengthsNm[0], wavelengthsNm[^1])
            / Photons(colourBv, Visual, VisualNm - 4 * VisualSigmaNm, VisualNm + 4 * VisualSigmaNm);

        double ofWhite = Ratio(0);
        gains = [.. Enumerable.Range(0, Step(ReddestBv) + 1).Select(step => Ratio(BluestBv + step * StepBv) / ofWhite)];
    }

    /// <returns>Null where every source counts by its V magnitude.</returns>
    public static ColourResponse? Of(RenderSettings settings) =>
        settings.Sky.Colours ? Known.GetOrAdd(settings.Detector.Response ?? new(), response => new(response)) : null;

    public double Gain(double colourBv) => gains[Step(colourBv)];

    private static int Step(double colourBv) => (int)((Math.Clamp(colourBv, BluestBv, ReddestBv) - BluestBv) * (1 / StepBv) + 0.5);

    /// <summary>On an arbitrary scale.</summary>
    private static double Photons(double colourBv, Func<double, double> passed, double fromNm, double toNm)
    {
        const int Steps = 200;
        double kelvin = 4600 * (1 / (0.92 * colourBv + 1.7) + 1 / (0.92 * colourBv + 0.62));
        double stepNm = (toNm - fromNm) / Steps;
        return Enumerable.Range(0, Steps).Select(step => fromNm + (step + 0.5) * stepNm)
            .Sum(nm => stepNm * passed(nm) / (Math.Pow(nm, 4) * double.ExpM1(RadiationConstantNmK / (nm * kelvin))));
    }
}

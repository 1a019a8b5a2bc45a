using System.Runtime.CompilerServices;
using Vbn.Core;
using Vbn.Render.Settings;

namespace Vbn.Render.Stars;

/// <summary>The electrons that a source gives in one exposure, by its brightness, its colour and its place in the image.</summary>
internal sealed class Photometry(RenderSettings settings, CameraModel lens)
{
    private readonly ColourResponse? colours = ColourResponse.Of(settings);

    /// <summary>The light falls as (1 + this × r²)⁻², which is the fourth power of a cosine.</summary>
    private readonly double vignettingPerPx2 = (1 / Math.Sqrt(1 - settings.Optics.Vignetting) - 1) / lens.Centre.LengthSquared;

    /// <summary>From a white star of V = 0 on the axis.</summary>
    public double ZeroPointElectrons { get; } = settings.Optics.Electrons(0);

    public bool Vignettes => vignettingPerPx2 > 0;

    public double Electrons(double magnitude, double colourBv, Pixel place) => OfFlux(Math.Pow(10, -0.4 * magnitude), colourBv, place);

    /// <param name="flux">In stars of V = 0.</param>
    public double OfFlux(double flux, double colourBv, Pixel place) => ZeroPointElectrons * flux * Gain(colourBv) * Transmission(place);

    public double Gain(double colourBv) => colours?.Gain(colourBv) ?? 1;

    /// <summary>What the vignetting leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Transmission(Pixel place)
    {
        if (!Vignettes)
        {
            return 1;
        }

        double secantSquared = 1 + vignettingPerPx2 * (place - lens.PrincipalPoint).LengthSquared;
        return 1 / (secantSquared * secantSquared);
    }
}

using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.StarId.Attitude;

namespace Vbn.StarId.Lens;

/// <summary>Picks the simplest lens that one photograph's stars call for: its projection, and which of its terms to fit.</summary>
internal static class LensChoice
{
    private const int StarsForDistortion = 8;
    private const int StarsPerTerm = 3;

    /// <summary>Within this angle of the axis, a pinhole's terms can follow a fisheye.</summary>
    private const double FisheyeRadiusDeg = 22;

    /// <summary>More terms always fit better. Each must lower χ² by this much, which chance does once in 2000 times.</summary>
    private const double TermCost = 12;

    /// <summary>
    /// And they must move the stars by this much, RMS, or they would shift the axis for no gain that matters. Radial terms need not, as
    /// one that hardly moves the stars may still move the corners.
    /// </summary>
    private const double WorthwhilePx = 0.04;

    private static readonly LensTerm[][] Additions =
        [[LensTerm.K2], [LensTerm.Cx, LensTerm.Cy], [LensTerm.Aspect], [LensTerm.K3], [LensTerm.P1, LensTerm.P2]];

    /// <summary>The projections worth trying for a lens this wide.</summary>
    public static LensModel[] ModelsFor(CameraModel camera) =>
        camera.FieldRadius.Degrees > FisheyeRadiusDeg ? [LensModel.Pinhole, LensModel.Fisheye] : [LensModel.Pinhole];

    /// <summary>The first of the fits, unless a later one is clearly better. Null if there are none.</summary>
    public static LensFit? Best(IEnumerable<LensFit?> fits, int stars)
    {
        LensFit? best = null;
        foreach (LensFit fit in fits.OfType<LensFit>())
        {
            if (best is null || Cost(fit, stars) < Cost(best, stars) - TermCost / 2)
            {
                best = fit;
            }
        }

        return best;
    }

    /// <param name="camera">Close to the answer.</param>
    /// <param name="knownAspect">A pixel's height over its width, or null if it must be fitted.</param>
    public static LensFit? Suited(CameraModel camera, IReadOnlyList<StarSighting> stars, double? knownAspect)
    {
        List<LensTerm> least = [LensTerm.Focal];
        if (knownAspect is null)
        {
            least.Add(LensTerm.Aspect);
        }

        if (stars.Count >= StarsForDistortion)
        {
            least.Add(LensTerm.K1);
        }

        double aspect = knownAspect ?? camera.PixelAspect();
        return Best(
            ModelsFor(camera).Select(model => Enriched(LensFit.Of(camera.Plain(model, aspect), [stars], [.. least]), stars)), stars.Count);
    }

    /// <summary>Adds the terms that help most, for as long as any earn their place.</summary>
    private static LensFit? Enriched(LensFit? start, IReadOnlyList<StarSighting> stars)
    {
        if (start is not { } fit)
        {
            return null;
        }

        bool IsWorthwhile(LensFit trial) => trial.Terms[^1] is LensTerm.K2 or LensTerm.K3
            || fit.RmsPx * fit.RmsPx - trial.RmsPx * trial.RmsPx > WorthwhilePx * WorthwhilePx;

        LensFit? richer = Additions
            .Where(added => fit.Camera.Has(added[0]) && !fit.Terms.Contains(added[0]))
            .Where(added => added[0] != LensTerm.K3 || fit.Terms.Contains(LensTerm.K2))
            .Where(added => stars.Count >= StarsPerTerm * (fit.Terms.Length + added.Length))
            .Select(added => LensFit.Of(fit.Camera, [stars], [.. fit.Terms, .. added]))
            .OfType<LensFit>()
            .Where(IsWorthwhile)
            .MinBy(trial => Cost(trial, stars.Count));
        return richer is not null && Cost(richer, stars.Count) < Cost(fit, stars.Count) ? Enriched(richer, stars) : fit;
    }

    /// <summary>Twice the negative log likelihood where the noise is unknown, and a price for each term.</summary>
    private static double Cost(LensFit fit, int stars)
    {
        int freedom = 2 * stars - LensPartials.Turns;
        return freedom * Math.Log((freedom - fit.Terms.Length) * fit.RmsPx * fit.RmsPx) + TermCost * fit.Terms.Length;
    }
}

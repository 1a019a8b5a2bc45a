using Vbn.Core;
using Vbn.Core.Camera;

namespace Vbn.StarId.Lens;

/// <summary>How far real lenses stray from a guess. It lets a few stars bear many terms, and bounds those they leave free.</summary>
/// <param name="NoisePx">Of a centroid on each axis, against which the prior is weighed.</param>
/// <param name="AspectSigma">Of the pixels' aspect, as a share. The default allows for refraction and for a rolling shutter.</param>
/// <param name="Looseness">Multiplies the distortion that is expected.</param>
internal sealed record LensPrior(CameraModel Guess, double NoisePx, double AspectSigma = 0.001, double Looseness = 1)
{
    /// <summary>
    /// Distortion moves a corner by about this share of its radius: a little in any lens, and more as the field's square.
    /// </summary>
    private const double LeastBend = 0.005, BendPerRad2 = 0.25, MostBend = 0.1;

    /// <summary>Each further radial term is about this share of the one before, or the first term's own share if that is more.</summary>
    private const double LeastNextTermShare = 0.25;

    /// <summary>Of the half diagonal. A cropped image's axis may lie anywhere.</summary>
    private const double AxisShare = 0.2;

    /// <summary>Enough to follow any usual lens across its frame.</summary>
    public static LensTerm[] Terms { get; } =
        [LensTerm.Focal, LensTerm.Aspect, LensTerm.Cx, LensTerm.Cy, LensTerm.K1, LensTerm.K2, LensTerm.K3];

    /// <summary>What the prior adds to the normal equations, for a term counted in its steps.</summary>
    public double WeightOf(LensTerm term)
    {
        double radiusRad = Guess.FieldRadius.Radians;
        double cornerRadius = Guess.Model == LensModel.Fisheye ? radiusRad : Math.Tan(radiusRad);
        double ownBend = Math.Abs(Guess.Distortion.K1) * cornerRadius * cornerRadius;
        double bend = Looseness * Math.Max(ownBend, Math.Min(MostBend, LeastBend + BendPerRad2 * radiusRad * radiusRad));
        double nextTermShare = Math.Max(ownBend, LeastNextTermShare);
        double share = term switch
        {
            LensTerm.Focal => double.PositiveInfinity,
            LensTerm.Aspect => AspectSigma,
            LensTerm.Cx or LensTerm.Cy => AxisShare,
            LensTerm.K1 => bend,
            LensTerm.K2 => bend * nextTermShare,
            _ => bend * nextTermShare * nextTermShare,
        };
        double sigmaSteps = share * Guess.Centre.Length / LensTerms.StepPx;
        return Math.Pow(NoisePx / sigmaSteps, 2);
    }

    /// <summary>
    /// From a camera's value of a term to the guess's. The higher radial terms are pulled to zero, so that a guess whose few outer stars
    /// gave it wild ones does not vouch for itself.
    /// </summary>
    public double PullOn(CameraModel camera, LensTerm term) => term switch
    {
        LensTerm.Aspect => camera.ValueOf(LensTerm.Focal) / Guess.PixelAspect() - camera.FocalLengthPx.Y,
        LensTerm.K2 or LensTerm.K3 => -camera.ValueOf(term),
        _ => Guess.ValueOf(term) - camera.ValueOf(term),
    };
}

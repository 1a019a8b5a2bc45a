using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Vbn.Core;
using Vbn.Core.Camera;
using static Vbn.ImageProcessing.Fitting.WingModel;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace Vbn.ImageProcessing.Fitting;

/// <summary>A second source of the same shape at a known offset from the first, such as the Moon from the Earth.</summary>
/// <param name="FluxRatio">As expected. It is fitted too, where the two are far enough apart to tell.</param>
internal readonly record struct Companion(Pixel Offset, double FluxRatio);

/// <summary>
/// Finds the centre of a bright spot's light from the pixels that are not saturated. The profile is learned in the same fit: a Gaussian
/// core that starts from the stars' width, and wings of any shape from a ladder of wider Gaussians, both free to be elliptical. It is
/// spread over the source, because the edge of a saturated spot follows the source's outline and not the centre of its light.
/// </summary>
internal sealed class WingFit
{
    /// <summary>With fewer pixels for each unknown, the residuals cannot show how good the fit is.</summary>
    private const int PixelsPerUnknown = 3;

    /// <summary>The first fit only the amplitudes. Late ones take half steps, or the weights and the model chase each other.</summary>
    private const int LinearIterations = 2, FullStepIterations = 8, MaxIterations = 25;
    private const double LateStepShare = 0.5;

    /// <summary>The longest steps for which a Gaussian's flank is linear: of the centre in the core's widths, and of ln σ.</summary>
    private const double MaxStepWidths = 0.5, MaxLogWidthStep = 0.08;

    /// <summary>A step of the centre whose χ² is below this no longer matters.</summary>
    private const double SettledChiSquared = 0.1;

    /// <summary>A centre that has left the centroid by this share of the stamp's width belongs to something else.</summary>
    private const double MaxDriftShare = 0.25;

    /// <summary>The sky starts at this quantile of the pixels, as the wings light most of them.</summary>
    private const double SkyQuantile = 0.1;

    /// <summary>Until there is a model, each pixel is trusted to this share of its light.</summary>
    private const double FirstModelShare = 0.3;

    /// <summary>The model is trusted only to this shift, so a pixel on a steep flank counts for less.</summary>
    private const double ShapeSigmaPx = 0.015;

    /// <summary>A pixel further off counts for ever less, as a cosmic ray should. The limit starts wider, and closes in.</summary>
    private const double OutlierSigmas = 3;

    /// <summary>A star is masked softly, by a bright core and a halo of these widths: more light than it could put in each pixel.</summary>
    private const double MaskCoreGain = 3, MaskCoreWidths = 1.3, MaskHaloWidths = 3;

    /// <summary>Of the pixels that bear on the centre: how many the profile absorbs, and what a prior misfit of 1 counts as.</summary>
    private const double AbsorbedPixels = 8, PriorPixels = 3;

    /// <summary>Priors: of each step of the centre, of ln σ about the stars', and of the companion's relative brightness.</summary>
    private const double CentreSigmaPx = 3, LogWidthSigma = 0.1, RatioSigmaShare = 0.4;

    /// <summary>Priors of the two ellipticities. Each allows axes that differ by 10 to 15%, and the pixels can overrule it.</summary>
    private const double CoreEllipticitySigma = 0.05, WingEllipticitySigma = 0.15;

    /// <summary>A prior that is narrowed by this factor holds its unknown still.</summary>
    private const double Held = 1e-6;

    /// <summary>Amplitudes are all but free. These multiples of the brightest pixel check those that no unsaturated pixel sees.</summary>
    private const double InnerAmplitudePeaks = 1e6, OuterAmplitudePeaks = 1e3;

    private readonly Stamp stamp;
    private readonly SpotShape shape;
    private readonly Companion companion;
    private readonly WingModel model;
    private readonly double[] unknowns;
    private readonly double brightestDn;

    /// <summary>By the model's groups. A lane that is saturated, or is past the end of a row, has no value.</summary>
    private readonly Lanes[] valuesDn, hasValue, strayVariance;

    private WingFit(
        Stamp stamp, SpotShape shape, WingModel model, Companion companion, IReadOnlyList<(Pixel Position, double FluxDn)> stars)
    {
        this.stamp = stamp;
        this.shape = shape;
        this.model = model;
        this.companion = companion;
        valuesDn = InGroups(index => stamp.Values[index]);
        hasValue = InGroups(_ => Lanes.AllBitsSet.ToScalar());
        strayVariance = InGroups(index => MaskDn(stamp.PlaceOf(index), stars));
        strayVariance = Array.ConvertAll(strayVariance, maskDn => maskDn * maskDn);

        float[] ascending = Array.FindAll(stamp.Values, float.IsFinite);
        Array.Sort(ascending);
        brightestDn = ascending[^1];
        unknowns = model.Unknowns;
        unknowns[X] = stamp.Spike.X;
        unknowns[Y] = stamp.Spike.Y;
        unknowns[LogWidth] = Math.Log(shape.SigmaPx);
        unknowns[Ratio] = companion.FluxRatio;
        unknowns[Level] = ascending[(int)(SkyQuantile * ascending.Length)];
    }

    /// <summary>
    /// The centre of the main source's light, and its covariance from the fit's own residuals. Null if the fit does not settle.
    /// </summary>
    /// <param name="stars">Catalogue stars near the spot, seen or not.</param>
    public static (Pixel Centre, PixelCovariance Covariance)? Of(
        Stamp stamp, SpotShape shape, SpotSource source, Companion companion, IReadOnlyList<(Pixel Position, double FluxDn)> stars)
    {
        using var model = new WingModel(stamp, shape, source, companion);
        return HasEnoughPixels(stamp) ? new WingFit(stamp, shape, model, companion, stars).Solve() : null;
    }

    /// <summary>
    /// All the light of a saturated spot, as its edge implies. It is good to about half a magnitude. Null if the fit does not settle.
    /// </summary>
    public static double? FluxDn(Stamp stamp, SpotShape shape)
    {
        using var model = new WingModel(stamp, shape, SpotSource.Point, default);
        WingFit? fit = HasEnoughPixels(stamp) ? new(stamp, shape, model, default, []) : null;
        if (fit?.Solve() is null)
        {
            return null;
        }

        // The model stands in for saturated pixels only, and they hold at least as much as any other.
        model.Evaluate();
        double level = model.Unknowns[Level];
        double ModelledDn(int lane) => Math.Max(fit.brightestDn - level, model.LightDn(lane / Lanes.Count)[lane % Lanes.Count]);
        return stamp.Values.Select((value, index) => float.IsNaN(value) ? ModelledDn(model.LaneOf(index)) : value - level).Sum();
    }

    private static bool HasEnoughPixels(Stamp stamp) => stamp.Values.Count(float.IsFinite) > PixelsPerUnknown * Size;

    private static double Gaussian(Pixel offset, double sigmaPx) =>
        Math.Exp(-offset.LengthSquared / (2 * sigmaPx * sigmaPx)) / (Math.Tau * sigmaPx * sigmaPx);

    /// <summary>Zero in the lanes that have no value.</summary>
    private Lanes[] InGroups(Func<int, double> ofPixel)
    {
        var groups = new Lanes[model.Groups];
        Span<double> lanes = MemoryMarshal.Cast<Lanes, double>(groups.AsSpan());
        for (int index = 0; index < stamp.Values.Length; index++)
        {
            lanes[model.LaneOf(index)] = float.IsNaN(stamp.Values[index]) ? 0 : ofPixel(index);
        }

        return groups;
    }

    private double MaskDn(Pixel place, IReadOnlyList<(Pixel Position, double FluxDn)> stars)
    {
        double maskDn = 0;
        for (int star = 0; star < stars.Count; star++)
        {
            (Pixel position, double fluxDn) = stars[star];
            double core = MaskCoreGain * Gaussian(place - position, MaskCoreWidths * shape.PixelatedSigmaPx);
            maskDn += fluxDn * (core + Gaussian(place - position, MaskHaloWidths * shape.PixelatedSigmaPx));
        }

        return maskDn;
    }

    private (Pixel, PixelCovariance)? Solve()
    {
        Span<double> memory = stackalloc double[Size * (Size + 1)], change = stackalloc double[Size];
        double peak = brightestDn - unknowns[Level];
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            var equations = new NormalEquations(Size, memory);
            double misfit = AddPixels(equations, iteration);
            AddPriors(equations, peak, isShapeHeld: iteration < LinearIterations);
            if (!equations.TrySolve(change))
            {
                return null;
            }

            var step = new Pixel(change[X], change[Y]);
            double linearShare = Math.Min(MaxStepWidths * shape.SigmaPx / step.Length, MaxLogWidthStep / Math.Abs(change[LogWidth]));
            double share = Math.Min(iteration < FullStepIterations ? 1 : LateStepShare, linearShare);
            for (int index = 0; index < Size; index++)
            {
                unknowns[index] += share * change[index];
            }

            var covariance = new PixelCovariance(
                misfit * equations.Covariance(X, X), misfit * equations.Covariance(X, Y), misfit * equations.Covariance(Y, Y));
            if (iteration > LinearIterations + 1 && covariance.MahalanobisSquared(step) < SettledChiSquared)
            {
                return (model.Centre - stamp.Spike).Length < MaxDriftShare * stamp.Width ? (model.Centre, covariance) : null;
            }
        }

        return null;
    }

    /// <returns>How much larger the residuals are than the weights expect, where they bear on the centre.</returns>
    private double AddPixels(NormalEquations equations, int iteration)
    {
        model.Evaluate();
        var sums = new LaneSums(Size, stackalloc Lanes[LaneSums.LengthFor(Size)]);
        Lanes leverages = default, leverageSquares = default, misfits = default;
        for (int group = 0; group < model.Groups; group++)
        {
            Span<Lanes> row = model.Derivatives(group);
            Lanes light = model.LightDn(group);
            Lanes residual = (valuesDn[group] - model.SkyDn(group) - light) & hasValue[group];
            Lanes steepness = row[X] * row[X] + row[Y] * row[Y];
            Lanes weight = WeightOf(light, residual, steepness, strayVariance[group], iteration) & hasValue[group];
            sums.Add(row, residual, weight);
            leverages += weight * steepness;
            leverageSquares += weight * weight * steepness * steepness;
            misfits += weight * steepness * weight * residual * residual;
        }

        sums.AddTo(equations);

        // The few pixels that matter have also fixed the profile, so their residuals understate their errors.
        double leverage = Vector256.Sum(leverages);
        double pixels = leverage * leverage / Vector256.Sum(leverageSquares);
        return (pixels * Vector256.Sum(misfits) / leverage + PriorPixels) / (Math.Max(0, pixels - AbsorbedPixels) + PriorPixels);
    }

    /// <param name="steepness">The square of the model's gradient.</param>
    private Lanes WeightOf(Lanes lightDn, Lanes residualDn, Lanes steepness, Lanes ofStars, int iteration)
    {
        // At first there is no model, so the pixel itself says how bright it is.
        Lanes seenDn = lightDn + residualDn;
        Lanes variance = ofStars + (iteration < LinearIterations
            ? shape.Variance(seenDn) + FirstModelShare * FirstModelShare * seenDn * seenDn
            : shape.Variance(lightDn) + ShapeSigmaPx * ShapeSigmaPx * steepness);
        double limitSigmas = OutlierSigmas * Math.Max(1, FullStepIterations - iteration);
        Lanes ofOutlier = iteration == 0 ? default : 1 / (limitSigmas * limitSigmas) * residualDn * residualDn;
        return Lanes.One / Vector256.Max(variance, ofOutlier);
    }

    private void AddPriors(NormalEquations equations, double peak, bool isShapeHeld)
    {
        double freedom = isShapeHeld ? Held : 1;
        double ratioSigma = RatioSigmaShare * Math.Max(companion.FluxRatio, Held);
        double coreSigma = CoreEllipticitySigma / (shape.SigmaPx * shape.SigmaPx);
        equations.AddPrior(X, 0, CentreSigmaPx * freedom);
        equations.AddPrior(Y, 0, CentreSigmaPx * freedom);
        equations.AddPrior(LogWidth, Math.Log(shape.SigmaPx) - unknowns[LogWidth], LogWidthSigma * freedom);
        equations.AddPrior(Ratio, companion.FluxRatio - unknowns[Ratio], ratioSigma * freedom);
        foreach (int index in (ReadOnlySpan<int>)[CorePlus, CoreCross, WingPlus, WingCross])
        {
            equations.AddPrior(index, -unknowns[index], (index < WingPlus ? coreSigma : WingEllipticitySigma) * freedom);
        }

        for (int index = WingModel.Core; index < Size; index++)
        {
            equations.AddPrior(index, -unknowns[index], peak * (index <= FirstRung ? InnerAmplitudePeaks : OuterAmplitudePeaks));
        }
    }
}

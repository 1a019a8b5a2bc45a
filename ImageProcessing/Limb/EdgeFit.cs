using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Vbn.Core;

namespace Vbn.ImageProcessing.Limb;

/// <summary>
/// Finds where the limb crosses each patch. Every patch has its own offset, albedo, albedo gradient and sky, and all share one
/// <see cref="EdgeShape"/>, so each Gauss–Newton step eliminates the patches' unknowns and solves for the shape's.
/// </summary>
internal sealed class EdgeFit
{
    private const int Offset = 0, LogAlbedo = 1, Gradient = 2, Sky = 3, Own = 4, Unknowns = Own + EdgeShape.Parameters;
    private const int FewestPixels = 8;

    /// <summary>The surface's mottling and the model's faults, as a share of a pixel's light.</summary>
    private const double TextureShare = 0.015;

    /// <summary>The same for the profile's place, as a share of the blur: no limb is smooth, and no blur Gaussian.</summary>
    private const double RoughnessShare = 0.02;

    /// <summary>Shot noise where the gain is not known: the sky's noise stands for this many electrons.</summary>
    private const double SkyNoiseElectrons = 12;

    /// <summary>How much the albedo may change in a pixel of depth, on even ground and on mottled.</summary>
    private const double EvenGradientPerPx = 0.06, MottledGradientPerPx = 0.16;

    /// <summary>How far the sky beside the limb may rise, as a share of the body's light.</summary>
    private const double GlareShare = 0.01;

    /// <summary>Only where the limb is saturated does this bound on the albedo's logarithm matter.</summary>
    private const double LogAlbedoSigma = 1.5;

    /// <summary>A step in any logarithm or share is cut to this, which keeps the first ones from overshooting.</summary>
    private const double MaxStep = 0.4;
    private const double DifferenceStep = 1e-3;

    /// <summary>The blur has settled when a step changes it by less than this share.</summary>
    private const double SettledShare = 0.005;
    private const int FewestSteps = 2, MaxSteps = 7;

    /// <summary>Beyond a phase of 135°.</summary>
    private const double CrescentCosine = 0.7;

    private readonly DiscImage disc;
    private readonly Vec3 sun, sight;
    private readonly double[] priorSigmas;
    private readonly List<Crossing> crossings;

    public EdgeFit(DiscImage disc, IEnumerable<LimbPatch> patches, Vec3 sight, Vec3 sun, bool isSunKnown, EdgeShape start)
    {
        this.disc = disc;
        this.sight = sight;
        this.sun = sun;

        // Only a crescent has its terminator in the patches. Elsewhere a wrong law would pass for a wrong phase.
        priorSigmas = EdgeShape.PriorSigmas(fitsPhase: !isSunKnown && sun.Dot(sight) > CrescentCosine);
        Shape = start;
        crossings = [.. patches.Where(SpansLimb).Select(Start).Where(crossing => double.IsFinite(crossing.Values[LogAlbedo]))];
    }

    public EdgeShape Shape { get; private set; }

    /// <summary>The share of the patches that have a saturated pixel.</summary>
    public double SaturatedShare =>
        crossings.Count(crossing => crossing.Patch.Pixels.Exists(pixel => pixel.LightDn >= CeilingDn)) / Math.Max(1.0, crossings.Count);

    private double CeilingDn => disc.SaturationDn - disc.SkyDn;

    /// <summary>In order round the limb, for the patches where it was found.</summary>
    public List<LimbPoint> Points()
    {
        double usualMisfit = UsualMisfit();
        return
        [
            .. from crossing in crossings
               where Math.Abs(crossing.Values[Offset]) < crossing.Patch.MaxOffsetPx
               let sigmaPx = Math.Sqrt(crossing.OffsetVariance * Math.Max(usualMisfit, crossing.Misfit))
               where sigmaPx < crossing.Patch.MaxOffsetPx / 2
               select new LimbPoint(crossing.Patch.RayAt(crossing.Values[Offset]), crossing.Patch.RadPerPx, sigmaPx),
        ];
    }

    /// <summary>Steps until the blur stands still. One that is far from the usual takes several steps more.</summary>
    public void Settle()
    {
        for (int step = 1; step <= MaxSteps && crossings.Count > 0; step++)
        {
            double beforePx = Shape.SigmaPx;
            Improve();
            if (step >= FewestSteps && Math.Abs(Shape.SigmaPx / beforePx - 1) < SettledShare)
            {
                return;
            }
        }
    }

    private static bool SpansLimb(LimbPatch patch) =>
        patch.Pixels.Count >= FewestPixels
        && patch.Pixels.Exists(pixel => pixel.DepthPx > 1) && patch.Pixels.Exists(pixel => pixel.DepthPx < -1);

    /// <summary>Gaussian elimination of a patch's own unknowns.</summary>
    private static void Eliminate(double[,] system)
    {
        for (int pivot = 0; pivot < Own; pivot++)
        {
            for (int row = pivot + 1; row < Unknowns; row++)
            {
                double factor = system[pivot, row] / system[pivot, pivot];
                for (int column = row; column <= Unknowns; column++)
                {
                    system[row, column] -= factor * system[pivot, column];
                }
            }
        }
    }

    /// <summary>The first element of the inverse of a patch's own equations, once they are triangular.</summary>
    private static double OffsetVariance(double[,] system)
    {
        Span<double> solved = stackalloc double[Own];
        double variance = 0;
        for (int row = 0; row < Own; row++)
        {
            double rest = row == Offset ? 1 : 0;
            for (int above = 0; above < row; above++)
            {
                rest -= system[above, row] * solved[above];
            }

            solved[row] = rest / system[row, row];
            variance += rest * solved[row];
        }

        return variance;
    }

    private void Improve()
    {
        EdgeShape[] shapes = [Shape, .. Enumerable.Range(0, EdgeShape.RoundParameters).Select(index => Shape.Moved(index, DifferenceStep))];
        double[][] spreads = Array.ConvertAll(shapes, shape => shape.LineSpread(crossings[0].Patch.StepPx, LimbPatch.SpreadReach));
        List<double[,]> equations = crossings.ConvertAll(crossing => Reduced(crossing, shapes, spreads));
        double[] step = [.. new double[Own], .. ShapeStep(equations)];
        foreach ((Crossing crossing, double[,] system) in crossings.Zip(equations))
        {
            for (int row = Own - 1; row >= 0; row--)
            {
                double rest = system[row, Unknowns];
                for (int column = row + 1; column < Unknowns; column++)
                {
                    rest -= system[row, column] * step[column];
                }

                step[row] = rest / system[row, row];
            }

            double offsetPx = crossing.Values[Offset] + Math.Clamp(step[Offset], -Shape.SigmaPx, Shape.SigmaPx);
            crossing.Values[Offset] = Math.Clamp(offsetPx, -crossing.Patch.MaxOffsetPx, crossing.Patch.MaxOffsetPx);
            crossing.Values[LogAlbedo] += Math.Clamp(step[LogAlbedo], -MaxStep, MaxStep);
            crossing.Values[Gradient] += step[Gradient];
            crossing.Values[Sky] += step[Sky];
        }

        for (int parameter = 0; parameter < EdgeShape.Parameters; parameter++)
        {
            Shape = Shape.Moved(parameter, step[Own + parameter]).Limited();
        }
    }

    private double UsualMisfit() => Math.Max(1e-3, crossings.Select(crossing => crossing.Misfit).Median());

    private Crossing Start(LimbPatch patch)
    {
        LimbPatch.Profile profile = patch.Blurred(Shape, Shape.Shifted(sun, sight), Shape.LineSpread(patch.StepPx, LimbPatch.SpreadReach));
        double logAlbedo = Math.Log(patch.Pixels.Sum(pixel => pixel.LightDn) / patch.Pixels.Sum(pixel => profile.At(pixel.DepthPx)));
        return new(patch, logAlbedo);
    }

    /// <summary>A patch that fits badly, as where a moon crosses the limb, has less say. A parameter at its limit stays there.</summary>
    private double[] ShapeStep(List<double[,]> equations)
    {
        const int Size = EdgeShape.Parameters;
        double usualMisfit = UsualMisfit();
        double[] fromUsual = Shape.FromUsual();
        Matrix<double> normal = Matrix<double>.Build.DenseDiagonal(Size, Size, index => Math.Pow(priorSigmas[index], -2));
        Vector<double> right = Vector<double>.Build.Dense(Size, index => -fromUsual[index] * normal[index, index]);
        foreach ((Crossing crossing, double[,] system) in crossings.Zip(equations))
        {
            double weight = 1 / Math.Max(usualMisfit, crossing.Misfit);
            normal += Matrix<double>.Build.Dense(Size, Size, (row, column) =>
                weight * system[Own + Math.Min(row, column), Own + Math.Max(row, column)]);
            right += Vector<double>.Build.Dense(Size, row => weight * system[Own + row, Unknowns]);
        }

        Vector<double> step = normal.Solve(right);
        for (int parameter = 0; parameter < Size; parameter++)
        {
            if (Shape.Moved(parameter, step[parameter]).Limited() == Shape)
            {
                normal[parameter, parameter] *= 1e9;
                step = normal.Solve(right);
            }
        }

        return [.. step / Math.Max(1, step.AbsoluteMaximum() / MaxStep)];
    }

    /// <summary>A patch's normal equations, upper triangle and right side, with its own unknowns eliminated.</summary>
    private double[,] Reduced(Crossing crossing, EdgeShape[] shapes, double[][] spreads)
    {
        LimbPatch patch = crossing.Patch;
        double[] values = crossing.Values;
        LimbPatch.Profile[] profiles =
            [.. shapes.Select((shape, index) => patch.Blurred(shape, shape.Shifted(sun, sight), spreads[index]))];
        LimbPatch.Profile ramp = patch.Blurred(Shape, Shape.Shifted(sun, sight), spreads[0], timesDepth: true);
        double albedoDn = Math.Exp(values[LogAlbedo]);
        double widening = Shape.Elongation.X * patch.DoubledNormal.X + Shape.Elongation.Y * patch.DoubledNormal.Y;
        double[,] system = new double[Unknowns, Unknowns + 1];
        Span<double> row = stackalloc double[Unknowns + 1];
        double misfit = 0;
        foreach ((double depthPx, double lightDn) in patch.Pixels)
        {
            double depth = depthPx + values[Offset];
            double plain = profiles[0].At(depth);
            double byWidth = (profiles[1].At(depth) - plain) / DifferenceStep;
            double modelDn = albedoDn * (plain + values[Gradient] * ramp.At(depth) + widening * byWidth);
            if (lightDn >= CeilingDn && modelDn + values[Sky] >= CeilingDn)
            {
                continue;
            }

            row[Offset] = albedoDn * (profiles[0].SlopeAt(depth) + values[Gradient] * ramp.SlopeAt(depth));
            row[LogAlbedo] = modelDn;
            row[Gradient] = albedoDn * ramp.At(depth);
            row[Sky] = 1;
            row[Unknowns - 2] = albedoDn * byWidth * patch.DoubledNormal.X;
            row[Unknowns - 1] = albedoDn * byWidth * patch.DoubledNormal.Y;
            for (int parameter = 0; parameter < EdgeShape.RoundParameters; parameter++)
            {
                row[Own + parameter] = albedoDn * (profiles[1 + parameter].At(depth) - plain) / DifferenceStep;
            }

            row[Unknowns] = lightDn - modelDn - values[Sky];
            double weight = 1 / Variance(modelDn, row[Offset]);
            misfit += weight * row[Unknowns] * row[Unknowns];
            for (int first = 0; first < Unknowns; first++)
            {
                for (int second = first; second <= Unknowns; second++)
                {
                    system[first, second] += weight * row[first] * row[second];
                }
            }
        }

        void AddPrior(int unknown, double mean, double sigma)
        {
            system[unknown, unknown] += 1 / (sigma * sigma);
            system[unknown, Unknowns] += (mean - values[unknown]) / (sigma * sigma);
        }

        AddPrior(Offset, 0, patch.MaxOffsetPx);
        AddPrior(LogAlbedo, crossing.FirstLogAlbedo, LogAlbedoSigma);
        AddPrior(Gradient, 0, double.Lerp(EvenGradientPerPx, MottledGradientPerPx, Shape.Mottling) / Math.Max(1, Shape.SigmaPx));
        AddPrior(Sky, 0, disc.NoiseDn + GlareShare * disc.BrightDn);
        Eliminate(system);
        crossing.Misfit = misfit / (patch.Pixels.Count - Own);
        crossing.OffsetVariance = OffsetVariance(system);
        return system;
    }

    private double Variance(double lightDn, double slopeDnPerPx)
    {
        double light = Math.Max(0, lightDn);
        double ofTexture = TextureShare * light, ofRoughness = RoughnessShare * Shape.SigmaPx * slopeDnPerPx;
        return disc.NoiseDn * (disc.NoiseDn + light / SkyNoiseElectrons) + ofTexture * ofTexture + ofRoughness * ofRoughness;
    }

    private sealed class Crossing(LimbPatch patch, double logAlbedo)
    {
        public LimbPatch Patch => patch;

        public double FirstLogAlbedo => logAlbedo;

        public double[] Values { get; } = [0, logAlbedo, 0, 0];

        /// <summary>χ² for each degree of freedom.</summary>
        public double Misfit { get; set; } = 1;

        public double OffsetVariance { get; set; }
    }
}

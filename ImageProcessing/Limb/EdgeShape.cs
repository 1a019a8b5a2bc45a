using Vbn.Core;

namespace Vbn.ImageProcessing.Limb;

/// <summary>What all parts of one limb share: the lens's blur and the surface's shading. It is learned from the limb itself.</summary>
/// <param name="SigmaPx">Of the blur's core, with the pixel's own width.</param>
/// <param name="HaloShare">The share of the light in a wider Gaussian, which stands for the wings of the blur.</param>
/// <param name="LunarShare">Of the lunar-Lambert law.</param>
/// <param name="PhaseShiftRad">Added to a phase angle that was only estimated.</param>
/// <param name="FlatShare">How far the core is from a Gaussian towards the even disc of a defocused lens.</param>
/// <param name="Elongation">How much ln σ grows along the blur's long axis, times the cosine and sine of twice its angle.</param>
internal readonly record struct EdgeShape(
    double SigmaPx, double HaloShare, double LunarShare, double PhaseShiftRad, double FlatShare, Pixel Elongation)
{
    /// <summary>The last two parameters are the elongation's.</summary>
    public const int Parameters = 7, RoundParameters = 5;

    /// <summary>How many times wider than the core the halo is.</summary>
    public const double HaloWidths = 3;

    /// <summary>A pixel alone blurs by 0.29 px, and the tiles that are kept hold no wider edge than the greatest.</summary>
    private const double MinSigmaPx = 0.3, MaxSigmaPx = 5;
    private const double MaxHaloShare = 0.6;

    /// <summary>The flat core is peak × exp(−(x / width)⁴). These give it the area and the variance of exp(−x² / 2).</summary>
    private const double FlatPeak = 0.8039, FlatWidth = 1.7201;

    /// <summary>Tighter than lenses are, since a wave of albedo along the limb looks much like an elongated blur.</summary>
    private const double ElongationSigma = 0.03;

    /// <summary>How far the points of a limb scatter on even ground, and on ground with strong markings.</summary>
    private const double EvenScatterPx = 0.02, MottledScatterPx = 0.04;

    /// <summary>From 0 for even ground to 1, where the ground behind the limb says little of that on it.</summary>
    public double Mottling { get; init; }

    public static EdgeShape Usual { get; } = new(0.8, 0.05, 0.5, 0, 0, default);

    /// <summary>The deviations about <see cref="Usual"/> of ln σ and the others, before any pixel is seen.</summary>
    public static double[] PriorSigmas(bool fitsPhase) =>
        [0.7, 0.1, 0.4, fitsPhase ? 0.1 : 1e-6, 0.5, ElongationSigma, ElongationSigma];

    public double[] FromUsual() =>
    [
        Math.Log(SigmaPx / Usual.SigmaPx), HaloShare - Usual.HaloShare, LunarShare - Usual.LunarShare, PhaseShiftRad, FlatShare,
        Elongation.X, Elongation.Y,
    ];

    /// <summary>With one parameter changed, whatever its limits.</summary>
    public EdgeShape Moved(int parameter, double change) => parameter switch
    {
        0 => this with { SigmaPx = SigmaPx * Math.Exp(change) },
        1 => this with { HaloShare = HaloShare + change },
        2 => this with { LunarShare = LunarShare + change },
        3 => this with { PhaseShiftRad = PhaseShiftRad + change },
        4 => this with { FlatShare = FlatShare + change },
        5 => this with { Elongation = Elongation + new Pixel(change, 0) },
        _ => this with { Elongation = Elongation + new Pixel(0, change) },
    };

    public EdgeShape Limited() => this with
    {
        SigmaPx = Math.Clamp(SigmaPx, MinSigmaPx, MaxSigmaPx),
        HaloShare = Math.Clamp(HaloShare, 0, MaxHaloShare),
        LunarShare = Math.Clamp(LunarShare, 0, 1),
        FlatShare = Math.Clamp(FlatShare, 0, 1),
    };

    /// <summary>With the mottling that a scatter of the limb's points shows.</summary>
    public EdgeShape Scattering(double scatterPx) =>
        this with { Mottling = Math.Clamp((scatterPx - EvenScatterPx) / (MottledScatterPx - EvenScatterPx), 0, 1) };

    /// <summary>The share of a line's light that falls at each multiple of a step from it, from −reach to reach.</summary>
    public double[] LineSpread(double stepPx, int reach)
    {
        double[] shares = new double[2 * reach + 1];
        for (int index = 0; index < shares.Length; index++)
        {
            double sigmas = (index - reach) * stepPx / SigmaPx;
            double flat = FlatPeak * Math.Exp(-Math.Pow(sigmas / FlatWidth, 4));
            double core = double.Lerp(Math.Exp(-sigmas * sigmas / 2), flat, FlatShare);
            double halo = Math.Exp(-sigmas * sigmas / (2 * HaloWidths * HaloWidths)) / HaloWidths;
            shares[index] = double.Lerp(core, halo, HaloShare) * stepPx / (SigmaPx * Math.Sqrt(Math.Tau));
        }

        return shares;
    }

    /// <summary>The direction to the Sun, turned away from the observer by the shift.</summary>
    public Vec3 Shifted(Vec3 sun, Vec3 sight) =>
        PhaseShiftRad == 0 ? sun : Rotation.FromVector(PhaseShiftRad * sun.Cross(sight).Normalized()) * sun;
}

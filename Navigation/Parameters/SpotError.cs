using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>
/// How far a saturated planet's wings lie from where a star's core would. These errors are fixed in the camera, so a roll turns them on
/// the sky, and they are shared by every planet.
/// </summary>
/// <param name="OnAxisSigmaPx">Of the offset on the optical axis.</param>
/// <param name="ComaSigmaPx">Of the outward offset in the corners. It grows in step with the distance from the axis.</param>
internal sealed record SpotError(double OnAxisSigmaPx, double ComaSigmaPx)
{
    public const string Family = "optics";
    public const string Offset = "optics.offset", Coma = "optics.coma", Rest = "optics.rest";

    /// <summary>A planet is fitted further out than a star's wings reach, so its coma may differ by this share of the prior.</summary>
    private const double PlanetsOwnShare = 0.5;

    /// <summary>The shares of the two priors that follow no rule: no lens is quite centred, and no spot fits the model.</summary>
    private const double IrregularOnAxisShare = 0.5, IrregularComaShare = 0.3;

    /// <summary>That part stays while the camera holds still, which is for about a window.</summary>
    private const double RestCorrelationS = 3600;

    public IEnumerable<StateBlock> Blocks =>
    [
        StateBlock.Round(Offset, 2, OnAxisSigmaPx) with { Role = RoleOf(OnAxisSigmaPx) },
        new(Coma, ComaSigmaPx, PlanetsOwnShare * ComaSigmaPx) { Role = RoleOf(ComaSigmaPx), Readouts = [new(Coma, "px")] },
        StateBlock.Round(Rest, 2, 1) with { Role = RoleOf(OnAxisSigmaPx + ComaSigmaPx), CorrelationTimeS = RestCorrelationS },
    ];

    /// <param name="field">From the optical axis, where a corner is 1 away.</param>
    /// <param name="isSaturated">An unsaturated planet is measured by its core, as the stars are.</param>
    public List<PixelBias> Biases(Pixel field, bool isSaturated)
    {
        double restPx = double.Hypot(IrregularOnAxisShare * OnAxisSigmaPx, IrregularComaShare * ComaSigmaPx * field.Length);
        List<PixelBias> biases = [new(Rest, 0, new(restPx, 0)), new(Rest, 1, new(0, restPx)), new(Coma, 1, field)];
        if (isSaturated)
        {
            biases.AddRange(new(Offset, 0, new(1, 0)), new(Offset, 1, new(0, 1)), new(Coma, 0, field));
        }

        return biases;
    }

    private static Role RoleOf(double sigma) => sigma > 0 ? Role.Estimated : Role.Fixed;
}

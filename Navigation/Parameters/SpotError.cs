using Vbn.Core;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>
/// How far a saturated planet's wings lie from where a star's core would. These errors are fixed in the camera, so a roll turns them on
/// the sky.
/// </summary>
/// <param name="OnAxisSigmaPx">Of the offset on the optical axis.</param>
/// <param name="ComaSigmaPx">Of the outward offset in the corners. It grows in step with the distance from the axis.</param>
internal sealed record SpotError(double OnAxisSigmaPx, double ComaSigmaPx, BlockOwner Owner = default)
{
    public const string Family = "optics";
    public const string OffsetFamily = "optics.offset", ComaFamily = "optics.coma";

    /// <summary>A brighter planet is fitted further out, and shows more coma. So each has this share of its own.</summary>
    private const double OwnComaShare = 0.5;

    /// <summary>A planet keeps its brightness, and the stars around it with their unseen neighbours, for about this long.</summary>
    private const double SceneCorrelationS = 10 * Constants.SecondsPerDay;

    /// <summary>The shares of the two priors that follow no rule: no lens is quite centred, and no spot fits the model.</summary>
    private const double IrregularOnAxisShare = 0.5, IrregularComaShare = 0.3;

    /// <summary>That part stays while the camera holds still, which is for about a window.</summary>
    private const double RestCorrelationS = 3600;

    public string Coma { get; } = Owner.Block(ComaFamily);

    public string StarField { get; } = Owner.Block("optics.star_field");

    private string Offset { get; } = Owner.Block(OffsetFamily);

    private string Rest { get; } = Owner.Block("optics.rest");

    /// <summary>Those that every body shares.</summary>
    public IEnumerable<StateBlock> Blocks =>
    [
        StateBlock.Round(Offset, 2, OnAxisSigmaPx) with { Role = RoleOf(OnAxisSigmaPx) },
        new(Coma, ComaSigmaPx) { Role = RoleOf(ComaSigmaPx), Readouts = [new(Owner.Shown(ComaFamily), "px")] },
        new(StarField, ComaSigmaPx) { Role = RoleOf(ComaSigmaPx), CorrelationTimeS = SceneCorrelationS },
        StateBlock.Round(Rest, 2, 1) with { Role = RoleOf(OnAxisSigmaPx + ComaSigmaPx), CorrelationTimeS = RestCorrelationS },
    ];

    public StateBlock BlockOf(Body body) =>
        new(OwnComa(body), OwnComaShare * ComaSigmaPx) { Role = RoleOf(ComaSigmaPx), CorrelationTimeS = SceneCorrelationS };

    /// <param name="field">From the optical axis, where a corner is 1 away.</param>
    /// <param name="isSaturated">An unsaturated planet is measured mostly by its core, as the stars are.</param>
    public List<PixelBias> Biases(Body body, Pixel field, bool isSaturated)
    {
        double restPx = double.Hypot(IrregularOnAxisShare * OnAxisSigmaPx, IrregularComaShare * ComaSigmaPx * field.Length);
        List<PixelBias> biases = [new(Rest, 0, new(restPx, 0)), new(Rest, 1, new(0, restPx)), new(OwnComa(body), 0, field)];
        if (isSaturated)
        {
            biases.AddRange(new(Offset, 0, new(1, 0)), new(Offset, 1, new(0, 1)), new(Coma, 0, field));
        }

        return biases;
    }

    private string OwnComa(Body body) => Owner.Block($"{ComaFamily}.{body.Name}");

    private static Role RoleOf(double sigma) => sigma > 0 ? Role.Estimated : Role.Fixed;
}

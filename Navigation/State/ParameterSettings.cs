using Vbn.Core.Settings;

namespace Vbn.Navigation.State;

/// <summary>
/// The <c>[parameters]</c> table: the prior 1σ of what is estimated beside the orbit. A deviation of 0 fixes a parameter.
/// </summary>
internal sealed record ParameterSettings : ICheckedSettings
{
    private static readonly string[] Names =
    [
        "camera", "camera.focal", "camera.focal_drift", "camera.principal_point", "camera.distortion", "clock", "radiation.scale",
        "alignment",
    ];

    /// <summary>The paper's profile estimates none of these.</summary>
    public static ParameterSettings AllFixed { get; } = new()
    {
        FocalSigma = 0,
        FocalDriftSigmaPerDay = 0,
        FocalWanderSigma = 0,
        PrincipalPointSigmaPx = 0,
        DistortionSigmaPx = 0,
        ClockSigmaS = 0,
        ClockRateSigma = 0,
        RadiationSigma = 0,
        AlignmentSigmaArcsec = 0,
        ManoeuvreSigma = 0,
    };

    /// <summary>As a share of the focal length. A launch changes a ground calibration by about this.</summary>
    [Within(0, 0.1)]
    public double FocalSigma { get; init; } = 0.002;

    [Within(0, 0.01)]
    public double FocalDriftSigmaPerDay { get; init; } = 1e-5;

    /// <summary>Of the focal length's changes with temperature, which last about a day.</summary>
    [Within(0, 0.01)]
    public double FocalWanderSigma { get; init; } = 1e-5;

    [Within(0, 1000)]
    public double PrincipalPointSigmaPx { get; init; } = 0.5;

    /// <summary>How far an error of k1, or of k2, moves a corner of the image.</summary>
    [Within(0, 1000)]
    public double DistortionSigmaPx { get; init; } = 1;

    [Within(0, 1e6)]
    public double ClockSigmaS { get; init; } = 1;

    /// <summary>In seconds a second.</summary>
    [Within(0, 0.01)]
    public double ClockRateSigma { get; init; } = 1e-7;

    /// <summary>As a share of the radiation pressure that <c>[spacecraft]</c> gives.</summary>
    [Within(0, 100)]
    public double RadiationSigma { get; init; } = 0.2;

    /// <summary>Of the star tracker that supplies attitudes, about each of the camera's axes.</summary>
    [Within(0, 3600)]
    public double AlignmentSigmaArcsec { get; init; } = 20;

    /// <summary>For a manoeuvre that gives no error of its own: on each axis, as a share of its size.</summary>
    [Within(0, 1)]
    public double ManoeuvreSigma { get; init; } = 0.02;

    /// <summary>The parameters that are considered and not estimated.</summary>
    public NameList Consider { get; init; } = new();

    public StateBlock WithRole(StateBlock block)
    {
        if (block.Sigmas.All(sigma => sigma == 0))
        {
            return block with { Role = Role.Fixed };
        }

        return Consider.Names.Any(block.BelongsTo) ? block with { Role = Role.Considered } : block;
    }

    public IEnumerable<SettingProblem> Problems() => Consider.Names.Except(Names)
        .Select(name => new SettingProblem(nameof(Consider), $"cannot hold {name}; name some of {string.Join(", ", Names)}"));
}

using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Settings;
using Vbn.Core.Shapes;
using Vbn.Navigation.State;

namespace Vbn.Simulation.Sensors;

/// <summary>The <c>[truth]</c> table: what really moves the spacecraft, and how its sensors differ from their description.</summary>
internal sealed record TruthSettings : ICheckedSettings
{
    private const double MaxAccelerationKmS2 = 1e-3;

    public BodyList ThirdBodies { get; init; } = new(ForceSelection.AllBodies);

    public bool RadiationPressure { get; init; } = true;

    public bool Relativity { get; init; } = true;

    /// <summary>The J₂ of each third body, near it.</summary>
    public bool Oblateness { get; init; } = true;

    /// <summary>Scales the filter's starting error: 1 draws it from P₀, and 3 is equation 51 of Andreis et al. (2024).</summary>
    [Within(0, 1e4)]
    public double InitialErrorScale { get; init; } = 1;

    /// <summary>Random accelerations, as in <c>[filter]</c>, but none by default.</summary>
    [Within(0, 1e-3)]
    public double ResidualSigmaKmS2 { get; init; }

    [Within(0.01, 1e4)]
    public double ResidualCorrelationDays { get; init; } = 1;

    [Within(0, 1e-3)]
    public double RadiationSigmaKmS2 { get; init; }

    [Within(0.01, 1e4)]
    public double RadiationCorrelationDays { get; init; } = 10;

    /// <summary>Scales the thruster's real errors against those that the filter is told of.</summary>
    [Within(0, 10)]
    public double ThrustErrorScale { get; init; } = 1;

    /// <summary>The share by which radiation pressure is stronger than <c>[spacecraft]</c> says.</summary>
    [Within(-1, 100)]
    public double RadiationPressureError { get; init; }

    /// <summary>A steady push on ICRF axes, as of a leak. The flight side is not told of it.</summary>
    public Vec3 AccelerationKmS2 { get; init; }

    /// <summary>How the real bodies differ from the flight side's.</summary>
    public Named<BodyErrors> Bodies { get; init; } = new();

    /// <summary>Burns that are flown, and that the flight side is not told of.</summary>
    public Named<ManoeuvreSettings> Manoeuvres { get; init; } = new();

    /// <summary>Of the one that <c>[camera]</c> describes.</summary>
    [Inline]
    public CameraErrors Camera { get; init; } = new();

    /// <summary>How far the clock is ahead at the start.</summary>
    [Within(-1e6, 1e6)]
    public double ClockOffsetS { get; init; }

    /// <summary>The seconds that it gains each second.</summary>
    [Within(-1e-2, 1e-2)]
    public double ClockRate { get; init; }

    /// <summary>Above 0, a star tracker supplies each frame's attitude, with this noise about each axis.</summary>
    [Within(0, 36_000)]
    public double TrackerSigmaArcsec { get; init; }

    /// <summary>That tracker's misalignment, about the camera's axes.</summary>
    public Vec3 TrackerAlignmentArcsec { get; init; }

    public bool HasCameraErrors => Camera != new CameraErrors() || TrackerSigmaArcsec != 0;

    public IReadOnlyList<Body> PullingBodies => ThirdBodies.IsAuto ? ForceSelection.AllBodies : ThirdBodies.Bodies;

    public GaussMarkov[] Accelerations =>
    [
        new(ResidualSigmaKmS2, ResidualCorrelationDays * Constants.SecondsPerDay),
        new(RadiationSigmaKmS2, RadiationCorrelationDays * Constants.SecondsPerDay),
    ];

    /// <summary>Without the fixed errors that the flight side is not told of. A covariance analysis moves no state to learn them.</summary>
    public TruthSettings AsDescribed() => this with
    {
        RadiationPressureError = 0,
        AccelerationKmS2 = default,
        Bodies = new(),
        Manoeuvres = new(),
        Camera = new(),
        ClockOffsetS = 0,
        ClockRate = 0,
        TrackerAlignmentArcsec = default,
    };

    /// <summary>Where the bodies really are, and what they really are like.</summary>
    /// <param name="known">The flight side's.</param>
    public Ephemeris WorldOf(Ephemeris known, Epoch start)
    {
        (Body Body, BodyErrors Errors)[] changed =
            [.. Bodies.Entries.Select(one => (Shaped(known.BodyNamed(one.Name), one.Table), one.Table))];

        // A body with a mesh differs even if it has no errors, as it has its whole field.
        IEnumerable<Body> meshed =
            known.Asteroids.Where(body => body.Properties.Shape is MeshShape).Except(changed.Select(one => one.Body));
        return known.WithErrors([.. changed, .. meshed.Select(body => (body, new BodyErrors()))], start);
    }

    public ForceSelection Forces(SpacecraftSettings? spacecraft)
    {
        double radiationGmKm3S2 = RadiationPressure ? (1 + RadiationPressureError) * (spacecraft?.RadiationGmKm3S2 ?? 0) : 0;
        return new(PullingBodies, radiationGmKm3S2, Relativity, Oblateness);
    }

    public IEnumerable<SettingProblem> Problems()
    {
        foreach (SettingProblem problem in ForceSelection.Problems(nameof(ThirdBodies), ThirdBodies.Bodies))
        {
            yield return problem;
        }

        if (AccelerationKmS2.Length > MaxAccelerationKmS2)
        {
            yield return new(nameof(AccelerationKmS2), $"is larger than {MaxAccelerationKmS2}; give it in km/s²");
        }

        if (TrackerAlignmentArcsec != default && TrackerSigmaArcsec == 0)
        {
            yield return new(nameof(TrackerAlignmentArcsec), "needs a tracker; give truth.tracker_sigma_arcsec too");
        }
    }

    private static Body Shaped(Body body, BodyErrors errors) => errors.ShapeSeed is { } seed
        ? body.With(body.Properties with { Shape = new MeshShape(GeneratedShape.Of(seed, body.Properties.Figure)) })
        : body;
}

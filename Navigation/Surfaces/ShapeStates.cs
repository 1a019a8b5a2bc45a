using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Surfaces;

/// <summary>The names of one irregular body's blocks.</summary>
internal sealed class ShapeBlocks(Body body)
{
    public const string SpinFamily = "spin", ScaleFamily = "scale", FigureFamily = "figure", ReliefFamily = "relief", LightFamily = "light";

    /// <summary>In radians: the pole's tilt to the east and to the north, and the turn about it at the start.</summary>
    public string Spin { get; } = $"{SpinFamily}.{body.Name}";

    /// <summary>In radians a second.</summary>
    public string Rate { get; } = $"{SpinFamily}.{body.Name}.rate";

    /// <summary>The share by which the body is larger than its shape.</summary>
    public string Scale { get; } = $"{ScaleFamily}.{body.Name}";

    /// <summary>The shape's origin from the centre of mass, in km on the body's axes.</summary>
    public string Offset { get; } = $"{FigureFamily}.{body.Name}.offset";

    /// <summary>The RMS height in km of each <see cref="ShapeStates.Bulge"/> of the ground above the shape.</summary>
    public string Bulges { get; } = $"{FigureFamily}.{body.Name}.bulges";

    /// <summary>This and those that follow are in their own deviations. The height of the whole limb: by relief, and by blur.</summary>
    public string Edge { get; } = $"{ReliefFamily}.{body.Name}.edge";

    /// <summary>The errors of a shape's fit that stay until other ground is in view.</summary>
    public string Turning { get; } = $"{ReliefFamily}.{body.Name}.turning";

    /// <summary>Those that stay as the body turns.</summary>
    public string Lasting { get; } = $"{ReliefFamily}.{body.Name}.lasting";

    /// <summary>Features seem to follow their shadows.</summary>
    public string Shadows { get; } = $"{ReliefFamily}.{body.Name}.shadows";

    /// <summary>Of the centre of the light, towards the Sun and across that.</summary>
    public string LightTurning { get; } = $"{LightFamily}.{body.Name}.turning";

    public string LightLasting { get; } = $"{LightFamily}.{body.Name}.lasting";
}

/// <summary>What is estimated of irregular bodies: how they spin, how they differ from their shapes, and the errors that repeat.</summary>
/// <param name="bodies">Those that get states.</param>
internal sealed class ShapeStates(IReadOnlyList<Body> bodies) : IModifier
{
    public const int BulgeCount = 5;

    /// <summary>As shares of the relief: the offset on each axis, and each bulge.</summary>
    private const double OffsetShare = 0.5, BulgeShare = 0.2;

    /// <summary>Other ground is on the limb after the first share of a turn, and the light lies otherwise after the second.</summary>
    private const double LimbTurnShare = 0.07, LightTurnShare = 0.15;

    /// <summary>What stays as the body turns changes with the view. Most asteroids turn in some hours.</summary>
    private const double LastingS = 5 * Constants.SecondsPerDay, UsualTurnS = 8 * 3600;

    /// <summary>The harmonics of the second degree, each with an RMS of 1 over the sphere.</summary>
    public static double Bulge(int index, Vec3 direction) => index switch
    {
        0 => Math.Sqrt(5) / 2 * (3 * direction.Z * direction.Z - 1),
        1 => Math.Sqrt(15) * direction.X * direction.Z,
        2 => Math.Sqrt(15) * direction.Y * direction.Z,
        3 => Math.Sqrt(15) / 2 * (direction.X * direction.X - direction.Y * direction.Y),
        _ => Math.Sqrt(15) * direction.X * direction.Y,
    };

    public static IEnumerable<StateBlock> OfSpin(Body body, Spin spin, ShapePriors priors)
    {
        const double LeastCosine = 1e-3;
        var names = new ShapeBlocks(body);
        double degPerRad = double.RadiansToDegrees(1), poleRad = priors.PoleSigmaDeg / degPerRad;
        double cosDec = Math.Max(LeastCosine, Math.Cos(spin.PoleDecDeg / degPerRad));
        return
        [
            new(names.Spin, poleRad, poleRad, priors.MeridianSigmaDeg / degPerRad)
            {
                Readouts =
                [
                    new($"{names.Spin}.pole_ra", "deg", spin.PoleRaDeg, degPerRad / cosDec),
                    new($"{names.Spin}.pole_dec", "deg", spin.PoleDecDeg, degPerRad),
                    new($"{names.Spin}.meridian_offset", "deg", 0, degPerRad),
                ],
            },
            new(names.Rate, priors.RateSigmaDegPerDay / degPerRad / Constants.SecondsPerDay)
            {
                Readouts = [new(names.Rate, "deg/day", spin.RateDegPerDay, degPerRad * Constants.SecondsPerDay)],
            },
        ];
    }

    public IEnumerable<StateBlock> Blocks(ParameterSettings priors) => bodies.SelectMany(BlocksOf);

    public void Apply(Observation observation, Measurement measurement)
    {
        foreach ((string block, int component, double[] perUnit) in (observation as GroundObservation)?.Effects ?? [])
        {
            measurement.AddLinearTerm(block, component, perUnit);
        }
    }

    private static List<StateBlock> BlocksOf(Body body)
    {
        var names = new ShapeBlocks(body);
        BodyProperties row = body.Properties;
        double turnS = row.Spin is null ? UsualTurnS : Math.Tau / Math.Abs(row.Spin.RateRadS);
        List<StateBlock> blocks =
        [
            StateBlock.Round(names.LightTurning, 2, 1) with { CorrelationTimeS = Math.Min(LightTurnShare * turnS, LastingS) },
            StateBlock.Round(names.LightLasting, 2, 1) with { CorrelationTimeS = LastingS },
        ];
        if (row is not { Spin: { } spin, Priors: { } priors })
        {
            return blocks;
        }

        // A prior of zero could not be widened to try a fault.
        double reliefKm = Math.Max(row.Surface.ReliefKm, priors.ScaleSigma * 1e-3 * body.RadiusKm);
        double limbTurnS = Math.Min(LimbTurnShare * turnS, LastingS);
        blocks.AddRange(OfSpin(body, spin, priors));
        blocks.AddRange(
            new(names.Scale, priors.ScaleSigma) { Readouts = [new(names.Scale, "", Nominal: 1)] },
            StateBlock.Round(names.Offset, 3, OffsetShare * reliefKm),
            StateBlock.Round(names.Bulges, BulgeCount, BulgeShare * reliefKm),
            StateBlock.Round(names.Edge, 2, 1),
            new(names.Shadows, 1),
            StateBlock.Round(names.Turning, ShapeObservation.Components, 1) with { CorrelationTimeS = limbTurnS },
            StateBlock.Round(names.Lasting, ShapeObservation.Components, 1) with { CorrelationTimeS = LastingS });
        return blocks;
    }
}

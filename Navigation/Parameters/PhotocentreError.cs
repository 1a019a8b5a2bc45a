using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Camera;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>
/// Why a body's light is not centred where a plain Lambert sphere's would be: its reflectance law, and the patterns of its albedo.
/// These errors repeat from frame to frame, so they are states. <c>docs/precise.md</c> derives each prior from published photometry.
/// </summary>
/// <param name="PhaseSigma">Of the phase correction near full phase, as a share of it.</param>
/// <param name="AlbedoSigma">Of a full planet's lasting offset along its pole, in radii. Every other albedo term scales with it.</param>
internal sealed record PhotocentreError(double PhaseSigma, double AlbedoSigma)
{
    public const string PhaseFamily = "phase", AlbedoFamily = "albedo";

    /// <summary>Near full phase, each unit of Minnaert's k moves the light by this share of the phase correction.</summary>
    private const double CorrectionPerExponent = 1 / 6.0;

    /// <summary>k = k₀ + k₁ cos α. These are the two terms' shares of its deviation at full phase, and add in squares to 1.</summary>
    private const double ExponentShare = 0.857, ExponentSlopeShare = 0.515;

    /// <summary>An albedo of 1 + g sin(latitude) moves the light by g/5 radii along the pole, at any phase.</summary>
    private const double OffsetPerGradient = 0.2;

    /// <summary>
    /// The other terms, as multiples of that gradient's deviation, which is 0.3 by default. Bright poles are then 0.63 P₂, as the Earth's
    /// are (North et al. 1981). The terms that turn give a light curve of 23% from peak to peak (Cowan et al. 2009).
    /// </summary>
    private const double PolesRatio = 2.1, TurningRatio = 0.37, TurningTiltRatio = 0.83;

    /// <summary>
    /// The same for the RMS contrast of all else that turns: the finer markings alone, and those with the turning terms. With the next,
    /// these are allowances, sized for markings of 25% contrast.
    /// </summary>
    private const double FinePatchesRatio = 0.2, AllPatchesRatio = 0.3;

    /// <summary>The same for all else that a turn does not average away: belts, the edges of caps, and a law of another shape.</summary>
    private const double BeltsRatio = 0.15;

    /// <summary>The lumps of an irregular body move its light by more than markings do.</summary>
    private const double IrregularRatio = 2;

    /// <summary>A law with no k₁ follows the phase by forgetting. One that has it changes only with the climate.</summary>
    private const double PlainLawS = 200 * Constants.SecondsPerDay, FullLawS = 5 * Constants.SecondsPerJulianYear;

    /// <summary>Snow, frost and the daily round of cloud follow the seasons. In one, they change by half their deviation.</summary>
    private const double SeasonS = 2 * Constants.SecondsPerJulianYear;

    /// <summary>Clouds change in days. What belts do to the light changes with the phase and the aspect, in months.</summary>
    private const double WeatherS = 10 * Constants.SecondsPerDay, BeltsS = 100 * Constants.SecondsPerDay;

    /// <summary>Other patches face the camera after this share of a turn, or within a month as the view changes.</summary>
    private const double PatchesTurnShare = 1 / 3.0, LongestPatchesS = 30 * Constants.SecondsPerDay;

    /// <summary>A body of unknown spin is taken to turn once a day.</summary>
    private const double UsualSpinDegPerDay = 360;

    private double GradientSigma => AlbedoSigma / OffsetPerGradient;

    public IEnumerable<StateBlock> Blocks(Body body)
    {
        var names = new Names(body);
        double exponentSigma = PhaseSigma / CorrectionPerExponent;
        List<StateBlock> blocks = [StateBlock.Round(names.Patches, 2, AlbedoSigma > 0 ? 1 : 0) with { CorrelationTimeS = PatchesS(body) }];
        if (HasRegularSpin(body))
        {
            Readout[] shown = IsMapped(body) ? [new(names.North, "km", Scale: OffsetPerGradient * body.RadiusKm)] : [];
            blocks.Add(new(names.North, GradientSigma) { CorrelationTimeS = SeasonS, Readouts = shown });
            blocks.Add(StateBlock.Round(names.Belts, 2, BeltsRatio * GradientSigma) with { CorrelationTimeS = BeltsS });
        }

        if (IsMapped(body))
        {
            double turning = TurningRatio * GradientSigma, tilt = TurningTiltRatio * GradientSigma;
            blocks.Add(new(names.Poles, PolesRatio * GradientSigma) { CorrelationTimeS = FullLawS });
            blocks.Add(new(names.Turning, turning, turning, tilt, tilt) { CorrelationTimeS = WeatherS });
            blocks.Add(new(names.Law, ExponentShare * exponentSigma, ExponentSlopeShare * exponentSigma)
            {
                CorrelationTimeS = FullLawS,
                Readouts = [new($"{names.Law}.minnaert_k", "", Nominal: 1), new($"{names.Law}.minnaert_k_slope", "")],
            });
        }
        else
        {
            blocks.Add(new(names.Law, exponentSigma) { CorrelationTimeS = PlainLawS });
        }

        return blocks.Select(block => block.Sigmas[0] > 0 ? block : block with { Role = Role.Fixed });
    }

    /// <param name="emitted">When the light left the body.</param>
    /// <param name="toPixels">Takes an ICRF offset in radii to the image.</param>
    public List<PixelBias> Biases(in PlanetView seen, Epoch emitted, in PixelJacobian toPixels)
    {
        Body body = seen.Body;
        var names = new Names(body);
        var disc = new SunlitDisc(seen.Direction, seen.PositionKm);
        Pixel byExponent = toPixels * disc.ShiftByMinnaertExponent;
        List<PixelBias> biases =
        [
            new(names.Law, 0, byExponent),
            new(names.Patches, 0, toPixels * (PatchesRadii(body, disc, disc.Sunward) * disc.Sunward)),
            new(names.Patches, 1, toPixels * (PatchesRadii(body, disc, disc.Across) * disc.Across)),
        ];
        if (!HasRegularSpin(body) || body.Properties.Spin is not { } spin)
        {
            return biases;
        }

        (Vec3 meridian, Vec3 east, Vec3 pole) = spin.ToBodyFixed(emitted).Matrix;
        biases.Add(new(names.North, 0, toPixels * disc.ShiftByAlbedo(pole.Dot)));
        biases.Add(new(names.Belts, 0, toPixels * (disc.SpreadAlong(disc.Sunward) * disc.Sunward)));
        biases.Add(new(names.Belts, 1, toPixels * (disc.SpreadAlong(disc.Across) * disc.Across)));
        if (IsMapped(body))
        {
            biases.AddRange(
                new(names.Law, 1, Math.Cos(disc.PhaseRad) * byExponent),
                new(names.Poles, 0, toPixels * disc.ShiftByAlbedo(normal => 1.5 * Math.Pow(pole.Dot(normal), 2) - 0.5)),
                new(names.Turning, 0, toPixels * disc.ShiftByAlbedo(meridian.Dot)),
                new(names.Turning, 1, toPixels * disc.ShiftByAlbedo(east.Dot)),
                new(names.Turning, 2, toPixels * disc.ShiftByAlbedo(normal => meridian.Dot(normal) * pole.Dot(normal))),
                new(names.Turning, 3, toPixels * disc.ShiftByAlbedo(normal => east.Dot(normal) * pole.Dot(normal))));
        }

        return biases;
    }

    private static bool HasRegularSpin(Body body) => body.Properties is { Spin: not null, Outline: not Outline.Irregular };

    /// <summary>The Earth and Mars: near, strongly marked and turning once a day, so that each further state is worth its cost.</summary>
    private static bool IsMapped(Body body) => body.Properties.Surface.IsAirClear;

    private static double PatchesS(Body body)
    {
        double turnS = 360 * Constants.SecondsPerDay / Math.Abs(body.Properties.Spin?.RateDegPerDay ?? UsualSpinDegPerDay);
        return Math.Min(PatchesTurnShare * turnS, LongestPatchesS);
    }

    /// <summary>A body of unknown shape or spin has only these states, so they stand for its whole offset.</summary>
    private double PatchesRadii(Body body, SunlitDisc disc, Vec3 axis) => HasRegularSpin(body)
        ? (IsMapped(body) ? FinePatchesRatio : AllPatchesRatio) * GradientSigma * disc.SpreadAlong(axis)
        : AlbedoSigma * (body.Properties.Outline == Outline.Irregular ? IrregularRatio : 1);

    private sealed class Names(Body body)
    {
        public string Law { get; } = $"{PhaseFamily}.{body.Name}";

        public string North { get; } = $"{AlbedoFamily}.{body.Name}.north";

        public string Poles { get; } = $"{AlbedoFamily}.{body.Name}.poles";

        public string Turning { get; } = $"{AlbedoFamily}.{body.Name}.turning";

        public string Belts { get; } = $"{AlbedoFamily}.{body.Name}.belts";

        public string Patches { get; } = $"{AlbedoFamily}.{body.Name}.patches";
    }
}

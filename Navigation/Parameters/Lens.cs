using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>
/// The corrections to the camera that was given: its focal length and that length's drift, principal point and distortion.
/// </summary>
internal static class Lens
{
    public const string Family = "camera";
    public const string Focal = "camera.focal", FocalDrift = "camera.focal_drift", FocalWander = "camera.focal_wander";
    public const string PrincipalPoint = "camera.principal_point", Distortion = "camera.distortion";

    /// <summary>The block and the component of each term of a <see cref="LensCorrection"/>.</summary>
    private static readonly (string Block, int Component)[] Terms =
        [(Focal, 0), (PrincipalPoint, 0), (PrincipalPoint, 1), (Distortion, 0), (Distortion, 1)];

    public static IEnumerable<StateBlock> Blocks(CameraModel camera, ParameterSettings settings)
    {
        double focalPx = Math.Abs(camera.FocalLengthPx.X);
        var slopes = new LensSlopes(camera);
        StateBlock[] blocks =
        [
            new(Focal, settings.FocalSigma) { Readouts = [new(Focal, "px", focalPx, focalPx)] },
            new(FocalDrift, settings.FocalDriftSigmaPerDay) { Readouts = [new(FocalDrift, "px/day", Scale: focalPx)] },
            new(FocalWander, settings.FocalWanderSigma) { CorrelationTimeS = Constants.SecondsPerDay },
            StateBlock.Round(PrincipalPoint, 2, settings.PrincipalPointSigmaPx) with
            {
                Readouts = [new("camera.cx", "px", camera.PrincipalPoint.X), new("camera.cy", "px", camera.PrincipalPoint.Y)],
            },
            new(Distortion, settings.DistortionSigmaPx / slopes.AtCornerPx(3), settings.DistortionSigmaPx / slopes.AtCornerPx(4))
            {
                Readouts = [new("camera.k1", "", camera.Distortion.K1), new("camera.k2", "", camera.Distortion.K2)],
            },
        ];
        return blocks.Select(settings.WithRole);
    }

    public static bool IsIn(StateLayout layout) =>
        layout.Has(Focal) || layout.Has(FocalDrift) || layout.Has(FocalWander) || layout.Has(PrincipalPoint) || layout.Has(Distortion);

    /// <param name="days">Since the start, at which <see cref="Focal"/> holds.</param>
    public static LensCorrection In(StateValues state, double days)
    {
        double[] terms = Array.ConvertAll(Terms, term => state[term.Block, term.Component]);
        terms[0] += days * state[FocalDrift] + state[FocalWander];
        return new(days, terms);
    }

    /// <summary>Makes a measurement linear in one term, about the correction that its prediction was made with.</summary>
    public static void AddTerm(Measurement measurement, LensCorrection about, int term, params ReadOnlySpan<double> partials)
    {
        Spans.AddScaled(measurement.Innovation.AsArray().AsSpan(0, partials.Length), about.Values[term], partials);
        measurement.AddLinearTerm(Terms[term].Block, Terms[term].Component, partials);
        if (Terms[term].Block == Focal)
        {
            Span<double> byDrift = stackalloc double[partials.Length];
            Spans.AddScaled(byDrift, about.Days, partials);
            measurement.AddLinearTerm(FocalDrift, 0, byDrift);
            measurement.AddLinearTerm(FocalWander, 0, partials);
        }
    }
}

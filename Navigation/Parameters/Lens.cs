using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>
/// The corrections to a camera that was given: its focal length and that length's drift, principal point and distortion.
/// </summary>
/// <param name="camera">Null for photographs, which each have their own. There are then no blocks.</param>
internal sealed class Lens(CameraModel? camera, BlockOwner owner = default) : IModifier
{
    public const string Family = "camera";

    public string Focal { get; } = owner.Block("camera.focal");

    public string FocalDrift { get; } = owner.Block("camera.focal_drift");

    public string FocalWander { get; } = owner.Block("camera.focal_wander");

    public string PrincipalPoint { get; } = owner.Block("camera.principal_point");

    public string Distortion { get; } = owner.Block("camera.distortion");

    /// <summary>The block and the component of each term of a <see cref="LensCorrection"/>.</summary>
    private (string Block, int Component)[] Terms =>
        field ??= [(Focal, 0), (PrincipalPoint, 0), (PrincipalPoint, 1), (Distortion, 0), (Distortion, 1)];

    public IEnumerable<StateBlock> Blocks(ParameterSettings priors)
    {
        if (camera is null)
        {
            return [];
        }

        double focalPx = Math.Abs(camera.FocalLengthPx.X);
        var slopes = new LensSlopes(camera);
        Readout Shown(string term, string unit, double nominal, double scale = 1) =>
            new(owner.Shown($"{Family}.{term}"), unit, nominal, scale);
        StateBlock[] blocks =
        [
            new(Focal, priors.FocalSigma) { Readouts = [Shown("focal", "px", focalPx, focalPx)] },
            new(FocalDrift, priors.FocalDriftSigmaPerDay) { Readouts = [Shown("focal_drift", "px/day", 0, focalPx)] },
            new(FocalWander, priors.FocalWanderSigma) { CorrelationTimeS = Constants.SecondsPerDay },
            StateBlock.Round(PrincipalPoint, 2, priors.PrincipalPointSigmaPx) with
            {
                Readouts = [Shown("cx", "px", camera.PrincipalPoint.X), Shown("cy", "px", camera.PrincipalPoint.Y)],
            },
            new(Distortion, priors.DistortionSigmaPx / slopes.AtCornerPx(3), priors.DistortionSigmaPx / slopes.AtCornerPx(4))
            {
                Readouts = [Shown("k1", "", camera.Distortion.K1), Shown("k2", "", camera.Distortion.K2)],
            },
        ];
        return blocks.Select(priors.WithRole);
    }

    public bool IsIn(StateLayout layout) =>
        layout.Has(Focal) || layout.Has(FocalDrift) || layout.Has(FocalWander) || layout.Has(PrincipalPoint) || layout.Has(Distortion);

    /// <param name="days">Since the start, at which <see cref="Focal"/> holds.</param>
    public LensCorrection In(StateValues state, double days)
    {
        double[] terms = Array.ConvertAll(Terms, term => state[term.Block, term.Component]);
        terms[0] += days * state[FocalDrift] + state[FocalWander];
        return new(days, terms);
    }

    public void Apply(Observation observation, Measurement measurement)
    {
        if (observation is not ImageObservation inImage || !IsIn(measurement.State.Layout))
        {
            return;
        }

        // An attitude from the stars turns to follow the lens.
        Vec3[] byTurn = inImage.ByTurn();
        foreach ((int term, double[] shifts) in inImage.ByLens().Index())
        {
            double[] partials = [.. shifts];
            for (int row = 0; row < byTurn.Length; row++)
            {
                partials[row] += byTurn[row].Dot(inImage.Pointing.TurnByLensRad?[term] ?? default);
            }

            AddTerm(measurement, inImage.Pointing.Lens, term, partials);
        }
    }

    /// <summary>Makes a measurement linear in one term, about the correction that its prediction was made with.</summary>
    public void AddTerm(Measurement measurement, LensCorrection about, int term, params ReadOnlySpan<double> partials)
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

using Vbn.Navigation.Checks;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>
/// The camera's calibration, or the star tracker's alignment, is further off than its prior allows, or was taken as exact.
/// </summary>
internal sealed class CameraHypothesis : IHypothesis
{
    private const double Widening = 20;

    public IEnumerable<Explanation> Test(Inquiry inquiry) => inquiry.Model.Cameras.SelectMany(camera => Test(inquiry, camera));

    private static List<Explanation> Test(Inquiry inquiry, CameraInstrument camera)
    {
        FrameReading[] solved =
            [.. inquiry.Sample.OfType<FrameReading>().Where(frame => frame.Instrument == camera.Name && frame.Fix?.Field is not null)];
        bool hasStars = solved.Any(frame => frame.Fix?.Field?.Stars.Count > 0);
        bool hasSupplied = solved.Any(frame => frame.Fix?.Field?.Supplied is not null);
        bool isLensFixed = !camera.FrontEnd.Lens.IsIn(inquiry.Health.Final.Layout);
        bool isAlignmentFixed = !inquiry.Health.Final.Layout.Has(camera.FrontEnd.Alignment.Name);
        List<Explanation> found = [];
        if (solved.Length > 0 && (inquiry.IsTroubled || (isLensFixed && hasStars)))
        {
            found.AddRange(OfLens(inquiry, camera, isLensFixed, hasStars));
        }

        if (hasSupplied && (inquiry.IsTroubled || isAlignmentFixed))
        {
            found.AddRange(OfAlignment(inquiry, camera, isAlignmentFixed));
        }

        return found;
    }

    private static IEnumerable<Explanation> OfLens(Inquiry inquiry, CameraInstrument camera, bool isFixed, bool hasStars)
    {
        ParameterSettings usual = new();
        FlightModel free = inquiry.Model with
        {
            Parameters = inquiry.Model.Parameters with
            {
                FocalSigma = Widening * usual.FocalSigma,
                FocalDriftSigmaPerDay = Widening * usual.FocalDriftSigmaPerDay,
                PrincipalPointSigmaPx = Widening * usual.PrincipalPointSigmaPx,
                DistortionSigmaPx = Widening * usual.DistortionSigmaPx,
            },
        };
        if (inquiry.Try(free) is not { } trial
            || CameraFindings.LensEvidence(trial.Final, camera, inquiry.Model.Begin) is not { } evidence)
        {
            yield break;
        }

        string table = CameraInstrument.TableOf(camera.Name);
        string otherCure = isFixed ? "let the precise profile estimate it" : "widen its priors in [parameters]";
        yield return new(Cause.Camera, $"{evidence} Correct {table}, or {otherCure}.", trial)
        {
            // Without stars a shifted principal point fits just as a turned tracker does, and is the rarer fault.
            Penalty = hasStars ? 0 : 2 * Penalties.PerValue,
            IsPresumed = hasStars && isFixed,
            Relaxation = isFixed ? null : free,
            RelaxedMessage = $"{evidence} The solution allows for that. Correct {table}.",
        };
    }

    private static IEnumerable<Explanation> OfAlignment(Inquiry inquiry, CameraInstrument camera, bool isFixed)
    {
        double sigmaArcsec = Widening * new ParameterSettings().AlignmentSigmaArcsec;
        FlightModel free = inquiry.Model with { Parameters = inquiry.Model.Parameters with { AlignmentSigmaArcsec = sigmaArcsec } };
        if (inquiry.Try(free) is not { } trial || CameraFindings.AlignmentEvidence(trial.Final, camera) is not { } evidence)
        {
            yield break;
        }

        string otherCure = isFixed ? "let the precise profile estimate that" : "raise parameters.alignment_sigma_arcsec";
        yield return new(Cause.Alignment, $"{evidence} Correct them, or {otherCure}.", trial)
        {
            Relaxation = isFixed ? null : free,
            RelaxedMessage = $"{evidence} The solution allows for that.",
        };
    }
}

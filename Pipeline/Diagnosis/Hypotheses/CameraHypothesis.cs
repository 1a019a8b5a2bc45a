using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>
/// The camera's calibration, or the star tracker's alignment, is further off than its prior allows, or was taken as exact.
/// </summary>
internal sealed class CameraHypothesis : IHypothesis
{
    private const double Widening = 20;

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        FrameReading[] solved = [.. inquiry.Sample.OfType<FrameReading>().Where(frame => frame.Fix?.Field is not null)];
        bool hasStars = solved.Any(frame => frame.Fix?.Field?.Stars.Count > 0);
        bool hasSupplied = solved.Any(frame => frame.Fix?.Field?.Supplied is not null);
        bool isLensFixed = !Lens.IsIn(inquiry.Health.Final.Layout);
        List<Explanation> found = [];
        if (solved.Length > 0 && (inquiry.Health.IsTroubled || (isLensFixed && hasStars)))
        {
            found.AddRange(OfLens(inquiry, isLensFixed, hasStars));
        }

        if (hasSupplied && (inquiry.Health.IsTroubled || !inquiry.Health.Final.Layout.Has(Alignment.Name)))
        {
            found.AddRange(OfAlignment(inquiry));
        }

        return found;
    }

    private static IEnumerable<Explanation> OfLens(Inquiry inquiry, bool isFixed, bool hasStars)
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
        if (inquiry.Try(free) is not { } trial || CameraFindings.LensEvidence(trial.Final, inquiry.Model) is not { } evidence)
        {
            yield break;
        }

        string otherCure = isFixed ? "let the precise profile estimate it" : "widen its priors in [parameters]";
        yield return new(Cause.Camera, $"{evidence} Correct [camera], or {otherCure}.", trial)
        {
            // Without stars a shifted principal point fits just as a turned tracker does, and is the rarer fault.
            Penalty = hasStars ? 0 : 2 * Inquiry.PenaltyPerValue,
            IsPresumed = hasStars && isFixed,
            Allowance = isFixed ? null : free,
            AllowedMessage = $"{evidence} The solution allows for that. Correct [camera].",
        };
    }

    private static IEnumerable<Explanation> OfAlignment(Inquiry inquiry)
    {
        double sigmaArcsec = Widening * new ParameterSettings().AlignmentSigmaArcsec;
        FlightModel free = inquiry.Model with { Parameters = inquiry.Model.Parameters with { AlignmentSigmaArcsec = sigmaArcsec } };
        if (inquiry.Try(free) is not { } trial || CameraFindings.AlignmentEvidence(trial.Final) is not { } evidence)
        {
            yield break;
        }

        bool isFixed = !inquiry.Health.Final.Layout.Has(Alignment.Name);
        string otherCure = isFixed ? "let the precise profile estimate that" : "raise parameters.alignment_sigma_arcsec";
        yield return new(Cause.Alignment, $"{evidence} Correct them, or {otherCure}.", trial)
        {
            Allowance = isFixed ? null : free,
            AllowedMessage = $"{evidence} The solution allows for that.",
        };
    }
}

using System.CommandLine;
using Vbn.Cli.Output;
using Vbn.Core;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Sets;
using Vbn.Reports;
using Vbn.Reports.Batches;
using Vbn.StarId.Attitude;
using Vbn.StarId.Lens;

namespace Vbn.Cli.Commands;

internal sealed class CalibrateCommand : PhotoCommand
{
    /// <summary>More would add nothing but memory.</summary>
    private const int MaxFrames = 1000;

    /// <summary>Frames whose own lenses differ by more are not of one camera.</summary>
    private const double SameCameraShare = 0.02;

    /// <summary>More terms always fit better. They are worth a word if they shrink the residuals to this share.</summary>
    private const double BetterFitShare = 0.75;

    private static readonly LensTerm[] FewestTerms = [LensTerm.Focal, LensTerm.Cx, LensTerm.Cy, LensTerm.K1];
    private static readonly LensTerm[] AllTerms = Enum.GetValues<LensTerm>();

    private readonly Option<Terms> termsOption;

    public CalibrateCommand(Terminal terminal)
        : base("calibrate", "Fits one camera to the stars of many images.", "photos/ --fov 11.4 --out out/camera", terminal) =>
        termsOption = AddChoice<Terms>(
            "--terms", "Beside the focal length and principal point: k1 and k2, k1 alone, or every term and unequal pixels.");

    private enum Terms
    {
        Radial,
        K1,
        All,
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        LensTerm[] terms = parsed.GetValue(termsOption) switch
        {
            Terms.K1 => FewestTerms,
            Terms.Radial => [LensTerm.Focal, LensTerm.Cx, LensTerm.Cy, LensTerm.K1, LensTerm.K2],
            _ => AllTerms,
        };
        return Solve(parsed, "Camera calibration", OverridesOf(parsed).Root, new([]), images => Calibrate(images, terms));
    }

    /// <summary>Null if no image was solved.</summary>
    private static CalibrationResults? Calibrate(IEnumerable<ProcessedImage> images, LensTerm[] terms)
    {
        List<IdentifiedField> fields = [];
        foreach (ProcessedImage image in images.TakeWhile(_ => fields.Count < MaxFrames))
        {
            if (image.Fix?.Field is not { } field)
            {
                continue;
            }

            if (!AreAlike(field.Camera, fields.FirstOrDefault(field).Camera))
            {
                throw new InputException(
                    $"{image.Record.File}: its size, field or handedness differs from the first solved image's. "
                    + "Give images of one camera.");
            }

            fields.Add(field);
        }

        if (fields.Count == 0)
        {
            return null;
        }

        Calibration calibration = Calibration.Of(fields, terms) ?? throw new InputException(WhyNot(fields));
        return new(calibration, [.. Cautions(calibration, fields, terms)]);
    }

    /// <summary>Stars in a part of the frame may leave the field uncertain, or else the focal length, but hardly both.</summary>
    private static bool AreAlike(CameraModel one, CameraModel other)
    {
        double fieldShare = Math.Abs(one.FieldOfViewX.Radians / other.FieldOfViewX.Radians - 1);
        double focalShare = Math.Abs(one.FocalLengthPx.X / other.FocalLengthPx.X - 1);
        return (one.Width, one.Height, one.IsMirrored) == (other.Width, other.Height, other.IsMirrored)
            && Math.Min(fieldShare, focalShare) < SameCameraShare;
    }

    /// <summary>More terms are advised only if they do fit better.</summary>
    private static IEnumerable<string> Cautions(Calibration calibration, List<IdentifiedField> fields, LensTerm[] terms)
    {
        Calibration? fullest = terms.Length < AllTerms.Length ? Calibration.Of(fields, AllTerms) : null;
        if (fullest?.Fit.RmsPx < BetterFitShare * calibration.Fit.RmsPx)
        {
            yield return $"These terms do not describe the lens: they leave residuals of {calibration.Fit.RmsPx:F2} px, "
                + $"and --terms all leaves {fullest.Fit.RmsPx:F2} px.";
        }
        else if (LensCaution.Of(calibration) is { } caution)
        {
            yield return $"In all the images together, {caution}. Give images with stars there.";
        }
    }

    /// <summary>Fewer terms are advised only if they do fit.</summary>
    private static string WhyNot(List<IdentifiedField> fields)
    {
        int stars = fields.Select(field => Calibration.UsableStars(field).Length)
            .Where(count => count >= Calibration.FewestStarsInFrame).Sum();
        if (stars == 0)
        {
            return $"no image has {Calibration.FewestStarsInFrame} unsaturated stars, which a calibration needs. Give shorter exposures.";
        }

        string cure = Calibration.Of(fields, FewestTerms) is null ? "Give more images." : "Give more images, or use --terms k1.";
        return $"the {Words.Count(stars, "unsaturated star")} of these images do not fix the camera. {cure}";
    }
}

using System.CommandLine;
using Vbn.Core;
using Vbn.Pipeline;
using Vbn.Reports;
using Vbn.StarId;

namespace Vbn.Cli;

internal sealed class CalibrateCommand : PhotoCommand
{
    /// <summary>More would add nothing but memory.</summary>
    private const int MaxFrames = 1000;

    private static readonly LensTerm[] FewestTerms = [LensTerm.Focal, LensTerm.Cx, LensTerm.Cy, LensTerm.K1];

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
            _ => Enum.GetValues<LensTerm>(),
        };
        return Solve(parsed, "Camera calibration", OverridesOf(parsed).Root, new([]), images => Calibrate(images, terms));
    }

    /// <summary>Null if no image was solved.</summary>
    private static CalibrationResults? Calibrate(IEnumerable<ProcessedImage> images, LensTerm[] terms)
    {
        List<IdentifiedField> fields = [];
        foreach (ProcessedImage image in images.TakeWhile(_ => fields.Count < MaxFrames))
        {
            if (image.Fix?.Field is { Camera: var camera } field)
            {
                CameraModel first = fields.FirstOrDefault(field).Camera;
                fields.Add((camera.Width, camera.Height, camera.IsMirrored) == (first.Width, first.Height, first.IsMirrored)
                    && Math.Abs(camera.FieldOfViewX.Radians / first.FieldOfViewX.Radians - 1) < 0.02
                    ? field
                    : throw new InputException(
                        $"{image.Record.File}: its size, field or handedness differs from the first solved image's. Give images of one camera."));
            }
        }

        return fields.Count == 0 ? null : new(Calibration.Of(fields, terms) ?? throw new InputException(WhyNot(fields)));
    }

    /// <summary>Fewer terms are advised only if they do fit.</summary>
    private static string WhyNot(List<IdentifiedField> fields)
    {
        int stars = fields.Select(field => Calibration.UsableStars(field).Length).Where(count => count >= Calibration.FewestStarsInFrame).Sum();
        if (stars == 0)
        {
            return $"no image has {Calibration.FewestStarsInFrame} unsaturated stars, which a calibration needs. Give shorter exposures.";
        }

        string cure = Calibration.Of(fields, FewestTerms) is null ? "Give more images." : "Give more images, or use --terms k1.";
        return $"the {Words.Count(stars, "unsaturated star")} of these images do not fix the camera. {cure}";
    }
}

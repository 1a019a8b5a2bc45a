using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Images;
using Vbn.StarId;
using Vbn.StarId.Index;
using Vbn.StarId.Lens;
using Vbn.StarId.Search;

namespace Vbn.Pipeline.Photos;

/// <summary>Where to search for one photograph's stars, from what the user and its header say. Either may be wrong.</summary>
internal sealed class PhotoScopes
{
    /// <summary>A header's field is rounded to steps of this factor, so that the frames of one camera share an index.</summary>
    private const double HintStep = 1.04;

    /// <summary>Pixels this nearly square are taken to be so. The fit finds what is left.</summary>
    private const double SquareShare = 0.01;
    private const double MostAspect = 8;

    private readonly SearchScope blind;

    public PhotoScopes(SolveSettings settings, int width, int height, ImageHints hints)
    {
        double aspect = settings.Camera?.ToModel().PixelAspect() ?? hints.PixelAspect ?? 1;
        bool isOblong = Math.Abs(aspect - 1) > SquareShare && aspect is >= 1 / MostAspect and <= MostAspect;
        blind = new(width, height, PixelAspect: isOblong ? Math.Round(aspect, 3) : 1);
        Pointing = settings.Near
            ?? (hints.Pointing is { } centre ? new SkyRegion(centre, Angle.FromDegrees(SkyRegion.UsualRadiusDeg)) : null);
        if (hints.FieldOfViewXDeg is >= CameraSettings.MinFieldDeg and <= CameraSettings.MaxFieldDeg and double fieldDeg)
        {
            HintedFieldDeg = Rounded(fieldDeg);
        }
    }

    public SkyRegion? Pointing { get; }

    public double? HintedFieldDeg { get; }

    /// <summary>The header's field first, and then any.</summary>
    public IReadOnlyList<SearchScope> OfAnyField => HintedFieldDeg is null ? Of(null) : [.. Of(HintedFieldDeg), .. Of(null)];

    public static double Rounded(double fieldDeg) => Math.Pow(HintStep, Math.Round(Math.Log(fieldDeg, HintStep)));

    /// <summary>Near the pointing first, where that narrows the search, and then anywhere.</summary>
    public IReadOnlyList<SearchScope> Of(double? fieldDeg)
    {
        SearchScope anywhere = blind with { FieldDeg = fieldDeg };
        return Pointing is null || fieldDeg >= LensSearch.RegionalFieldDeg ? [anywhere] : [anywhere with { Pointing = Pointing }, anywhere];
    }
}

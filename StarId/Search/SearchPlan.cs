using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.StarId.Index;
using Vbn.StarId.Lens;

namespace Vbn.StarId.Search;

/// <summary>What is known of a photograph before its stars are.</summary>
/// <param name="FieldDeg">From the left edge to the right, within about 10%. Null if it is not known.</param>
/// <param name="PixelAspect">A pixel's height over its width.</param>
/// <param name="Pointing">Where the image's centre lies.</param>
internal sealed record SearchScope(int Width, int Height, double? FieldDeg = null, double PixelAspect = 1, SkyRegion? Pointing = null);

internal enum SearchEffort
{
    /// <summary>The brightest objects, through the usual lenses.</summary>
    Usual,

    /// <summary>The same at the narrowest fields, whose indexes are the largest. Only where the field is not known.</summary>
    Narrow,

    /// <summary>Smaller groups of fainter stars, for a frame that shows only a patch of sky.</summary>
    Patch,

    /// <summary>Pixels that are not of the shape that was thought.</summary>
    Oblong,

    /// <summary>Fainter objects, for frames whose brightest are not stars.</summary>
    Deep,
}

/// <summary>One pass over the centroids, through one guess of the camera.</summary>
/// <param name="IndexFieldDeg">The field of view that its index is made for.</param>
internal sealed record SearchStep(double IndexFieldDeg, CameraModel Guess, QuadPass Pass, bool GuessesAspect = false);

/// <summary>The guesses of a camera that a search goes through, the likeliest and cheapest first.</summary>
internal static class SearchPlan
{
    /// <summary>The fields that are searched when none is given. Added stars take the narrow end on to the second.</summary>
    public const double NarrowestDeg = 3, NarrowestWithStarsDeg = 0.1, WidestDeg = 100;

    /// <summary>A given field of view may be off by this factor: 10% either way, and a little for distortion.</summary>
    public const double GivenFieldFactor = 1.16;

    /// <summary>With none given, indexes stand six to a decade, and each serves fields within a factor of its own.</summary>
    private const double BandsPerDecade = 6, BandFactor = 1.27, FirstBandEdgeDeg = 50;
    private const int WideBands = 2, UsualBands = 6, BandsToNarrowest = 16;

    /// <summary>The last whole-sky band reaches further down, as an index for 3° would be twice as large.</summary>
    private const double LastBandFactor = 1.42;

    /// <summary>
    /// Through a wide lens, a wrong focal length changes a quad's shape. So guesses are spaced by this much in the square of the half
    /// field, in rad².
    /// </summary>
    private const double WideGuessStepRad2 = 0.05;

    /// <summary>From these fields on, lenses may bend strongly, and may be fisheyes.</summary>
    private const double DistortingFieldDeg = 17, FisheyeFieldDeg = 45;

    /// <summary>With no field given, bands narrower than this get only the first of the deep passes, which cost most there.</summary>
    private const double DeepestPassesDeg = 10;

    /// <summary>
    /// A patch is sought in the index for this share of the field. For narrower fields than these, that index is too large.
    /// </summary>
    private const double PatchShare = 0.46, NarrowestPatchedDeg = 10;

    /// <summary>Refraction and a rolling shutter change a fitted aspect by less than this.</summary>
    private const double SameAspectShare = 0.005;

    private static readonly QuadPass Sharp = new(0, 24, 0.003), Loose = new(0, 14, 0.012), Bent = new(0, 20, 0.006);
    private static readonly QuadPass OfOblong = new(0, 15, 0.005);

    /// <summary>Binned frames, resized ones, and the pixels of video formats, in steps that <see cref="OfOblong"/> bridges.</summary>
    private static readonly double[] TallAspects = [2, 1.025, 1.05, 1.075, 1.1, 1.125, 1.15, 1.18, 1.21, 1.25, 4 / 3.0, 1.5, 3, 4];
    private static readonly double[] Aspects = [.. TallAspects.SelectMany(tall => new[] { tall, 1 / tall })];

    private static readonly Lens Plain = new(LensModel.Pinhole), Fisheye = new(LensModel.Fisheye, NarrowestDeg: FisheyeFieldDeg);

    /// <summary>Barrel and pincushion distortion, and a fisheye halfway to a pinhole, as most wide lenses are.</summary>
    private static readonly Lens[] BentLenses =
    [
        new(LensModel.Pinhole, -0.06, DistortingFieldDeg), Fisheye, new(LensModel.Fisheye, 0.1, FisheyeFieldDeg),
        new(LensModel.Pinhole, 0.05, DistortingFieldDeg),
    ];

    /// <param name="hasAddedStars">The catalogue is more than the bundled one.</param>
    public static IEnumerable<SearchStep> Steps(SearchScope scope, SearchEffort effort, bool hasAddedStars)
    {
        Band[] usual = scope.FieldDeg is { } given
            ? [new(given, GivenFieldFactor)]
            : [.. Enumerable.Range(0, UsualBands).Concat(Enumerable.Range(-WideBands, WideBands)).Select(BandAt)];
        Band[] narrow = scope.FieldDeg is null
            ? [.. Enumerable.Range(UsualBands, hasAddedStars ? BandsToNarrowest - UsualBands : 1).Select(BandAt)]
            : [];
        return effort switch
        {
            SearchEffort.Usual => Through(scope, usual, Plain, Sharp)
                .Concat(Through(scope, usual, Plain, Loose))
                .Concat(BentLenses.SelectMany(lens => Through(scope, usual, lens, Bent))),
            SearchEffort.Narrow => Through(scope, narrow, Plain, Sharp),
            SearchEffort.Patch => Through(scope, usual, Plain, Bent).Concat(Through(scope, usual, Fisheye, Bent))
                .Where(step => step.IndexFieldDeg >= NarrowestPatchedDeg)
                .Select(step => step with { IndexFieldDeg = NearestBand(PatchShare * step.IndexFieldDeg).FieldDeg }),
            SearchEffort.Oblong => Aspects.Select(aspect => aspect * scope.PixelAspect).SelectMany(aspect =>
                Through(scope with { PixelAspect = aspect }, usual, Plain, OfOblong).Select(step => step with { GuessesAspect = true })),
            _ => QuadPass.Deep.SelectMany(pass => Deep(scope, usual, pass)),
        };
    }

    /// <summary>One step through a known lens, with the index that the scope has for its field. None if it is of another camera.</summary>
    public static IEnumerable<SearchStep> OfKnownLens(CameraModel lens, SearchScope scope, bool hasAddedStars)
    {
        double Distance(SearchStep step) => Math.Abs(Math.Log(step.IndexFieldDeg / lens.FieldOfViewX.Degrees));

        SearchStep? nearest = new[] { SearchEffort.Usual, SearchEffort.Narrow }
            .SelectMany(effort => Steps(scope, effort, hasAddedStars)).MinBy(Distance);
        double widestFactor = scope.FieldDeg is null ? LastBandFactor : GivenFieldFactor;
        if (nearest is null || Distance(nearest) > Math.Log(widestFactor) || (lens.Width, lens.Height) != (scope.Width, scope.Height))
        {
            return [];
        }

        // Pixels of another shape than the scope's were found by guessing, and are fitted again.
        bool isOblong = Math.Abs(lens.PixelAspect() / scope.PixelAspect - 1) > SameAspectShare;
        return [new(nearest.IndexFieldDeg, lens, Sharp, GuessesAspect: isOblong)];
    }

    private static IEnumerable<SearchStep> Deep(SearchScope scope, Band[] bands, QuadPass pass)
    {
        Band[] afforded = [.. bands.Where(band => scope.FieldDeg is not null || pass.First == 0 || band.FieldDeg >= DeepestPassesDeg)];
        IEnumerable<SearchStep> steps = Through(scope, afforded, Plain, pass);
        return pass.First == 0 ? steps.Concat(Through(scope, afforded, Fisheye, pass)) : steps;
    }

    private static Band BandAt(int band) => new(
        FirstBandEdgeDeg * Math.Pow(10, -(band + 0.5) / BandsPerDecade), band >= UsualBands ? LastBandFactor : BandFactor);

    private static Band NearestBand(double fieldDeg) => BandAt((int)Math.Floor(BandsPerDecade * Math.Log10(FirstBandEdgeDeg / fieldDeg)));

    private static IEnumerable<SearchStep> Through(SearchScope scope, Band[] bands, Lens lens, QuadPass pass) =>
        from band in bands
        from part in Parts(band)
        where part.FieldDeg >= lens.NarrowestDeg
        let guess = Guess(scope, part.FieldDeg, lens)
        where LensFit.IsSound(guess)
        select new SearchStep(band.FieldDeg, guess, pass with { SizeFactor = part.Factor });

    /// <summary>A wide band as several narrower ones, from its middle outwards.</summary>
    private static IEnumerable<Band> Parts(Band band)
    {
        double halfFieldRad = double.DegreesToRadians(band.FieldDeg / 2);
        double rangeRad2 = Math.Pow(halfFieldRad * band.Factor, 2) - Math.Pow(halfFieldRad / band.Factor, 2);
        int count = (int)Math.Ceiling(rangeRad2 / WideGuessStepRad2);
        if (count <= 1)
        {
            return [band];
        }

        // A part's own range is widened, as a lens's edge and its middle disagree about the field.
        double factor = Math.Pow(band.Factor, 1.0 / count) * Math.Sqrt(GivenFieldFactor);
        return Enumerable.Range(0, count).Select(part => (2.0 * part + 1) / count - 1).OrderBy(Math.Abs)
            .Select(power => new Band(band.FieldDeg * Math.Pow(band.Factor, power), factor));
    }

    private static CameraModel Guess(SearchScope scope, double fieldDeg, Lens lens)
    {
        CameraModel plain = CameraModel.FromFieldOfView(scope.Width, scope.Height, Angle.FromDegrees(fieldDeg), lens.Model)
            .WithPixelAspect(scope.PixelAspect);
        double cornerRadius = lens.Model == LensModel.Fisheye ? plain.FieldRadius.Radians : Math.Tan(plain.FieldRadius.Radians);
        return plain.With(new(lens.CornerShift / (cornerRadius * cornerRadius)));
    }

    /// <summary>The fields within a factor of one.</summary>
    private readonly record struct Band(double FieldDeg, double Factor);

    /// <param name="CornerShift">Its radial distortion, as the share by which a corner moves outwards.</param>
    /// <param name="NarrowestDeg">No such lens has a narrower field.</param>
    private readonly record struct Lens(LensModel Model, double CornerShift = 0, double NarrowestDeg = 0);
}

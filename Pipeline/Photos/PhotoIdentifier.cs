using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Images;
using Vbn.ImageProcessing;
using Vbn.ImageProcessing.Pixels;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;
using Vbn.StarId;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;
using Vbn.StarId.Lens;
using Vbn.StarId.Search;

namespace Vbn.Pipeline.Photos;

/// <summary>A photograph to its stars and attitude, or to the reason why not. Safe to share between threads.</summary>
internal sealed class PhotoIdentifier
{
    /// <summary>For proper motion in a photograph with no time. Ten years from it, 99% of stars have moved under 5″.</summary>
    private static readonly Epoch AssumedEpoch = Epoch.FromTdbSeconds(25 * Constants.SecondsPerJulianYear);

    /// <summary>A camera whose field is this near that of a fitted lens has the right focal length.</summary>
    private const double SameFieldShare = 0.002;

    private readonly StarOptions options;
    private readonly SolveSettings settings;
    private readonly StageTimes times;
    private readonly LensSearch lenses;
    private readonly StarIndex? calibrated;

    public PhotoIdentifier(StarOptions options, SolveSettings settings, StageTimes times, IByteCache? cache)
    {
        this.options = options;
        this.settings = settings;
        this.times = times;
        lenses = new(settings.StarId, AssumedEpoch, cache);
        calibrated = settings.Camera is { } camera ? new(camera.ToModel(), settings.StarId, AssumedEpoch, cache) : null;
    }

    /// <summary>A frame that fails at the given field is searched at every other, to advise the user. That is costly.</summary>
    public bool TriesOtherFields { get; init; } = true;

    private double? GivenFieldDeg => settings.FovDeg ?? calibrated?.Camera.FieldOfViewX.Degrees;

    /// <summary>Makes ready the index that frames like this will need first, where that is known.</summary>
    public void Prepare(int width, int height, ImageHints hints)
    {
        if (calibrated is { IsNarrow: false })
        {
            _ = calibrated.Catalog;
        }
        else if (settings.FovDeg is { } fieldDeg && new PhotoScopes(settings, width, height, hints).Of(fieldDeg) is [var only]
            && lenses.IndexFor(only, fieldDeg, AssumedEpoch) is { IsTooLarge: false } index)
        {
            _ = index.Quads;
        }
    }

    public StarFix Identify(Frame frame, Epoch? time, FrameClues clues)
    {
        var scanned = new ScannedFrame(frame) { Info = clues.Info with { Time = time } };
        StarFix fix = IdentifyStars(scanned, time ?? AssumedEpoch, clues);
        return options.SeeksDiscs
            ? fix with { Discs = times.Measure(Stage.Detection, () => FrameDiscs.Of(scanned, settings.Camera?.Saturation, fix.Field)) }
            : fix;
    }

    private StarFix IdentifyStars(ScannedFrame scanned, Epoch epoch, FrameClues clues)
    {
        double? saturationDn = settings.Camera?.Saturation ?? clues.Hints.SaturationLevel;
        var ladder = new RetryLadder(scanned, saturationDn, options.DetectorFor(settings.Detection), options, clues.Pattern, times);
        if (ladder.Failed is { } failed)
        {
            return StarFix.Failed([failed]);
        }

        var search = new PhotoSearch(ladder, lenses, epoch, times);
        var scopes = new PhotoScopes(settings, scanned.Frame.Width, scanned.Frame.Height, clues.Hints);
        IReadOnlyList<SearchScope> usual = settings.FovDeg is null ? scopes.OfAnyField : scopes.Of(settings.FovDeg);
        Identification? match = calibrated is not null ? search.WithCamera(calibrated, scopes.Pointing, options.Own.Identifier)
            : options.Own.Identifier is { } custom ? search.WithIdentifier(custom, usual[0] with { FieldDeg = settings.FovDeg })
            : search.WithLikelyLens(clues.LikelyLens, usual[0]) ?? search.WithFittedLens(usual);

        // A match at another field of view is reported and not used, as the user's figure may be of another camera altogether.
        Identification? elsewhere = match is null && TriesOtherFields && options.Own.Identifier is null ? Elsewhere(search, scopes) : null;
        match ??= IsWithinGivenField(elsewhere) ? elsewhere : null;
        if (match is not null)
        {
            return Solved(match, search, scopes, saturationDn, epoch);
        }

        if (elsewhere is not null)
        {
            return new(AttitudeOutcome.NoMatch, elsewhere.Rung.Detection, null, AdviceFrom(elsewhere.Field.Camera, search, scopes));
        }

        StarFix failure = StarFix.Failed(ladder.Plain);
        return failure.Outcome == AttitudeOutcome.NoMatch && options.Own.Identifier is null
            ? failure with { Diagnosis = WhatWasTried(failure.Detection, scopes, epoch) }
            : failure;
    }

    private bool IsWithinGivenField(Identification? match) => match is not null && settings.FovDeg is { } givenDeg
        && Math.Abs(Math.Log(match.Field.Camera.FieldOfViewX.Degrees / givenDeg)) <= Math.Log(SearchPlan.GivenFieldFactor);

    /// <summary>A match that ignores the given field or camera. A body's disc needs no stars, so none is sought for its sake.</summary>
    private Identification? Elsewhere(PhotoSearch search, PhotoScopes scopes)
    {
        if (GivenFieldDeg is not { } givenDeg || settings.Body is not null)
        {
            return null;
        }

        bool triesOwnField = calibrated is not null && givenDeg <= CameraSettings.MaxFieldDeg;
        return (triesOwnField ? search.WithFittedLens(scopes.Of(givenDeg)) : null) ?? search.Quickly(scopes.OfAnyField);
    }

    private StarFix Solved(Identification match, PhotoSearch search, PhotoScopes scopes, double? saturationDn, Epoch epoch)
    {
        string? caution = null;
        if (calibrated is null)
        {
            FieldCoverage coverage = match.Coverage ?? times.Measure(Stage.StarId, () => FieldCoverage.Of(match.Field));
            if (LensCaution.OfFittedLens(match.Field, coverage) is not null || LensCaution.FitsLoosely(match.Field))
            {
                double fieldDeg = settings.FovDeg ?? PhotoScopes.Rounded(match.Field.Camera.FieldOfViewX.Degrees);
                (match, coverage) = search.Improved(match, coverage, scopes.Of(fieldDeg)[0]);
            }

            caution = LensCaution.OfFittedLens(match.Field, coverage);
        }
        else if (!match.Field.Camera.Shutter.IsRolling && LensCaution.MayHideWrongCamera(match.Field)
            && search.Refit(match.Field, match.Rung) is { } fitted)
        {
            caution = LensCaution.OfGivenCamera(match.Field, fitted);
        }

        StarFix fix = StarFix.Of(match) with { Diagnosis = caution ?? IfFarFromNear(match.Field) };
        return options.RefinesSpots
            ? times.Measure(Stage.Refinement, () => FieldRefiner.Refined(fix, match.Rung.Frame, saturationDn, options, calibrated, epoch))
            : fix;
    }

    /// <summary>The stars are believed before <c>--near</c>, but the user must learn that the two disagree.</summary>
    private string? IfFarFromNear(IdentifiedField field)
    {
        if (settings.Near is not { } near)
        {
            return null;
        }

        double offsetDeg = near.Centre.AngleTo(field.Attitude.Rotation.Boresight).Degrees;
        return offsetDeg > near.Radius.Degrees + field.Camera.FieldRadius.Degrees ? $"the stars put it {offsetDeg:G3}° from --near" : null;
    }

    /// <summary>The option is tried just as it is worded, so following the advice solves the frame.</summary>
    private string AdviceFrom(CameraModel found, PhotoSearch search, PhotoScopes scopes)
    {
        double givenDeg = GivenFieldDeg.GetValueOrDefault();
        double foundDeg = found.FieldOfViewX.Degrees;
        string figure = $"{foundDeg:G3}";
        double advisedDeg = double.Parse(figure, System.Globalization.CultureInfo.CurrentCulture);
        bool works = advisedDeg <= CameraSettings.MaxFieldDeg && search.WithFittedLens(scopes.Of(advisedDeg)) is not null;
        string given = calibrated is null ? "--fov" : "--camera";
        string inPlace = calibrated is null ? "" : " in place of --camera";
        string cure = works ? $"give --fov {figure}{inPlace}" : $"leave out {given}";
        if (Math.Abs(foundDeg / givenDeg - 1) <= SameFieldShare)
        {
            return $"matches only with a fitted lens; calibrate the camera again, or {cure}";
        }

        string format = figure == $"{givenDeg:G3}" ? "G5" : "G3";
        return $"matches at {foundDeg.ToString(format, null)}°, not {givenDeg.ToString(format, null)}°; {cure}";
    }

    /// <summary>It names a cause only where the catalogue shows one.</summary>
    private string WhatWasTried(Detection detection, PhotoScopes scopes, Epoch epoch)
    {
        bool hasAddedStars = settings.StarId.Catalog is not null;
        double? fieldDeg = GivenFieldDeg ?? scopes.HintedFieldDeg;
        SearchScope first = scopes.Of(fieldDeg)[0];
        StarIndex? index = fieldDeg is { } knownDeg ? lenses.IndexFor(first, Math.Min(knownDeg, SearchPlan.WidestDeg), epoch) : null;
        if (index is not null && CatalogueAdvice.For(index) is { } advice)
        {
            return GivenFieldDeg is null ? $"by its header, {advice}" : advice;
        }

        string objects = $"none of the {detection.Centroids.Count} objects match stars";
        if ((settings.Body is not null || !TriesOtherFields) && GivenFieldDeg is { } givenDeg)
        {
            return $"{objects} at {givenDeg:G3}°";
        }

        double narrowestDeg = hasAddedStars ? lenses.NarrowestSearchedDeg(scopes.Of(null)[0], epoch) : SearchPlan.NarrowestDeg;
        string atGiven = GivenFieldDeg is null ? "" : $" at {GivenFieldDeg:G3}°, or";
        string tried = $"{objects}{atGiven} at {narrowestDeg:G2}° to {SearchPlan.WidestDeg}°";
        if (fieldDeg is not null || narrowestDeg <= SearchPlan.NarrowestWithStarsDeg)
        {
            return tried;
        }

        string need = hasAddedStars ? "--near, and stars enough there" : "--fov, and below 2° also --stars";
        return $"{tried}; a narrower field needs {need}";
    }
}

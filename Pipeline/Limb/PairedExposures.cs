using Vbn.Core;

namespace Vbn.Pipeline;

/// <summary>A bright body needs an exposure too short for stars, so a long frame just before or after it lends it the attitude.</summary>
internal static class PairedExposures
{
    /// <summary>Frames farther apart than this are not a pair.</summary>
    public const double MaxApartS = 5;

    /// <summary>The long frame's stars and points of light, with the short frame's discs.</summary>
    public static StarFix Joined(StarFix ofLong, FrameDiscs? ofShort, double apartS) =>
        ofLong with { Discs = ofShort is null ? null : ofShort with { AttitudeAgeS = Math.Abs(apartS) } };

    /// <summary>A set's identified frames, restored and joined.</summary>
    /// <param name="records">In time order.</param>
    public static IEnumerable<(ImageRecord Record, StarFix? Fix)> Joined(IEnumerable<ImageRecord> records) =>
        Joined(records.Select(record => (record, record.Time.GetValueOrDefault(), record.Fix?.Restore())))
            .Select(frame => (frame.Item, frame.Fix));

    /// <summary>The same frames, with each short one joined to its long one, which then gives only its own attitude.</summary>
    /// <param name="frames">In time order.</param>
    public static IEnumerable<(T Item, Epoch Epoch, StarFix? Fix)> Joined<T>(IEnumerable<(T Item, Epoch Epoch, StarFix? Fix)> frames)
    {
        (T Item, Epoch Epoch, StarFix? Fix)? waiting = null;
        foreach ((T Item, Epoch Epoch, StarFix? Fix) frame in frames)
        {
            if (waiting is { } earlier)
            {
                double apartS = frame.Epoch.SecondsSince(earlier.Epoch);
                (StarFix First, StarFix Second)? pair = apartS <= MaxApartS ? Pair(earlier.Fix, frame.Fix, apartS) : null;
                yield return earlier with { Fix = pair?.First ?? earlier.Fix };
                if (pair is { } joined)
                {
                    yield return frame with { Fix = joined.Second };
                    waiting = null;
                    continue;
                }
            }

            waiting = frame;
        }

        if (waiting is { } last)
        {
            yield return last;
        }
    }

    private static (StarFix First, StarFix Second)? Pair(StarFix? first, StarFix? second, double apartS) => (first, second) switch
    {
        ({ Field: not null, Discs: { } blurred }, { Field: null, Discs: not null }) =>
            (ForStars(first, blurred), Joined(first, second.Discs, apartS)),
        ({ Field: null, Discs: not null }, { Field: not null, Discs: { } blurred }) =>
            (Joined(second, first.Discs, apartS), ForStars(second, blurred)),
        _ => null,
    };

    private static StarFix ForStars(StarFix fix, FrameDiscs discs) => fix with { Discs = discs with { IsLeftToShortFrame = true } };
}

using Vbn.Pipeline.Stars;

namespace Vbn.Pipeline.Cameras;

/// <summary>A bright body needs an exposure too short for stars, so a long frame just before or after it lends it the attitude.</summary>
internal static class PairedExposures
{
    /// <summary>Frames farther apart than this are not a pair.</summary>
    public const double MaxApartS = 5;

    /// <summary>The long frame's stars and points of light, with the short frame's discs.</summary>
    public static StarFix Joined(StarFix ofLong, FrameDiscs? ofShort, double apartS) =>
        ofLong with { Discs = ofShort is null ? null : ofShort with { AttitudeAgeS = Math.Abs(apartS) } };

    /// <summary>The same frames, with each short one joined to its camera's long one, which then gives only its own attitude.</summary>
    /// <param name="frames">In time order, each with whatever goes with it.</param>
    public static IEnumerable<(T Item, FrameReading Frame)> Joined<T>(IEnumerable<(T Item, FrameReading Frame)> frames)
    {
        // Those that may yet get a partner, and any that came after them.
        List<(T Item, FrameReading Frame, bool IsPaired)> waiting = [];
        foreach ((T item, FrameReading frame) in frames)
        {
            while (waiting.Count > 0 && frame.Epoch.SecondsSince(waiting[0].Frame.Epoch) > MaxApartS)
            {
                yield return (waiting[0].Item, waiting[0].Frame);
                waiting.RemoveAt(0);
            }

            int last = waiting.FindLastIndex(one => one.Frame.Instrument == frame.Instrument);
            if (last >= 0 && !waiting[last].IsPaired && Pair(waiting[last].Frame, frame) is (FrameReading first, FrameReading second))
            {
                waiting[last] = (waiting[last].Item, first, true);
                waiting.Add((item, second, true));
            }
            else
            {
                waiting.Add((item, frame, false));
            }
        }

        foreach ((T item, FrameReading frame, _) in waiting)
        {
            yield return (item, frame);
        }
    }

    /// <summary>Two successive frames joined, or null if they are no pair.</summary>
    public static (FrameReading First, FrameReading Second)? Pair(FrameReading first, FrameReading second)
    {
        double apartS = second.Epoch.SecondsSince(first.Epoch);
        return first.Instrument == second.Instrument && apartS <= MaxApartS && Pair(first.Fix, second.Fix, apartS) is { } fixes
            ? (first with { Fix = fixes.First }, second with { Fix = fixes.Second })
            : null;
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

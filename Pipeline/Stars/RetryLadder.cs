using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.ImageProcessing.Clutter;
using Vbn.ImageProcessing.Pixels;
using Vbn.Pipeline.Timing;
using Vbn.StarId.Attitude;
using Vbn.StarId.Lens;

namespace Vbn.Pipeline.Stars;

/// <summary>One way of detecting a frame's stars, and the pixels that it was done on.</summary>
internal sealed record Rung(Detection Detection, ScannedFrame Frame)
{
    /// <summary>The middle of a wide disc or a trail is less sure than that of a point.</summary>
    public double ToleranceFactor => Detection.Kind == ThresholdKind.Broad ? 1.5 : 1;
}

/// <summary>A frame's identified stars, and the rung that gave them.</summary>
/// <param name="Coverage">Of a fitted lens, where the search has worked it out.</param>
internal sealed record Identification(Rung Rung, IdentifiedField Field, FieldCoverage? Coverage = null, bool IsTracked = false);

/// <summary>
/// The successive detections of one frame, the likeliest and cheapest first, and the trial of a search on them. Each is worked out once,
/// when it is first reached. One instance serves one thread.
/// </summary>
internal sealed class RetryLadder
{
    private readonly IEnumerable<Rung> plain;
    private readonly StarOptions options;
    private readonly StageTimes times;

    /// <param name="pattern">Gives what the frame has in common with the rest of its batch, or null.</param>
    public RetryLadder(
        ScannedFrame frame, double? saturationDn, IStarDetector detector, StarOptions options, Func<FixedPattern?> pattern,
        StageTimes times)
    {
        this.options = options;
        this.times = times;
        plain = Memoised(detector.Attempts(frame, saturationDn).Select(detection => new Rung(detection, frame)));
        Harder = options.TriesHarder ? Memoised(HarderRungs(frame, saturationDn, detector, pattern)) : [];
    }

    /// <summary>The plain thresholds that are tried first. There is at least one.</summary>
    public IEnumerable<Rung> Lower => plain.Take(options.PlainRungs);

    /// <summary>Through stripes and clutter, for broad stars, and without the batch's fixed pattern.</summary>
    public IEnumerable<Rung> Harder { get; }

    /// <summary>All that come after <see cref="Lower"/>.</summary>
    public IEnumerable<Rung> Upper => Harder.Concat(LastPlain);

    public IEnumerable<Rung> All => Lower.Concat(Upper);

    /// <summary>Those worth the costlier searches: with clutter put last, or the first if there are none such.</summary>
    public IEnumerable<Rung> Cleanest => Harder.Where(rung => rung.Detection.Kind == ThresholdKind.Cleaned).DefaultIfEmpty(plain.First());

    /// <summary>Every plain threshold. A failure reports the one that found most objects.</summary>
    public IEnumerable<Detection> Plain => Lower.Concat(LastPlain).Select(rung => rung.Detection);

    /// <summary>Of a user's detector that gave no answer. Null if it did.</summary>
    public Detection? Failed => plain.First().Detection is { Failure: not null } failed ? failed : null;

    private IEnumerable<Rung> LastPlain => plain.Skip(options.PlainRungs).Take(options.PlainRungs);

    /// <summary>Tries a search on each rung until it succeeds. Null if it never does.</summary>
    public Identification? Climb(IEnumerable<Rung> rungs, Func<Rung, Identification?> search) =>
        rungs.Select(rung => times.Measure(Stage.StarId, () => search(rung))).FirstOrDefault(found => found is not null);

    /// <summary>For a calibrated camera: the usual search on every rung, and then the search through clutter on the cleanest.</summary>
    /// <param name="isWorthMore">Asked once the lower rungs have failed.</param>
    public Identification? Climb(CalibratedSearch search, Epoch epoch, AttitudePrior prior, Func<bool> isWorthMore)
    {
        Identification? Usual(Rung rung) => search.Find(rung, epoch, prior);
        IEnumerable<Rung> fullest = Lower.OrderByDescending(rung => rung.Detection.StarLike).Take(1);
        Identification? found = Climb(Lower, Usual) ?? Climb(fullest, rung => search.FindAtOtherRates(rung, epoch, prior.Region));
        return found is null && isWorthMore()
            ? Climb(Upper, Usual) ?? Climb(Cleanest, rung => search.FindThroughClutter(rung, epoch, prior.Region))
            : found;
    }

    private static IEnumerable<Rung> HarderRungs(
        ScannedFrame frame, double? saturationDn, IStarDetector detector, Func<FixedPattern?> pattern)
    {
        bool hasAny = false;
        foreach (Detection detection in detector.HarderAttempts(frame, saturationDn))
        {
            hasAny = true;
            yield return new(detection, frame);
        }

        if (hasAny && pattern()?.RemovedFrom(frame.Frame, SaturationLevel.Of(frame, saturationDn)) is { } pixels)
        {
            var unpatterned = new ScannedFrame(pixels);
            yield return new(detector.HarderAttempts(unpatterned, saturationDn).First(), unpatterned);
        }
    }

    private IEnumerable<Rung> Memoised(IEnumerable<Rung> rungs)
    {
        List<Rung> made = [];
        IEnumerator<Rung> maker = rungs.GetEnumerator();
        return Replay();

        IEnumerable<Rung> Replay()
        {
            for (int place = 0; place < made.Count || times.Measure(Stage.Detection, maker.MoveNext); place++)
            {
                if (place == made.Count)
                {
                    made.Add(maker.Current);
                }

                yield return made[place];
            }
        }
    }
}

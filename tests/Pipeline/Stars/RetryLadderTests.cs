using Vbn.ImageProcessing;
using Vbn.ImageProcessing.Clutter;
using Vbn.Pipeline.Stars;

namespace Vbn.Tests;

public class RetryLadderTests
{
    private static readonly MadeSky Small = new(20) { Width = 256, Height = 192 };

    private int patternsAsked;

    [Fact]
    public void APhotographsHarderRungsComeBeforeItsGlobalThresholds() =>
        Assert.Equal("Local Levelled Cleaned Broad Broad Cleaned Niblack Raised", Kinds(Ladder(StarOptions.Photograph).All));

    [Fact]
    public void ASequencesPlainThresholdsAllComeFirst()
    {
        Assert.Matches("^Niblack( Raised)+ Local Levelled$", Kinds(Ladder(new()).All));
        Assert.Equal(0, patternsAsked);
        Assert.Equal(
            "Deep Local Levelled Cleaned Broad Broad Cleaned",
            Kinds(Ladder(new() { FirstMethod = DetectionMethod.Deep, TriesHarder = true }).All));
    }

    [Fact]
    public void WithNoFallbackOnlyOneMethodIsTried()
    {
        RetryLadder ladder = Ladder(StarOptions.Photograph, fallback: false);
        Assert.Equal(("Local Levelled", "Local", 0), (Kinds(ladder.All), Kinds(ladder.Cleanest), patternsAsked));
    }

    [Fact]
    public void EachRungIsMadeOnceAndOnlyWhenItIsReached()
    {
        RetryLadder ladder = Ladder(StarOptions.Photograph);
        Rung[] first = [.. ladder.All.Take(5)];
        Assert.Equal(0, patternsAsked);

        Assert.Equal("Cleaned Cleaned", Kinds(ladder.Cleanest));
        Assert.All(first.Zip(ladder.All.ToList()), pair => Assert.Same(pair.First, pair.Second));
        Assert.Equal(1, patternsAsked);
    }

    private static string Kinds(IEnumerable<Rung> rungs) => string.Join(' ', rungs.Select(rung => rung.Detection.Kind));

    private RetryLadder Ladder(StarOptions options, bool fallback = true)
    {
        FixedPattern Pattern()
        {
            patternsAsked++;
            return new([new Frame(Small.Width, Small.Height), new Frame(Small.Width, Small.Height)]);
        }

        return new(new(Small.Draw()), 4095, options.DetectorFor(new() { Fallback = fallback }), options, Pattern, new());
    }
}

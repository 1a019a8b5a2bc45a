using Vbn.StarId.Attitude;

namespace Vbn.Tests;

public class RansacTests
{
    private static readonly StarMatch[] True = new MadeField(MadeField.Usual).Matches(Enumerable.Range(0, 20), MadeField.Index);

    [Fact]
    public void TheLargerOfTwoConsistentGroupsWins()
    {
        var turn = Rotation.FromVector(new(0.01, 0, 0));
        for (int start = 0; start < 12; start++)
        {
            StarMatch[] turned = [.. True[start..(start + 8)].Select(match => match with { Direction = turn * match.Direction })];
            StarMatch[] matches = [.. True[..start], .. turned, .. True[(start + 8)..]];
            Assert.Equal(matches.Except(turned), Inliers(matches));
        }
    }

    [Theory]
    [InlineData(1.1, 20)]
    [InlineData(1.8, 19)]
    public void TheToleranceIsInPixels(double offsetPx, int inliers) =>
        Assert.Equal(inliers, Inliers([.. True[..19], True[19] with { Position = True[19].Position + new Pixel(0, offsetPx) }]).Count);

    [Fact]
    public void TooFewOrUnrelatedMatchesGiveNone()
    {
        Assert.Empty(Inliers(True[..2]));
        Assert.Empty(Inliers([.. True.Select((match, index) => match with { Direction = True[(index + 7) % 20].Direction })]));
    }

    private static List<StarMatch> Inliers(StarMatch[] matches) => Ransac.Inliers(matches, MadeField.Index.Camera, 1.41, 30);
}

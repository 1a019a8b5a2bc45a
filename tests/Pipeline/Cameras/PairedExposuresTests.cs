using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Stars;
using Vbn.StarId.Attitude;

namespace Vbn.Tests;

public sealed class PairedExposuresTests
{
    private static readonly FrameDiscs Sharp = new(1, 1, []), Burnt = new(2, 2, []);
    private static readonly IdentifiedField Stars = new(CloseUp.Lens.ToModel(), [], [], [], double.NaN, new(Rotation.Identity, 1));
    private static readonly StarFix ShortFrame = new(AttitudeOutcome.TooFewStars, new(default, 0, []), null) { Discs = Sharp };
    private static readonly StarFix LongFrame = ShortFrame with { Outcome = AttitudeOutcome.LostInSpace, Field = Stars, Discs = Burnt };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheShortFrameBorrowsTheAttitudeInEitherOrder(bool isShortFirst)
    {
        StarFix[] joined = isShortFirst ? Joined(ShortFrame, LongFrame, 2) : [.. Enumerable.Reverse(Joined(LongFrame, ShortFrame, 2))];

        Assert.Same(Stars, joined[0].Field);
        Assert.Equal(Sharp with { AttitudeAgeS = 2 }, joined[0].Discs);
        Assert.True(joined[1].Discs!.IsLeftToShortFrame);
    }

    [Fact]
    public void FramesAMinuteApartAreNoPair() => Assert.Equal([ShortFrame, LongFrame], Joined(ShortFrame, LongFrame, 60));

    private static StarFix[] Joined(StarFix first, StarFix second, double apartS) =>
        [
        .. PairedExposures.Joined<int>([(0, new(default, first)), (1, new(Epoch.FromTdbSeconds(apartS), second))])
            .Select(joined => joined.Frame.Fix!),
    ];
}

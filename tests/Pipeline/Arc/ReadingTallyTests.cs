using Vbn.Pipeline.Arc;

namespace Vbn.Tests;

public class ReadingTallyTests
{
    /// <summary>Every third reading is of Mars, the last of them at 87.</summary>
    [Theory]
    [InlineData(new[] { 30, 33, 36 }, false)]
    [InlineData(new[] { 84, 87 }, false)]
    [InlineData(new[] { 87, 88, 89 }, false)]
    [InlineData(new[] { 81, 84, 87 }, true)]
    public void AnArcEndsLostIfOneBeaconIsRefusedThreeTimesUpToTheEnd(int[] wild, bool endsLost)
    {
        var arc = new MadeArc { IsWild = index => wild.Contains(index) };
        using OrbitSolution solution = (arc with { Filter = arc.Filter with { GateSigma = 5 } }).Solved();
        var tally = new ReadingTally(solution);
        Assert.Equal((MadeArc.Count, wild.Length, endsLost), (tally.Chances, tally.Lost, tally.EndsLost));
        Assert.False(tally.HasLostMost);
    }
}

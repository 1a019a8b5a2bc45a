using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Random;
using Vbn.Simulation.Planning;

namespace Vbn.Tests;

public class FrameWorthTests
{
    private const int Size = 5;

    /// <summary>The reference adds the frame, and runs the whole filter again.</summary>
    [Fact]
    public void AFramesWorthIsWhatAddingItTakesOffTheGoal()
    {
        RandomStream random = new RandomKey(1).Stream(RandomPurpose.Jitter);
        Matrix<double> Any(int rows) => Matrix<double>.Build.Dense(rows, Size, (_, _) => random.NextGaussian());
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(Size);
        Opportunity[] opportunities =
        [
            .. Enumerable.Range(0, 8).Select(place => new Opportunity(
                new(default, default), identity + 0.3 * Any(Size), 0.1 * identity,
                [new(default, 1, Any(2)) { Frames = place % 3 }, new(default, 1, Any(2)) { Frames = place % 2 }])),
        ];
        var worth = new FrameWorth(opportunities, 4 * identity, Any(3));
        double before = worth.GoalCovariance().Trace();
        List<Worth> worths = worth.OfEachOption();
        Assert.Equal(16, worths.Count);
        Assert.All(worths, one =>
        {
            one.Option.Frames++;
            Near.Share(before - worth.GoalCovariance().Trace(), one.Gain, 1e-5);
            one.Option.Frames--;
        });
    }
}

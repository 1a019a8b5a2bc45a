using Vbn.Pipeline.Cameras;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Events;
using Vbn.Simulation.Statistics;

namespace Vbn.Tests;

public class FrameRecallTests
{
    private const string Burn = "truth.manoeuvres.leak={ epoch = \"2027-03-15\", delta_v_m_s = [20, -20, 20] }";
    private const string DrawnFocus = "random.optics.defocus_px.uniform=[0.5, 1.0]";

    [Theory]
    [Slow]
    [InlineData("earth-mars", 0, "schedule.legs=3", "schedule.track_s=200", Burn)]
    [InlineData("earth-mars", 0, "schedule.legs=2", "schedule.track_s=200", "optics.exposure_ms=5", DrawnFocus)]
    [InlineData("earth-mars", 0, "schedule.legs=2", "schedule.track_s=100", "optics.bodies.mars.exposure_ms=50")]
    [InlineData("light-effects", 3, "schedule.legs=2", "schedule.track_s=100")]
    [InlineData("two-cameras", 0, "schedule.legs=1", "schedule.track_s=100")]
    [InlineData("earth-mars-planned", 0)]
    [InlineData("lunar-flyby", 0)]
    [InlineData("image-robustness", 3)]
    public void AFrameFromTheLogIsTheOneThatWasFlown(string scenario, int caseIndex, params string[] settings)
    {
        const int Sample = 1, MostFrames = 18;
        var simulator = new Simulator(Paper.Campaign(scenario, settings));
        SampleResult result = simulator.Run(Sample);
        FrameRecall recall = new Simulator(simulator.Campaign).RecallOf(caseIndex, Sample);
        Assert.All(simulator.Frames(caseIndex, Sample).Take(MostFrames), flown =>
        {
            FrameAccount expected = FrameJudge.Account(flown, flown.Cases[0]);
            RecalledFrame? again = recall.AsScored(result.Cases, flown.Index);
            Assert.NotNull(again);
            Assert.True(flown.Frame.Pixels.SequenceEqual(again.Pixels.Pixels));
            Assert.Equal(expected.Faults, again.Account.Faults);
            Assert.Equal(expected.Stars.Count, again.Account.Stars.Count);
            Assert.Equal(expected.Attitude?.UpPaDeg ?? 0, again.Account.Attitude?.UpPaDeg ?? 0, 1e-3);
            Assert.Equal(expected.Beacons, again.Account.Beacons, (one, other) =>
                (one.Body, one.Status, one.Limb is null) == (other.Body, other.Status, other.Limb is null)
                && !((one.Measured - other.Measured)?.Length > 1e-3));
        });
    }

    [Fact]
    public void AFrameThatNowComesOutOtherwiseIsNotPassedOffAsTheScoredOne()
    {
        string[] oneLeg = ["schedule.legs=1", "schedule.track_s=0"];
        SampleResult result = new Simulator(Paper.Campaign("earth-mars", oneLeg)).Run(0);
        var noisier = new Simulator(Paper.Campaign("earth-mars", [.. oneLeg, "detector.read_noise_e=11"]));
        Assert.Null(noisier.RecallOf(0, 0).AsScored(result.Cases, 1));
    }
}

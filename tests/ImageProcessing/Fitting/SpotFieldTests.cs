using Vbn.Core.Ephemerides;
using Vbn.ImageProcessing.Fitting;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Parameters;
using Vbn.Pipeline.Stars;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;

namespace Vbn.Tests;

public class SpotFieldTests
{
    [Theory]
    [InlineData(0, -0.6)]
    [InlineData(0.6, 0.6)]
    public void TheStarsShowHowTheSpotChangesAcrossTheField(double cornerDefocus, double comaPx)
    {
        Campaign campaign = Paper.Campaign(
            "earth-mars-precise", "schedule.legs=1", "schedule.track_s=500", "optics.wing_share=0.2", "optics.wing_scale_px=2",
            $"optics.corner_defocus={cornerDefocus}", $"optics.coma_px={comaPx}", "precise.coma_sigma_px=0.5");
        CaseStep[] steps = [.. new Simulator(campaign).Frames(0, 0).Select(frame => frame.Cases[0])];
        FrameDetail[] details = [.. steps.Select(step => step.Fix.Detail!)];
        Assert.Equal(cornerDefocus, details.Average(detail => detail.Shape.CornerWidening), 0.1);

        ComaEstimate[] comas = [.. details.Select(detail => detail.Coma).OfType<ComaEstimate>()];
        double pooledPx = comas.Sum(one => one.ComaPx / Math.Pow(one.SigmaPx, 2)) / comas.Sum(one => 1 / Math.Pow(one.SigmaPx, 2));
        Near.Share(comaPx, pooledPx, 0.4);
    }

    [Fact]
    public void TheFilterPoolsTheComaOfManyFrames()
    {
        var scenario = (CruiseScenario)Paper.Campaign("earth-mars-mismatch").Base;
        ExtendedKalmanFilter filter = scenario.FlightSide(Ephemeris.Bundled).NewFilter();
        var spot = new SpotError(0, 0);
        for (int day = 1; day <= 100; day += 3)
        {
            filter.PropagateTo(scenario.Start.PlusSeconds(day * Constants.SecondsPerDay));
            filter.Update(new ComaObservation(filter.Epoch, spot, 0.15, 0.05));
        }

        Assert.InRange(filter.Snapshot.Values[spot.Coma], 0.11, 0.15);
        Assert.InRange(filter.Snapshot.Sigma(spot.Coma), 0.02, 0.05);
    }

    [Fact]
    public void APlainGaussianSpotGivesNoComa() => Assert.All(
        new Simulator(Paper.Campaign("earth-mars", "profile=precise", "schedule.legs=1", "schedule.track_s=100")).Frames(0, 0),
        frame => Assert.Null(frame.Cases[0].Fix.Detail!.Coma));
}

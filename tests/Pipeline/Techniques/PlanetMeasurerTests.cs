using Vbn.Core.Ephemerides;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.State;
using Vbn.Pipeline.Techniques;

namespace Vbn.Tests;

public class PlanetMeasurerTests
{
    [Theory]
    [InlineData(1022.9, "")]
    [InlineData(1024.4, BeaconFinder.CutMiss)]
    public void ACoreThatIsFittedBeyondTheEdgeIsNotUsed(double y, string miss)
    {
        var estimate = StateEstimate.Round(Paper.Start, Paper.StartState, 1, 1);
        var venus = PlanetView.From(Ephemeris.Bundled, Body.Venus, Paper.Start, Paper.StartState.PositionKm);
        var view = new FieldView(Paper.Camera, Rotation.LookingAt(venus.Direction, default), default, [], double.NaN, []);
        var measurer = new PlanetMeasurer(Ephemeris.Bundled, new(), new(Ephemeris.Bundled, new(), new()), new(new(), [], default), new());
        var spike = new Centroid(new(400, y), 1000) { SigmaPx = 0.3 };

        BeaconSearch search = measurer.Refined(new(venus, default, default, spike, ""), view, detail: null, estimate);

        Assert.Equal((miss, miss == ""), (search.Miss, search.Spike is not null));
    }
}

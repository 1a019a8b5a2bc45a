using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Pipeline.Directions;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Settings;

namespace Vbn.Tests;

public class DirectionRecoveryTests
{
    /// <summary>The orbit is 2,000 km off across the line to the Earth, which is less than the Earth's radius.</summary>
    [Theory]
    [InlineData(4e5, true)]
    [InlineData(2e7, false)]
    public void AnOffsetWithinABodyCountsAgainstTheOrbitOnlyIfTheBodyIsResolved(double rangeKm, bool recovers)
    {
        StateVector earth = Ephemeris.Bundled.Heliocentric(Body.Earth, Paper.Start);
        var start = InitialStateSettings.Of(Paper.Start, earth + new StateVector(new(rangeKm, 2000, 0), default), 1, 1e-6);
        var settings = new FlightSettings { Directions = new() { LightTime = false, Aberration = false } };
        var navigator = new Navigator(FlightModel.Of(settings, start, Ephemeris.Bundled, Paper.Start));
        var seen = new DirectionReading(Paper.Start, Body.Earth, -Vec3.UnitX, Angle.FromArcseconds(3)) { Instrument = "directions" };

        OfferOutcome[] steps =
            [.. Enumerable.Range(0, settings.Filter.RecoverAfter).Select(_ => navigator.Process(seen).Outcomes.Single())];

        Assert.DoesNotContain(steps, step => step.Check!.Value.IsAccepted);
        Assert.Equal(recovers, steps[^1].CausedRecovery);
    }
}

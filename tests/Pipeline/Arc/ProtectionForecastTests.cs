using Vbn.Navigation.Checks;
using Vbn.Navigation.Integrity;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Determination;

namespace Vbn.Tests;

public class ProtectionForecastTests
{
    /// <summary>The forecast runs a filter of its own, and the solution's bound comes from the stored passes of a smoother.</summary>
    [Fact]
    public void ItIsTheBoundThatSightingsWithoutNoiseGive()
    {
        using OrbitDetermination orbit = new MadeArc { NoiseArcsec = 1e-3 }.Determined();
        OrbitSolution solution = orbit.Solution;
        EndProtection solved = orbit.Integrity.AtEnd(solution.Fit.EndNode, orbit.Health.Final.Orbit);

        EndProtection forecast = ProtectionForecast.Of(solution.Model, solution.Fit.Nodes, solution.Fit.Final.Epoch)!;

        Near.Share(solved.Level.PositionKm, forecast.Level.PositionKm, 0.02);
        Near.Share(solved.Level.VelocityKmS, forecast.Level.VelocityKmS, 0.02);
        Assert.Equal(solved.Unchecked[0].Input, forecast.Unchecked[0].Input);
        Assert.True(forecast.Level.PositionKm > 1.5 * ProtectionLevel.Of(orbit.Health.Final.Orbit).PositionKm);
    }
}

using Vbn.Api.Inputs;
using Vbn.Core.Ephemerides;
using Vbn.Simulation.Campaigns;

namespace Vbn.Tests;

public class UnusedScenarioSettingsTests
{
    [Theory]
    [InlineData("earth-mars-precise", "measurement.sigma_px=0.3", "measurement.sigma_px has no effect in the precise profile")]
    [InlineData("earth-mars-precise", "measurement.noise_from_frame=false", "measurement.noise_from_frame has no effect")]
    [InlineData("image-robustness", "filter.solution=whole_arc", "filter.solution has no effect")]
    [InlineData("earth-mars", "parameters.clock_sigma_s=5", "[parameters] has no effect in the paper profile")]
    [InlineData("earth-mars", "precise.fit_moon=false", "[precise] has no effect in the paper profile")]
    [InlineData("earth-mars", "directions.sigma_arcsec=1", "[directions] has no effect")]
    [InlineData("earth-mars", "manoeuvres.late={ epoch = \"2030-01-01\", delta_v_m_s = [1, 0, 0] }", "manoeuvres.late has no effect")]
    [InlineData("los-earth-mars", "truth.focal_error=0.01", "The camera's errors in [truth] have no effect")]
    public void ASettingThatCanDoNothingIsNamed(string scenario, string change, string warning) =>
        Assert.StartsWith(warning, Assert.Single(Warnings(scenario, change)), StringComparison.Ordinal);

    [Theory]
    [InlineData("earth-mars")]
    [InlineData("earth-mars-mismatch")]
    [InlineData("precise-steps")]
    [InlineData("m-argo")]
    public void BundledScenariosHaveNone(string scenario) => Assert.Empty(Warnings(scenario));

    private static IEnumerable<string> Warnings(string scenario, params string[] changes) =>
        UnusedScenarioSettings.Of(ScenarioFile.Load(scenario, Overrides.Of(changes), Ephemeris.Bundled));
}

using Vbn.Api.Inputs;
using Vbn.Core.Ephemerides;
using Vbn.Core.Settings;
using Vbn.Formats.Toml;
using Vbn.Simulation.Scenarios;

namespace Vbn.Tests;

public class ScenarioFileTests : Sandbox
{
    [Theory]
    [InlineData("exposure_ms = 400.0", "exposure_sm = 400.0", "unknown key optics.exposure_sm. Did you mean exposure_ms?")]
    [InlineData("[detector]", "[detektor]", "unknown key detektor. Did you mean detector?")]
    [InlineData("legs = 10", "legs = \"ten\"", "schedule.legs must be a whole number from 1 to 100000, not \"ten\"")]
    [InlineData("legs = 10", "legs = 2.5", "schedule.legs must be a whole number")]
    [InlineData("legs = 10", "legs = 1000", "schedule.legs: nothing holds")]
    [InlineData("mass_kg = 22.6", "mass_kg = -22.6", "spacecraft.mass_kg must be a number from 0.001")]
    [InlineData("sigma_px = 0.1", "sigma_px = nan", "measurement.sigma_px must be a number")]
    [InlineData("sigma_px = 0.1", "sigma_px = 0,1", "this is not TOML")]
    [InlineData("light_time = true", "light_time = 1", "measurement.light_time must be true or false")]
    [InlineData("frame = \"ecliptic\"", "frame = \"b1950\"", "initial_state.frame must be \"icrf\" or \"ecliptic\"")]
    [InlineData("epoch = \"2027-03-12T00:00:00 TDB\"", "epoch = \"12 March\"", "initial_state.epoch: '12 March' is not an ISO 8601 time")]
    [InlineData("epoch = \"2027-03-12T00:00:00 TDB\"", "epoch = 1990-01-01T00:00:00Z", "initial_state.epoch: nothing holds")]
    [InlineData("position_km = [-179704360.898, ", "position_km = [", "initial_state.position_km must be a list of 3 numbers")]
    [InlineData("position_km = [-179704360.898, 82394999.308, 2740861.437]", "position_km = [1.2, 0.5, 0]",
        "initial_state.position_km is 1.3 km from")]
    [InlineData("fx = 2903.696292", "fx = 40", "camera.fx gives a field of 171°")]
    [InlineData("distortion = [0.0, ", "distortion = [-9.0, ", "camera.distortion folds the image over")]
    [InlineData("bias_dn = 64.0", "bias_dn = 5000", "detector.bias_dn with the dark current fills")]
    [InlineData("third_bodies = [\"venus\"", "third_bodies = [\"earth\"", "filter.third_bodies counts a body twice")]
    [InlineData("format = 1", "format = 2", "format must be 1")]
    public void ABadScenarioIsRefusedWithItsFileLineAndKeyBeforeAnyWork(string good, string bad, string message)
    {
        string text = BundledScenarios.Text("earth-mars");
        int line = text.AsSpan(0, text.IndexOf(good, StringComparison.Ordinal)).Count('\n') + 1;
        string path = Write("mine.toml", text.Replace(good, bad));
        Vbn("run", path, "--out", At("out")).Refused($"{path}, line {line}: {message}");
        Assert.False(Directory.Exists(At("out")));
    }

    [Theory]
    [InlineData("--set", "optics.defocus=1", "--set: unknown key optics.defocus. Did you mean defocus_px?")]
    [InlineData("--set", "optics", "--set: 'optics' has no key or no value")]
    [InlineData("--set", "optics=1", "--set: optics must be a table")]
    [InlineData("--set", "cases.A.seed=2", "seed is the same for all cases")]
    [InlineData("--samples", "0", "--samples: samples must be a whole number from 1")]
    [InlineData("--sweep", "optics.defocus_px=1,-1", "--sweep: optics.defocus_px must be a number")]
    [InlineData("--sweep", "optics.defocus_px=1,1", "is repeated")]
    [InlineData("--shard", "3/3", "--shard: '3/3'")]
    [InlineData("--threads", "0", "--threads must be a whole number")]
    [InlineData("--kernel", "absent.bsp", "absent.bsp: no such file")]
    [InlineData("--smaples", "3", "--smaples")]
    public void ABadOptionIsRefused(string option, string value, string message) =>
        Vbn("run", "earth-mars", option, value, "--out", At("out")).Refused(message);

    [Fact]
    public void ALegacyCodePageIsHarmlessInACommentAndNamedInAValue()
    {
        File.WriteAllText(At("mine.toml"), "# 20°\n" + BundledScenarios.Text("earth-mars"), System.Text.Encoding.Latin1);
        Assert.Equal(Paper.Scenario.Flight.Camera!, ((CruiseScenario)Paper.Campaign(At("mine.toml")).Base).Flight.Camera);
        File.WriteAllText(At("mine.toml"), "name = \"20°\"\n" + BundledScenarios.Text("earth-mars"), System.Text.Encoding.Latin1);
        Vbn("run", At("mine.toml")).Refused("line 1", "save the file as UTF-8");
    }

    [Fact]
    public void AMissingKeyOrScenarioIsNamed()
    {
        Vbn("run", Write("mine.toml", "[camera]\nwidth = 100\nfx = 300\n")).Refused("mine.toml, line 1: camera.height is missing");
        Vbn("run", "earth-mras").Refused("Did you mean earth-mars?");
        Vbn("rn").Refused("Did you mean run?");
    }

    [Fact]
    [Slow]
    public void EveryBundledScenarioResolvesToItself() => Assert.All(BundledScenarios.Names, name =>
    {
        Campaign campaign = Paper.Campaign(name, "description=a \"quoted\" \\ line\u0007");
        Campaign again = Paper.Campaign(Write("resolved.toml", ScenarioFile.Resolved(campaign)));
        Assert.Equal(campaign.Cases, again.Cases);
        Assert.Equal(ScenarioFile.Resolved(campaign), ScenarioFile.Resolved(again));
        Assert.Contains(name, Vbn("scenarios").Succeeded().Out);
        Assert.Equal(Paper.Campaign(name).Cases, Paper.Campaign(Write($"{name}.toml", Vbn("scenarios", name).Out)).Cases);
    });

    [Fact]
    public void CasesShareFramesUnlessTheyChangeThem()
    {
        int Groups(string sweep) => ScenarioFile.Load("earth-mars", Overrides.None.WithSweep(sweep), Ephemeris.Bundled).Groups.Count;
        Assert.Equal(1, Groups("measurement.sigma_px=0.1,0.2,0.4"));
        Assert.Equal(3, Groups("optics.exposure_ms=100,200,400"));
        Assert.Equal(1, Groups("detection.weighting=intensity,uniform"));
        Assert.Equal(2, Groups("truth.third_bodies=[\"mars\"],[]"));
    }

    [Fact]
    public void TheManualNamesEveryKey()
    {
        string manual = File.ReadAllText(TestData.Beside("scenarios.md"));
        static IEnumerable<string> Keys(Type table) =>
            SettingKey.Of(table).SelectMany(
                key => key.IsTable ? Keys(key.Type.GenericTypeArguments.FirstOrDefault(key.Type)).Append(key.Name) : [key.Name]);
        IEnumerable<Type> ofInstruments = typeof(ScenarioFile).Assembly.GetCustomAttributes(typeof(InstrumentKindAttribute), false)
            .SelectMany(kind => ((InstrumentKindAttribute)kind).Tables);
        Assert.DoesNotContain(
            Enum.GetValues<ScenarioKind>().Select(IScenario.TypeOf).Concat(ofInstruments).SelectMany(Keys), key =>
                !System.Text.RegularExpressions.Regex.IsMatch(manual, $@"`\[?(\w+\.)*{key}(\.NAME)?\]?`"));
    }
}

using Vbn.Api;
using Vbn.Formats;
using Vbn.Navigation;

namespace Vbn.Tests;

public class RunIdentityTests : RunFolderSandbox
{
    private const string Header = "kind = \"formation\"\nname = \"a\"\n";
    private const string Second = "[members.second]\noffset_km = [0, 200, 0]\n", Third = "[members.third]\noffset_km = [0, 0, 200]\n";
    private const string North = "[stations.north]\nlatitude_deg = 40\nlongitude_deg = 0\n";
    private const string South = "[stations.south]\nlongitude_deg = 0\nlatitude_deg = -40\n";
    private const string Cases = "[cases.a]\n[cases.b]\nhours = 2\n";
    private const string Usual = Header + Second + Third + North + South + Cases;

    [Theory]
    [InlineData(Header + Cases + North + Second + South + Third)]
    [InlineData("Seed = 1\nsamples = 1e2\n" + Usual + "[radio] # as by default\n")]
    [InlineData(Header + Second + Third + North + South + "[cases.a]\nlink = {}\n[cases.b]\nhours = 2.0\n")]
    public void SpellingAndDefaultsMakeNoDifference(string other) => Assert.Null(Identity(Usual).Difference(Identity(other)));

    [Theory]
    [InlineData(Header + Third + Second + North + South + Cases, "members")]
    [InlineData(Header + Second + Third + South + North + Cases, "stations")]
    [InlineData(Header + Second + Third + North + South + "[cases.b]\nhours = 2\n[cases.a]\n", "cases")]
    [InlineData(Header + Second + Third + North + South + "[cases.a]\n[cases.b]\nhours = 3\n", "cases.b.hours")]
    [InlineData(Usual + "[radio]\nperiod_s = 7\n", "radio.period_s")]
    public void TheOrderOfNamedTablesAndEveryValueDo(string other, string key) =>
        Assert.Equal($"settings ({key})", Identity(Usual).Difference(Identity(other)));

    [Fact]
    public void ATrajectoryIsKnownByItsChecksumAndNotItsPath()
    {
        string Scenario(string file, string sha256) =>
            $"name = \"a\"\n{File.ReadAllText(Input("directions"))}[trajectory]\nfile = \"{file}\"\nsha256 = \"{sha256}\"\n";
        Assert.Null(Identity(Scenario("here", "1")).Difference(Identity(Scenario("there", "1"))));
        Assert.Equal("settings (trajectory.sha256)", Identity(Scenario("here", "1")).Difference(Identity(Scenario("here", "2"))));
    }

    [Fact]
    public void AFallbackGivesWayToWhatIsGivenAndToSettingsThatLackItsKey()
    {
        TomlNode fallback = (new TomlNode(7.0, "old") with { IsFallback = true }).NestedAt(["gate_sigma"]);
        TomlNode Over(string given) => TomlReader.Read(given, "given").Overlaid(fallback);
        Assert.Equal(7, SettingsReader.Read<FilterSettings>(Over("")).GateSigma);
        Assert.Equal(4, SettingsReader.Read<FilterSettings>(Over("gate_sigma = 4")).GateSigma);
        Assert.Equal(new BeaconSettings(), SettingsReader.Read<BeaconSettings>(Over("")));
    }

    [Fact]
    public void TheRevisionIsACommitOrAChecksumOfTheSources() =>
        Assert.Matches(@"^([0-9a-f]{40,}(-changed\.[0-9a-f]{8})?|sources\.[0-9a-f]{12})$", Release.Current.Revision);

    private static RunIdentity Identity(string settings) =>
        new(RunManifest.Of(RunKind.Run, settings, new([])), () => TomlReader.Read(settings, "scenario.toml"));
}

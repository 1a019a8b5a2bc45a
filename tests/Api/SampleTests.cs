using System.Text.RegularExpressions;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Formats.Csv;
using Vbn.Sample;

namespace Vbn.Tests;

/// <summary>The examples that the manual shows.</summary>
public class SampleTests : Sandbox
{
    [Fact]
    public void TheManualShowsOnlyCodeThatIsCompiledOrRun()
    {
        static string Unindented(string code) => Regex.Replace(code, "^ +", "", RegexOptions.Multiline);
        string[] files = ["FirstFix.cs", "WholeJobs.cs", "load_results.py"];
        string samples = Unindented(string.Concat(files.Select(file => File.ReadAllText(TestData.Beside(file)))));
        string manual = File.ReadAllText(TestData.Beside("library.md"));

        MatchCollection blocks = Regex.Matches(manual, "```(?:csharp|python)\n(.*?)```", RegexOptions.Singleline);

        Assert.Equal(7, blocks.Count);
        Assert.All(blocks, block => Assert.Contains(Unindented(block.Groups[1].Value), samples));
    }

    [Fact]
    public void TheWholeJobsRun()
    {
        Vbn("render", "earth-mars", "--limit", "2", "--format", "fits", "--out", At("set")).Succeeded();
        using var output = new StringWriter();

        WholeJobs.SolveAPhotograph(At("set/0000.fits"), output);
        WholeJobs.NavigateASet(At("set"), output, CancellationToken.None);
        WholeJobs.RunAScenario(output, new Progress<double>(), CancellationToken.None);

        Match said = Regex.Match(output.ToString(), @"^RA ([\d.]+), .* stars\nGood: known to \d+ km\nnominal: RMS error (\d+) km, NEES");
        Assert.True(said.Success, output.ToString());
        Assert.Equal(TestData.Table(At("set/truth.csv"))[0].Number("ra_deg"), double.Parse(said.Groups[1].Value), 0.02);
        Assert.InRange(int.Parse(said.Groups[2].Value), 50, 300);
    }

    [Fact]
    [Slow]
    public void TheSampleRangerPinsTheOrbitToAboutItsBias()
    {
        using var output = new StringWriter();

        WholeJobs.FlyAnInstrument(output);

        Assert.InRange(int.Parse(Regex.Match(output.ToString(), @"RMS error (\d+) km").Groups[1].Value), 1, 50);
    }

    [Fact]
    [Slow]
    public void PandasAndAstropyReadTheResults()
    {
        string python = TestData.Python("pandas", "astropy");
        Vbn("render", "earth-mars", "--limit", "2", "--format", "fits", "--out", At("set")).Succeeded();

        string output = TestData.Output(
            python, TestData.Beside("load_results.py"), At("set"), At("out"), "dotnet", TestData.Tool);

        const string Expected = @"^verdict: good\n([\d.]+) AU .* at 2027-03-12T00:01:40.000 TDB\n(\w+) at RA ([\d.]+), Dec (\S+)";
        Match said = Regex.Match(output, Expected);
        Assert.True(said.Success, output);
        TableRow truth = TestData.Table(At("set/truth.csv"))[0];
        double Said(int group) => double.Parse(said.Groups[group].Value);
        Assert.Equal(truth.State().PositionKm.Length / 149_597_870.7, Said(1), 1e-3);
        StateVector planet = Ephemeris.Bundled.Heliocentric(Body.Parse(said.Groups[2].Value), truth.Time("time"));
        Vec3 found = Sky.Direction(Angle.FromDegrees(Said(3)), Angle.FromDegrees(Said(4)));
        Assert.InRange(found.AngleTo((planet - truth.State()).PositionKm).Degrees, 0, 0.02);
    }
}

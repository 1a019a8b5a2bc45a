using Vbn.Core.Geometry;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

/// <summary>What the image readers find must reach the user of <c>solve</c>.</summary>
public class ImageFileCommandTests : ImageSandbox
{
    [Fact]
    public void EveryContainerOfOneFrameGivesItsAttitude()
    {
        string folder = TestData.External("faults/pixels");
        Vbn("solve", folder, "--camera", $"{folder}/camera.toml", "--out", At("out")).Succeeded();
        List<TableRow> rows = TestData.Table(At("out/attitudes.csv"));
        Assert.Equal(19, rows.Count);
        Vec3 truth = Sky.Direction(Angle.FromDegrees(301.90714), Angle.FromDegrees(-22.95698));
        Assert.All(rows, row =>
        {
            Assert.InRange(row.Pointing().AngleTo(truth).Arcseconds, 0, 1);
            Assert.InRange(row.Number("stars"), 135, 160);
            Assert.InRange(row.Number("rms_arcsec"), 0, 2.3);
        });
    }

    [Fact]
    public void SkippedFilesAndMissingTimesAreNamedAndALongNameIsSolved()
    {
        Vbn("render", "earth-mars", "--limit", "1", "--format", "png", "--out", At("set")).Succeeded();
        string rendered = Directory.GetFiles(At("set"), "*.png", SearchOption.AllDirectories)[0];
        string longName = new string('é', 125) + "a.png";
        Write("photos/notes.txt", "Clear sky.");
        Write("photos/raw.cr2", "");
        File.Copy(rendered, At("photos/first.png"));
        File.Copy(rendered, At($"photos/{longName}"));

        Outcome outcome = Vbn("solve", At("photos"), "--camera", At("set/set.toml"), "--position-km", "1e8,1e8,0", "--out", At("out"));
        outcome.Succeeded();
        Assert.All(["notes.txt", "raw.cr2", "first.png", longName], name => Assert.Contains(name, outcome.Error));
        Assert.All(TestData.Table(At("out/attitudes.csv")), row => Assert.True(File.Exists(At($"out/{row["wcs"]}"))));
    }
}

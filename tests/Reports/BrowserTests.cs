using System.Xml.Linq;
using Microsoft.Playwright;

namespace Vbn.Tests;

public class BrowserTests : Sandbox
{
    private const string Markup = "<img src=x onerror=alert(1)>&amp;";

    [Fact]
    [Slow]
    public Task ACampaignReportLeadsWithTheAnswerAndFiltersItsGallery()
    {
        Vbn([
            "run", "earth-mars", "--samples", "2", .. Short, "--set", $"name={Markup}", "--set", "cases.good.optics.exposure_ms=400",
            "--set", "cases.<b>dark.optics.exposure_ms=0.1", "--set", "cases.empty.sky.planets=false", "--out", At("out")]).Succeeded();
        return Open(async page =>
        {
            Assert.Equal(Markup, await page.Locator("h1").InnerTextAsync());
            Assert.Contains("paper 3,200", await page.Locator(".card").First.InnerTextAsync());
            Assert.Contains("<b>dark", await page.Locator("td").AllInnerTextsAsync());
            Assert.Equal(
                ["Errors over time", "RMSE by case", "Where the error comes from", "Geometry", "Sightings", "Failures"],
                await page.Locator("h2").AllInnerTextsAsync());

            ILocator shown = page.Locator(".gallery figure:visible");
            Assert.Equal(3, await shown.CountAsync());
            await page.Locator("label", new() { HasText = "Too few stars" }).ClickAsync();
            Assert.Equal([true], (await shown.AllInnerTextsAsync()).Select(caption => caption.Contains("Too few stars stand out")));
        });
    }

    [Fact]
    [Slow]
    public Task ABatchReportKeepsFileNamesAsText()
    {
        Vbn(["render", "earth-mars", .. Short, "--limit", "4", "--out", At("set")]).Succeeded();
        File.AppendAllText(At("set/frames.csv"), $"={Markup}.png,2027-03-13\n");
        Vbn("navigate", At("set"), "--out", At("out")).Succeeded();
        Assert.Contains($"\"'={Markup}.png\"", File.ReadAllText(At("out/attitudes.csv")));
        return Open(async page =>
        {
            Assert.Contains("4 of 5", await page.Locator(".cards").InnerTextAsync());
            Assert.Contains($"={Markup}.png", await page.Locator("td").AllInnerTextsAsync());
        });
    }

    [Fact]
    [Slow]
    public Task AReportPrintsItsFoldedPartsAndAPlotIsSavedAsSvg()
    {
        Vbn("run", "los-earth-mars", "--samples", "3", "--sweep", "directions.sigma_arcsec=5,15", "--out", At("out")).Succeeded();
        return Open(async page =>
        {
            IDownload saved = await page.RunAndWaitForDownloadAsync(() => page.GetByText("Save as SVG").First.ClickAsync());
            XElement plot = XDocument.Load(await saved.PathAsync()).Root!;
            Assert.EndsWith(".svg", saved.SuggestedFilename);
            Assert.Contains(plot.Descendants(plot.Name.Namespace + "text"), text => text.Value == "Position (km)");

            const string HiddenPlots = "[...document.images].filter(image => !image.checkVisibility()).length";
            Assert.NotEqual(0, await page.EvaluateAsync<int>(HiddenPlots));
            await page.EmulateMediaAsync(new() { Media = Media.Print });
            Assert.Equal(0, await page.EvaluateAsync<int>(HiddenPlots));
        });
    }

    /// <summary>Opens the report offline, and checks that it is whole and asks for nothing else.</summary>
    private async Task Open(Func<IPage, Task> check)
    {
        string chromium = TestData.Program("chromium");
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        IPage page = await browser.NewPageAsync(new() { Offline = true });
        List<string> unexpected = [];
        page.Request += (_, request) => unexpected.AddRange(
            request.IsNavigationRequest || request.Url.StartsWith("data:", StringComparison.Ordinal) ? [] : [request.Url]);
        page.Console += (_, message) => unexpected.Add(message.Text);
        await page.GotoAsync(new Uri(At("out/report.html")).AbsoluteUri);

        Assert.InRange(await page.EvaluateAsync<int>("document.images.length"), 7, 200);
        Assert.InRange(await page.EvaluateAsync<int>("Math.min(...[...document.images].map(image => image.naturalWidth))"), 400, 2000);
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        await check(page);
        Assert.Empty(unexpected);
    }
}

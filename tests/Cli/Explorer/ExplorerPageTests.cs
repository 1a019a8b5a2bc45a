using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Vbn.Tests;

public class ExplorerPageTests : Sandbox
{
    private const string Markup = "<b>&amp;</b>";

    /// <summary>The places of the plot's red crosses, from its own pixels.</summary>
    private const string FirstRedPixel = """
        canvas => {
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          const place = data.findIndex((red, at) => at % 4 === 0 && red > 150 && data[at + 2] < 90 && data[at + 3] > 200) / 4;
          return [place % canvas.width, Math.floor(place / canvas.width)];
        }
        """;

    [Theory]
    [Slow]
    [InlineData(1400, 900)]
    [InlineData(420, 800)]
    public async Task AFailureIsFoundOpenedComparedAndSolvedAgain(int width, int height)
    {
        Vbn([
            "run", "earth-mars", "--samples", "1", .. Short, "--set", "cases.good={}", "--set", "cases.strict.detection.fallback=false",
            "--set", "cases.strict.optics.exposure_ms=8", "--set", $"cases.{Markup}={{}}", "--out", At("out")]).Succeeded();
        await using ServedRun served = await ServedRun.Of(At("out"));
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = TestData.Program("chromium") });
        IPage page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = height } });
        SetDefaultExpectTimeout(60_000);
        List<string> unexpected = [];
        page.Request += (_, request) =>
            unexpected.AddRange(request.Url.StartsWith(served.Address, StringComparison.Ordinal) ? [] : [request.Url]);
        page.Console += (_, message) => unexpected.Add(message.Text);
        page.PageError += (_, error) => unexpected.Add(error);

        await page.GotoAsync($"{served.Address}#frames?y=stars_found");
        await Expect(page.Locator("#total")).ToContainTextAsync("36 frames");
        await Expect(page.Locator("td", new() { HasText = Markup })).ToHaveCountAsync(12);
        await AssertFitsTheWindow(page);
        await ClickAFailureInThePlot(page);
        await page.GoBackAsync();

        await StepThroughAGroup(page);
        await CompareAndSolveAgain(page);
        await ReadAPixel(page, served);
        await AssertFitsTheWindow(page);
        Assert.Empty(unexpected);
    }

    private static async Task AssertFitsTheWindow(IPage page) =>
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));

    private static async Task ClickAFailureInThePlot(IPage page)
    {
        int[] red = await page.Locator(".plot").EvaluateAsync<int[]>(FirstRedPixel);
        await page.Locator(".plot").ClickAsync(new() { Position = new() { X = red[0], Y = red[1] } });
        await Expect(page.Locator(".pane h2")).ToHaveTextAsync("Case strictfailed");
    }

    private static async Task StepThroughAGroup(IPage page)
    {
        await page.Locator(".groups a").First.ClickAsync();
        await Expect(page.Locator(".groups .chosen")).ToContainTextAsync("Lengthen optics.exposure_ms");
        await Expect(page.Locator("tbody tr:not(.failed)")).ToHaveCountAsync(0);
        await page.Locator("tbody a").First.ClickAsync();
        await Expect(page.Locator(".stages")).ToContainTextAsync("Detection");
        await page.Keyboard.PressAsync("ArrowRight");
        await Expect(page.Locator("#place")).ToContainTextAsync("2 of");
    }

    private static async Task CompareAndSolveAgain(IPage page)
    {
        await page.Locator("[name=beside]").SelectOptionAsync("good");
        await Expect(page.Locator(".badge")).ToHaveTextAsync(["failed", "ok"]);
        await page.Locator("summary").ClickAsync();
        await page.Locator("[name='detection.fallback']").SelectOptionAsync("true");
        await page.GetByRole(AriaRole.Button, new() { Name = "Solve again" }).ClickAsync();
        await Expect(page.Locator(".pane h2").Last).ToHaveTextAsync("Solved again with detection.fallback=trueok");

        // The address alone gives the same view.
        await page.ReloadAsync();
        await Expect(page.Locator(".badge")).ToHaveTextAsync(["failed", "ok"]);
    }

    private static async Task ReadAPixel(IPage page, ServedRun served)
    {
        await page.GotoAsync($"{served.Address}#frame?of=good&frame=3&zoom=100_200_40");
        await Expect(page.Locator(".pane h2")).ToHaveTextAsync(["Case goodok"]);
        await page.Locator(".viewer").HoverAsync();
        byte[] pixels = await served.Client.GetByteArrayAsync("api/pixels?of=good&frame=3", TestContext.Current.CancellationToken);
        await Expect(page.Locator("output")).ToHaveTextAsync($"x 100, y 200: {BitConverter.ToUInt16(pixels, 2 * (200 * 1024 + 100))}");

        HashSet<string> pictures = [];
        foreach (string key in (string[])["f", "b", "o", "s", "-"])
        {
            await page.Keyboard.PressAsync(key);
            Assert.True(pictures.Add(await page.Locator(".viewer").EvaluateAsync<string>("canvas => canvas.toDataURL()")), key);
        }
    }
}

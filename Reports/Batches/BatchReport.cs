using Vbn.Core;
using Vbn.Formats.Images;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Sets;
using Vbn.Reports.Failures;
using Vbn.Reports.Frames;
using Vbn.Reports.Html;

namespace Vbn.Reports.Batches;

/// <summary>The report of <c>solve</c> and <c>navigate</c>. Its size is bounded however many images there are.</summary>
/// <param name="imageAt">Gives an image by its place in the batch, to draw it.</param>
internal sealed class BatchReport(string title, BatchStatistics statistics, FailureSection failures, Func<int, ProcessedImage?> imageAt)
{
    private const int MaxListedImages = 40;

    private readonly HtmlPage page = new(title);

    /// <summary>The answer, for the top of the page and for the terminal.</summary>
    public static IEnumerable<Card> Cards(BatchStatistics statistics) =>
    [
        .. RangeCards.Of(statistics.Kept),
        new(
            "Images solved", $"{Words.Count(statistics.Solved)} of {Words.Count(statistics.Images)}",
            statistics.SightingsSought > 0
                ? $"{Words.Count(statistics.SightingsUsed)} of {Words.Count(statistics.SightingsSought, "planet sighting")} used"
                : "",
            statistics.Solved == statistics.Images && statistics.Cautioned == 0 ? Tone.Good : statistics.Solved > 0 ? Tone.Warn : Tone.Bad),
    ];

    /// <param name="cards">Of the command's own answer: a camera, or an orbit.</param>
    /// <param name="addAnswer">Adds that answer, which goes first.</param>
    public string Html(IEnumerable<Card> cards, Action<HtmlPage> addAnswer)
    {
        page.Cards([.. cards, .. Cards(statistics)]);
        addAnswer(page);
        if (statistics.Failures.Count > 0)
        {
            page.Table(TextTable.OfFailures(statistics.Failures));
        }

        AddAttitudes();
        AddGallery();
        return page.ToString();
    }

    private void AddAttitudes()
    {
        static string Cell(double? value, string format) => value?.ToString(format, null) ?? Words.Blank;
        page.Heading("Attitudes");
        foreach ((string file, string caution) in statistics.Cautions)
        {
            page.Note($"{file}: {caution}.");
        }

        page.Table(TextTable.Of(
            statistics.Images > MaxListedImages ? "Some of the images; attitudes.csv has all" : "Every image",
            statistics.Kept.Take(MaxListedImages).Select(frame => (frame.File, frame.Account?.Attitude, frame.FieldOfView)),
            ("File", row => row.File),
            ("Status", row => row.Attitude is null ? "failed" : "ok"),
            ("RA (deg)", row => Cell(row.Attitude?.RaDeg, "F4")),
            ("Dec (deg)", row => Cell(row.Attitude?.DecDeg, "F4")),
            ("Up (deg)", row => Cell(row.Attitude?.UpPaDeg, "F3")),
            ("Field (deg)", row => Cell(row.FieldOfView?.Degrees, "F3")),
            ("Stars", row => Cell(row.Attitude?.Stars, "F0")),
            ("RMS (″)", row => Cell(row.Attitude?.RmsArcsec, "F1"))));
    }

    private void AddGallery()
    {
        page.Heading(statistics.Failures.Count > 0 ? "Failures" : "Frames");
        if (failures.Failures > 0)
        {
            failures.AddTo(page);
        }

        string shown = failures.Failures > 0 ? "An example of each group." : "No frame failed.";
        page.Note($"{shown} In this folder, 'vbn view .' shows every frame.");
        page.Gallery(
        [
            .. failures.Pictured.Select(group => (Words.Title(group.Cause), Picture(group.Example.Frame, failures.CaptionOf(group)))),
            .. statistics.Flawless.Select(row => ("Solved", Picture(row, ""))),
        ]);
    }

    private Figure Picture(FrameRow row, string caption)
    {
        ProcessedImage? image = imageAt(row.Frame);
        var figure = new Figure(null, row.File ?? "", caption, $"vbn inspect . --file {Words.ShellWord(row.File ?? "")}");
        try
        {
            return image?.Fix is null
                ? figure
                : figure with
                {
                    Image = FrameOverlay.Jpeg(ImageReader.Read(image.Record.Path).Frame, FrameAccount.Of(image.Fix, image.Step)),
                };
        }
        catch (InputException error)
        {
            return figure with { Caption = $"{figure.Caption} It could not be read again: {error.Message}" };
        }
    }
}

using System.Net;
using System.Text;

namespace Vbn.Reports.Html;

internal enum Tone
{
    Plain,
    Good,
    Warn,
    Bad,
}

internal sealed record Card(string Label, string Value, string Detail, Tone Tone = Tone.Plain);

/// <param name="Image">An SVG or a JPEG. Null where there is nothing to show but the caption.</param>
/// <param name="Command">How to see more, from the run folder.</param>
internal sealed record Figure(byte[]? Image, string Title, string Caption = "", string Command = "");

/// <summary>One self-contained page with no scripts. Every string that goes in is text: only this class writes markup.</summary>
internal sealed class HtmlPage(string title)
{
    /// <summary>A page has a section of its own for no more cases than these.</summary>
    public const int MaxDetailedCases = 6;

    /// <summary>A longer cell of a table of prose may be broken into lines.</summary>
    private const int LongCellLetters = 32;

    private readonly StringBuilder body = new();

    public void Heading(string text) => body.Append(Element("h2", text));

    public void Paragraph(string text) => body.Append(Element("p", text));

    /// <summary>The answer, in a sentence or a few.</summary>
    public void Lead(string text) => body.Append(Element("p", text, "lead"));

    public void Note(string text) => body.Append(Element("p", text, "note"));

    public void Cards(IEnumerable<Card> cards) => Within("div", "cards", () => body.AppendJoin("", cards.Select(Markup)));

    public void Table(TextTable table) => Within("div", "scroll", () => Within("table", table.IsProse ? "prose" : "", () =>
    {
        body.Append(Element("caption", table.Caption));
        void Row(string[] cells, string tag) => Within("tr", "", () => body.AppendJoin(
            "", cells.Select(cell => Element(tag, cell, tag == "td" && cell.Length > LongCellLetters ? "long" : ""))));

        // A printer repeats the head on each page.
        Within("thead", "", () => Row(table.Header, "th"));
        foreach (string[] row in table.Rows)
        {
            Row(row, "td");
        }
    }));

    public void Plots(IEnumerable<Figure> figures, bool threeAcross = false) =>
        Within("div", threeAcross ? "plots three" : "plots", () => body.AppendJoin("", figures.Select(figure => Markup(figure, ""))));

    public void Folded(string summary, bool isOpen, Action content)
    {
        body.Append(isOpen ? "<details open>" : "<details>").Append(Element("summary", summary));
        content();
        body.Append("</details>\n");
    }

    /// <summary>Figures with a button for each group. A page has one gallery at most.</summary>
    public void Gallery(IReadOnlyList<(string Group, Figure Figure)> items) => Within("div", "filter", () =>
    {
        List<string> groups = ["All", .. items.Select(item => item.Group).Distinct()];
        foreach ((int index, string group) in groups.Index())
        {
            body.Append($"<input type=\"radio\" name=\"group\" id=\"show{index}\"{(index == 0 ? " checked" : "")}>");
            body.Append($"<label for=\"show{index}\">{WebUtility.HtmlEncode(group)}</label>");
        }

        Within("div", "gallery",
            () => body.AppendJoin("", items.Select(item => Markup(item.Figure, $"group{groups.IndexOf(item.Group)}"))));
        Within("style", "", () => body.AppendJoin("", Enumerable.Range(1, groups.Count - 1)
            .Select(index => $"#show{index}:checked ~ .gallery > figure:not(.group{index}) {{ display: none; }}\n")));
    });

    public override string ToString() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        {Element("title", title)}<style>
        {Assets.StyleSheet()}</style>
        </head>
        <body>
        {Element("h1", title)}{body}</body>
        </html>

        """;

    private static string Element(string tag, string text, string cssClass = "") =>
        $"{Opening(tag, cssClass)}{WebUtility.HtmlEncode(text)}</{tag}>\n";

    private static string Opening(string tag, string cssClass) => cssClass == "" ? $"<{tag}>" : $"<{tag} class=\"{cssClass}\">";

    private static string Markup(Card card)
    {
        string opening = Opening("div", $"card {card.Tone.ToString().ToLowerInvariant()}");
        return $"{opening}{Element("span", card.Label)}{Element("strong", card.Value)}{Element("span", card.Detail)}</div>";
    }

    private static string Markup(Figure figure, string cssClass)
    {
        bool isPlot = figure.Image is [(byte)'<', ..];
        string source = $"data:image/{(isPlot ? "svg+xml" : "jpeg")};base64,{Convert.ToBase64String(figure.Image ?? [])}";
        string image = figure.Image is null ? "" : $"<img alt=\"{WebUtility.HtmlEncode(figure.Title)}\" src=\"{source}\">";
        string command = figure.Command == "" ? "" : "<br>" + Element("code", figure.Command);
        string save = isPlot ? $" <a class=\"save\" download=\"{FileStem(figure.Title)}.svg\" href=\"{source}\">Save as SVG</a>" : "";
        string caption = $"<figcaption>{Element("b", figure.Title)}{WebUtility.HtmlEncode(figure.Caption)}{save}{command}</figcaption>";
        return $"{Opening("figure", cssClass)}{image}{caption}</figure>\n";
    }

    private static string FileStem(string title)
    {
        string spaced = string.Concat(title.Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' '));
        return string.Join('-', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    private void Within(string tag, string cssClass, Action content)
    {
        body.Append(Opening(tag, cssClass));
        content();
        body.Append($"</{tag}>\n");
    }
}

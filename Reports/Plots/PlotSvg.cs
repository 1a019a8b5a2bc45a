using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Vbn.Reports.Plots;

/// <summary>Makes the plotting library's SVG small, the same from run to run, and fit for any viewer.</summary>
internal static partial class PlotSvg
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static string Tidied(string svg)
    {
        XElement root = XDocument.Parse(svg).Root ?? throw new InvalidOperationException("A plot has no SVG.");
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")?.Value} {root.Attribute("height")?.Value}");
        root.SetAttributeValue("font-family", "DejaVu Sans, Verdana, sans-serif");
        foreach (XElement text in root.Descendants(Svg + "text"))
        {
            // A viewer may lack the font, so it must space the letters itself.
            text.Value = text.Value.Trim();
            text.SetAttributeValue("font-family", null);
            text.SetAttributeValue("x", text.Attribute("x")?.Value.Split(',')[0]);
            text.SetAttributeValue("y", text.Attribute("y")?.Value.Split(',')[0]);
        }

        // The library numbers its clips across all the plots of a process.
        Dictionary<string, string> names = [];
        string Renamed(Match name) => names.TryGetValue(name.Value, out string? known) ? known : names[name.Value] = $"c{names.Count}";
        foreach (XAttribute attribute in root.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" or "clip-path" => ClipName().Replace(attribute.Value, Renamed),
                "d" or "x" or "y" or "cx" or "cy" or "width" or "height" => LongNumber().Replace(attribute.Value, Shortened),
                _ => attribute.Value,
            };
        }

        return root.ToString(SaveOptions.DisableFormatting);
    }

    private static string Shortened(Match number) =>
        double.Parse(number.Value, CultureInfo.InvariantCulture).ToString("0.#", CultureInfo.InvariantCulture);

    [GeneratedRegex("cl_[0-9a-f]+")]
    private static partial Regex ClipName();

    [GeneratedRegex(@"[0-9]+\.[0-9]{2,}(e-?[0-9]+)?")]
    private static partial Regex LongNumber();
}

using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Vbn.Core;

namespace Vbn.Formats;

/// <summary>A CCSDS Orbit Ephemeris Message (502.0-B), as keywords or as XML. Covariances and accelerations are passed over.</summary>
internal sealed partial class OemReader
{
    private const double TaiMinusGpsS = 19;
    private static readonly string[] XmlState = ["EPOCH", "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

    private readonly Dictionary<string, (int Line, string Value)> metadata = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(int Line, string[] Words)> states = [];
    private readonly StateRows rows;
    private readonly int firstLine;

    private OemReader(string path, int line) => (rows, firstLine) = (new(path), line);

    public static Segment[] Read(string text, string path)
    {
        List<OemReader> blocks = text.TrimStart().StartsWith('<') ? FromXml(text, path) : FromKeywords(text, path);
        if (blocks.Select(block => block.metadata.GetValueOrDefault("OBJECT_NAME").Value).Distinct().Count() != 1)
        {
            throw new InputException(
                $"{path}: the message holds {(blocks.Count == 0 ? "no segment" : "more than one object")}. Give one with a single spacecraft.");
        }

        return [.. blocks.Select(block => block.ToSegment())];
    }

    private static List<OemReader> FromKeywords(string text, string path)
    {
        List<OemReader> blocks = [];
        string section = "";
        foreach ((int index, string raw) in text.Split('\n').Index())
        {
            string line = raw.Trim(), keyword = line.ToUpperInvariant();
            if (keyword is "META_START" or "META_STOP" or "COVARIANCE_START" or "COVARIANCE_STOP")
            {
                section = keyword;
                blocks.AddRange(keyword == "META_START" ? [new(path, index + 1)] : []);
            }
            else if (line == "" || keyword.StartsWith("COMMENT", StringComparison.Ordinal)
                || blocks.Count == 0 || section == "COVARIANCE_START")
            {
                continue;
            }
            else if (section == "META_START" && line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                blocks[^1].metadata[key] = (index + 1, value);
            }
            else
            {
                blocks[^1].states.Add((index + 1, line.Split((char[])[' ', '\t'], StringSplitOptions.RemoveEmptyEntries)));
            }
        }

        return blocks;
    }

    private static List<OemReader> FromXml(string text, string path)
    {
        static int Line(IXmlLineInfo element) => element.LineNumber;
        static IEnumerable<XElement> All(XContainer parent, string name) =>
            parent.Descendants().Where(element => element.Name.LocalName == name);
        XDocument document;
        try
        {
            using var reader = XmlReader.Create(new StringReader(text.TrimStart()), new() { DtdProcessing = DtdProcessing.Prohibit });
            document = XDocument.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw new InputException(
                $"{path}, line {error.LineNumber}: this is not well-formed XML ({error.Message}) Put it right, or export it again.", error);
        }

        return [.. All(document, "segment").Select(segment =>
        {
            var block = new OemReader(path, Line(segment));
            All(segment, "metadata").Elements().ToList()
                .ForEach(item => block.metadata[item.Name.LocalName] = (Line(item), item.Value.Trim()));
            if (All(segment, "stateVector").Elements()
                .FirstOrDefault(item => item.Attribute("units")?.Value is not (null or "km" or "km/s" or "km/s**2")) is { } odd)
            {
                throw block.rows.Fault(Line(odd), $"the unit is {odd.Attribute("units")?.Value}. An OEM must use km and km/s.");
            }

            block.states.AddRange(All(segment, "stateVector").Select(state =>
                (Line(state), XmlState.SelectMany(name => All(state, name).Take(1)).Select(item => item.Value.Trim()).ToArray())));
            return block;
        })];
    }

    [GeneratedRegex("^([0-9]{4})-([0-9]{3})T")]
    private static partial Regex DayOfYear();

    private Segment ToSegment()
    {
        (Body centre, ReferenceFrame frame) = (Centre(), Frame());
        foreach ((int line, string[] words) in states)
        {
            rows.Add(line, Time(words.FirstOrDefault() ?? "", line), words.Length is 7 or 10
                ? words[1..7]
                : throw rows.Fault(line, $"the row has {words.Length} items. Write a time and six numbers, or nine."));
        }

        // With no advice from the file, a cubic of each neighbouring pair would be too rough, and a long window would ring.
        bool isLagrange = Optional("INTERPOLATION") is "LAGRANGE" or "LINEAR";
        int degree = int.TryParse(Optional("INTERPOLATION_DEGREE"), out int stated) ? Math.Clamp(stated, 1, 15) : 7;
        Segment segment = rows.ToSegment(
            firstLine, centre, frame, isLagrange ? Interpolation.Lagrange : Interpolation.Hermite,
            isLagrange ? degree + 1 : Math.Max(2, degree / 2 + 1));
        Epoch Limit(string key, Epoch otherwise) =>
            metadata.TryGetValue(key, out (int Line, string Value) entry) ? Time(entry.Value, entry.Line) : otherwise;
        return segment with
        {
            Start = ((Epoch[])[segment.Start, Limit("USEABLE_START_TIME", segment.Start)]).Max(),
            End = ((Epoch[])[segment.End, Limit("USEABLE_STOP_TIME", segment.End)]).Min(),
        };
    }

    private ReferenceFrame Frame()
    {
        (int line, string name) = Required("REF_FRAME");
        return name switch
        {
            "ICRF" or "ICRF2" or "ICRF3" or "GCRF" or "EME2000" or "J2000" => ReferenceFrame.Icrf,
            "ECLIPJ2000" => ReferenceFrame.Ecliptic,
            _ => throw rows.Fault(line, $"the frame is {name}. Export the trajectory in ICRF or EME2000."),
        };
    }

    private Body Centre()
    {
        (int line, string name) = Required("CENTER_NAME");
        return CentreName.Parse(name, $"{rows.Place(line)}: CENTER_NAME");
    }

    private Epoch Time(string text, int line)
    {
        (int scaleLine, string scale) = Required("TIME_SYSTEM");
        if (scale is not ("UTC" or "TAI" or "TT" or "TDB" or "GPS"))
        {
            throw rows.Fault(scaleLine, $"the time system is {scale}. Export the trajectory in UTC, TAI, TT, TDB or GPS.");
        }

        text = DayOfYear().Replace(text, match =>
            (int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture),
                int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture)) is
                ( > 0 and var year, > 0 and var day) && day <= new DateOnly(year, 12, 31).DayOfYear
                ? $"{new DateOnly(year, 1, 1).AddDays(day - 1):O}T"
                : match.Value);
        Epoch epoch = InputException.Parse($"{text.TrimEnd('Z')} {(scale == "GPS" ? "TAI" : scale)}", IsoTime.Parse, rows.Place(line));
        return scale == "GPS" ? Epoch.FromTaiSeconds(epoch.TaiSeconds + TaiMinusGpsS) : epoch;
    }

    private string? Optional(string key) => metadata.GetValueOrDefault(key).Value?.ToUpperInvariant();

    private (int Line, string Value) Required(string key) => metadata.TryGetValue(key, out (int Line, string Value) entry)
        ? (entry.Line, entry.Value.ToUpperInvariant())
        : throw rows.Fault(firstLine, $"the segment has no {key}. Add it to its metadata.");
}

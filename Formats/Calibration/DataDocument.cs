using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Toml;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Vbn.Formats.Calibration;

/// <summary>
/// A YAML, JSON or XML file as a tree of tables, lists and text, each node with its line. Of two keys that are alike, the first counts.
/// </summary>
internal sealed partial class DataDocument
{
    private const int MaxMegabytes = 50, MaxDepth = 32;

    private readonly string path;
    private readonly Dictionary<AnchorName, TomlNode> anchors = [];
    private int jsonLine = 1, jsonBytesCounted;

    private DataDocument(string path) => this.path = path;

    /// <summary>The content tells the language.</summary>
    public static TomlNode Read(string path)
    {
        // Text that was pasted from a web page may hold no-break spaces.
        string text = InputFile.ReadText(path, MaxMegabytes).Replace('\u00A0', ' ');
        var document = new DataDocument(path);
        return text.AsSpan().TrimStart() switch
        {
            ['<', ..] => document.ReadXml(text),
            ['{', ..] or ['/', '/' or '*', ..] => document.ReadJson(text),
            _ => document.ReadYaml(text),
        };
    }

    private string Place(long line) => $"{path}, line {line}";

    private InputException NotValid(string language, long line, string fault, Exception cause) =>
        new($"{Place(line)}: this is not valid {language}: {fault.ReplaceLineEndings(" ").TrimEnd('.', ' ')}. Put it right.", cause);

    private void RequireDepth(int depth, long line)
    {
        if (depth > MaxDepth)
        {
            throw new InputException($"{Place(line)}: the file nests more than {MaxDepth} deep. Check that it is the right file.");
        }
    }

    /// <summary>Only the first document is read, as <c>ros2 topic echo</c> repeats itself until it is cut off.</summary>
    private TomlNode ReadYaml(string text)
    {
        // YAML forbids tabs as indentation, and lists that wrap without any. Editors make both.
        text = NumberList().Replace(text.Replace("\t", "    ", StringComparison.Ordinal), OnOneLine);

        // OpenCV opens with %YAML:1.0, which is not YAML, and older versions put no --- after it.
        int directive = text.IndexOf("%YAML", StringComparison.Ordinal);
        var parser = new Parser(new StringReader(directive < 0 ? text : text.Insert(directive, "#")));
        try
        {
            parser.Consume<StreamStart>();
            return parser.TryConsume<DocumentStart>(out _) ? YamlNode(parser, depth: 0) : new(new TomlTable(), path);
        }
        catch (YamlException error)
        {
            throw NotValid("YAML", error.Start.Line, error.Message, error);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw NotValid("YAML", parser.Current?.End.Line ?? 1, "what follows cannot be read", error);
        }
    }

    /// <summary>The line breaks move behind the list, so that later lines keep their numbers.</summary>
    private static string OnOneLine(Match list) => list.Value.Replace('\n', ' ') + new string('\n', list.ValueSpan.Count('\n'));

    [GeneratedRegex(@"\[[-+.,0-9eE\s]*\](?= *$)", RegexOptions.Multiline)]
    private static partial Regex NumberList();

    private TomlNode YamlNode(Parser parser, int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            return anchors.GetValueOrDefault(alias.Value) ?? throw new YamlException(alias.Start, alias.End, "the alias has no anchor");
        }

        NodeEvent start = parser.Consume<NodeEvent>();
        RequireDepth(depth, start.Start.Line);
        object value = start switch
        {
            Scalar scalar => scalar.Value,
            SequenceStart => YamlList(parser, depth),
            _ => YamlTable(parser, depth),
        };
        var node = new TomlNode(value, Place(start.Start.Line));
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = node;
        }

        return node;
    }

    private List<TomlNode> YamlList(Parser parser, int depth)
    {
        List<TomlNode> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(YamlNode(parser, depth + 1));
        }

        return items;
    }

    private TomlTable YamlTable(Parser parser, int depth)
    {
        TomlTable table = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            TomlNode key = YamlNode(parser, depth + 1);
            table.TryAdd(key.Value as string ?? "", YamlNode(parser, depth + 1) with { Place = key.Place });
        }

        return table;
    }

    private TomlNode ReadJson(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var reader = new Utf8JsonReader(bytes, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        try
        {
            reader.Read();
            return JsonNode(ref reader, bytes);
        }
        catch (JsonException error)
        {
            // OpenCV has written numbers such as "1." and ".Nan" into its JSON, which YAML's wider syntax takes.
            try
            {
                return ReadYaml(text);
            }
            catch (InputException)
            {
                throw NotValid("JSON", (error.LineNumber ?? 0) + 1, error.Message.Split(" LineNumber")[0], error);
            }
        }
    }

    private TomlNode JsonNode(ref Utf8JsonReader reader, byte[] bytes)
    {
        jsonLine += bytes.AsSpan(jsonBytesCounted..(int)reader.TokenStartIndex).Count((byte)'\n');
        jsonBytesCounted = (int)reader.TokenStartIndex;
        string place = Place(jsonLine);
        RequireDepth(reader.CurrentDepth, jsonLine);
        if (reader.TokenType == JsonTokenType.StartArray)
        {
            List<TomlNode> items = [];
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            {
                items.Add(JsonNode(ref reader, bytes));
            }

            return new(items, place);
        }

        if (reader.TokenType == JsonTokenType.StartObject)
        {
            TomlTable table = [];
            while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
            {
                string key = Encoding.UTF8.GetString(reader.ValueSpan);
                reader.Read();
                table.TryAdd(key, JsonNode(ref reader, bytes));
            }

            return new(table, place);
        }

        return new(Encoding.UTF8.GetString(reader.ValueSpan), place);
    }

    /// <summary>Attributes are left out. A document type is ignored, so no entity is expanded and nothing is fetched.</summary>
    private TomlNode ReadXml(string text)
    {
        // XML allows nothing before its declaration, not even the empty lines that pasting leaves.
        string trimmed = text.TrimStart();
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            LineNumberOffset = text.AsSpan(0, text.Length - trimmed.Length).Count('\n'),
        };
        try
        {
            using var reader = XmlReader.Create(new StringReader(trimmed), settings);
            reader.MoveToContent();
            return XmlElement(reader);
        }
        catch (XmlException error)
        {
            throw NotValid("XML", Math.Max(error.LineNumber, 1), error.Message.Split(" Line ")[0], error);
        }
    }

    private TomlNode XmlElement(XmlReader reader)
    {
        int line = ((IXmlLineInfo)reader).LineNumber;
        RequireDepth(reader.Depth, line);
        TomlTable children = [];
        List<TomlNode> items = [];
        var text = new StringBuilder();
        bool hasContent = !reader.IsEmptyElement;
        while (hasContent && reader.Read() && reader.NodeType != XmlNodeType.EndElement)
        {
            // OpenCV names the items of a list with an underscore.
            if (reader is { NodeType: XmlNodeType.Element, LocalName: "_" })
            {
                items.Add(XmlElement(reader));
            }
            else if (reader.NodeType == XmlNodeType.Element)
            {
                children.TryAdd(reader.LocalName, XmlElement(reader));
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                text.Append(reader.Value).Append(' ');
            }
        }

        if (children.Count > 0)
        {
            return new(children, Place(line));
        }

        return new(items.Count > 0 ? items : text.ToString().Trim().Trim('"'), Place(line));
    }
}

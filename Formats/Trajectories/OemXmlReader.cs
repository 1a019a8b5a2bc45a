using System.Xml;
using Vbn.Core;

namespace Vbn.Formats.Trajectories;

/// <summary>
/// An Orbit Ephemeris Message in XML (CCSDS 505.0-B), alone or inside a combined message. It is read an element at a time, so a large
/// file costs only the memory of its states.
/// </summary>
internal sealed class OemXmlReader(XmlReader xml, string path)
{
    /// <summary>Far more than any name, time or number. A comment may be longer, but is never kept.</summary>
    private const int MaxValueLength = 1000;

    private static readonly string[] StateItems = ["EPOCH", "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

    private readonly char[] buffer = new char[MaxValueLength];

    private int Line => ((IXmlLineInfo)xml).LineNumber;

    public static List<OemSegment> Read(TextReader text, string path)
    {
        // XML allows nothing before its declaration, but text that has been pasted often has a blank line there.
        while (char.IsWhiteSpace((char)text.Peek()))
        {
            text.Read();
        }

        try
        {
            var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, IgnoreComments = true, IgnoreWhitespace = true };
            using var xml = XmlReader.Create(text, settings);
            return new OemXmlReader(xml, path).ReadDocument();
        }
        catch (XmlException error)
        {
            throw new InputException(
                $"{path}, line {error.LineNumber}: this is not well-formed XML ({error.Message}) Put it right, or export it again.", error);
        }
    }

    private List<OemSegment> ReadDocument()
    {
        List<OemSegment> segments = [];
        bool hasMessage = false;
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element && xml.LocalName == "oem")
            {
                hasMessage = true;
                segments.AddRange(Descendants().Where(name => name == "segment").Select(_ => ReadSegment()));
            }
        }

        return hasMessage ? segments : throw new InputException($"{path}: this XML has no <oem> element. Export the trajectory as an OEM.");
    }

    private OemSegment ReadSegment()
    {
        var segment = new OemSegment(path, Line);
        foreach (string name in Descendants())
        {
            if (name == "metadata")
            {
                ReadMetadata(segment);
            }
            else if (name == "stateVector")
            {
                ReadState(segment);
            }
        }

        return segment;
    }

    private void ReadMetadata(OemSegment segment)
    {
        foreach (string name in Descendants().Where(name => name != "COMMENT"))
        {
            segment.AddMetadata(Line, name, ReadValue());
        }
    }

    private void ReadState(OemSegment segment)
    {
        int line = Line;
        string[] items = new string[StateItems.Length];
        foreach (string name in Descendants())
        {
            int index = Array.IndexOf(StateItems, name);
            if (index < 0)
            {
                continue;
            }

            string expectedUnit = name.EndsWith("_DOT", StringComparison.Ordinal) ? "km/s" : "km";
            if (xml.GetAttribute("units") is { } unit && unit != expectedUnit)
            {
                throw Fault(Line, $"the unit of {name} is {unit}. An OEM must use km and km/s.");
            }

            items[index] = items[index] is null ? ReadValue() : throw Fault(Line, $"the state has {name} twice. Keep one.");
        }

        if (Array.IndexOf(items, null) is >= 0 and int missing)
        {
            throw Fault(line, $"the state has no {StateItems[missing]}. Add it, or remove the state.");
        }

        segment.AddState(line, items);
    }

    /// <summary>The name of each element within the present one, with the reader on it. The caller may read on to that one's end.</summary>
    private IEnumerable<string> Descendants()
    {
        int depth = xml.Depth;
        bool isEmpty = xml.IsEmptyElement;
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml.LocalName;
            }
        }
    }

    /// <summary>The text of the present element. It leaves the reader at the element's end.</summary>
    private string ReadValue()
    {
        int depth = xml.Depth;
        int length = 0;
        bool isEmpty = xml.IsEmptyElement;
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            while (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA
                && xml.ReadValueChunk(buffer, length, buffer.Length - length) is > 0 and int count)
            {
                length += count;

                // The next character may be a surrogate pair, which needs two places.
                if (length >= buffer.Length - 1)
                {
                    throw Fault(Line, $"a value is {MaxValueLength} characters long, or more. Check that this is the right file.");
                }
            }
        }

        return buffer.AsSpan(0, length).Trim().ToString();
    }

    private InputException Fault(int line, string message) => new($"{path}, line {line}: {message}");
}

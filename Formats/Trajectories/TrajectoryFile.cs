using Vbn.Core;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Ephemerides.Spk;
using Vbn.Formats.Files;

namespace Vbn.Formats.Trajectories;

/// <summary>A trajectory from a Horizons vector table, a CCSDS OEM, a table of states or an SPK kernel, told apart by content.</summary>
internal static class TrajectoryFile
{
    public const int MaxMegabytes = 300;

    /// <summary>XML takes several times the room for the same states.</summary>
    private const int MaxXmlMegabytes = 4000;

    /// <summary>Enough to get past any title and comments.</summary>
    private const int StartLength = 65_536;

    /// <summary>What the spacecraft of a text file is called in an ephemeris.</summary>
    public static readonly Body Spacecraft = new(int.MinValue) { Label = "the spacecraft" };

    public static Segment[] Read(string path)
    {
        string start = StartOf(path);
        if (start.StartsWith("DAF/", StringComparison.Ordinal) || start.StartsWith("DAFETF", StringComparison.Ordinal)
            || start.StartsWith("NAIF/DAF", StringComparison.Ordinal))
        {
            return SpkKernel.Read(path, () => InputFile.Open(path));
        }

        // A table that was saved from a browser may lie inside HTML.
        bool hasHorizonsTable = start.Contains(HorizonsTable.StartMark, StringComparison.Ordinal);
        if (start.StartsWith('<') && !hasHorizonsTable)
        {
            using StreamReader xml = InputFile.OpenText(path, MaxXmlMegabytes);
            return OfOneObject(OemXmlReader.Read(xml, path), path);
        }

        if (start is ['{', ..] or ['/', '/' or '*', ..])
        {
            return [HorizonsJson.Read(InputFile.ReadText(path, MaxMegabytes), path)];
        }

        if (start.Contains("CCSDS_OEM_VERS", StringComparison.OrdinalIgnoreCase))
        {
            using StreamReader keywords = InputFile.OpenText(path, MaxMegabytes);
            return OfOneObject([.. OemKeywordReader.Read(keywords, path)], path);
        }

        if (!hasHorizonsTable && StateCsv.IsOne(start))
        {
            return StateCsv.Read(path);
        }

        string text = InputFile.ReadText(path, MaxMegabytes);
        return text.Contains(HorizonsTable.StartMark, StringComparison.Ordinal)
            ? [HorizonsTable.Read(text, path)]
            : throw new InputException(
                $"{path}: this is not a trajectory. Give a Horizons vector table with its header, a CCSDS OEM, an SPK kernel, "
                + $"or a table of {StateCsv.Header}.");
    }

    private static string StartOf(string path)
    {
        using StreamReader text = InputFile.OpenText(path, maxMegabytes: int.MaxValue);
        char[] start = new char[StartLength];
        return start.AsSpan(0, text.ReadBlock(start)).TrimStart().ToString();
    }

    private static Segment[] OfOneObject(List<OemSegment> segments, string path)
    {
        if (segments.Select(segment => segment.ObjectName).Distinct().Count() != 1)
        {
            string fault = segments.Count == 0 ? "no segment" : "more than one object";
            throw new InputException($"{path}: the message holds {fault}. Give one with a single spacecraft.");
        }

        return [.. segments.Select(segment => segment.ToSegment())];
    }
}

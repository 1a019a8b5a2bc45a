namespace Vbn.Core.Ephemerides.Segments;

/// <summary>Puts into words which times a body's segments cover, for a time that they do not.</summary>
internal static class Coverage
{
    /// <summary>For each file, the gap in which the time falls, or else the file's whole span.</summary>
    public static string Around(Epoch epoch, IEnumerable<Segment> segments) =>
        string.Join("; ", segments.GroupBy(segment => segment.Source).Select(file => Around(epoch, file.Key, [.. file])));

    private static string Around(Epoch epoch, string source, Segment[] segments)
    {
        Epoch[] endsBefore = [.. segments.Select(segment => segment.End).Where(end => end < epoch)];
        Epoch[] startsAfter = [.. segments.Select(segment => segment.Start).Where(start => start > epoch)];
        if (endsBefore.Length > 0 && startsAfter.Length > 0)
        {
            return $"{source} has a gap from {endsBefore.Max()} to {startsAfter.Min()}";
        }

        return $"{source} covers {segments.Min(segment => segment.Start)} to {segments.Max(segment => segment.End)}";
    }
}

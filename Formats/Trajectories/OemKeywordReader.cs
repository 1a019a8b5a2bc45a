namespace Vbn.Formats.Trajectories;

/// <summary>A CCSDS Orbit Ephemeris Message (502.0-B) in keywords, a line at a time. Covariances are passed over.</summary>
internal static class OemKeywordReader
{
    public static IEnumerable<OemSegment> Read(TextReader text, string path)
    {
        const char DosEndOfFile = '\x1A';
        OemSegment? segment = null;
        string section = "";
        for (int number = 1; text.ReadLine() is { } raw; number++)
        {
            string line = raw.TrimEnd(DosEndOfFile).Trim();
            string keyword = line.ToUpperInvariant();
            if (keyword == "META_START")
            {
                if (segment is not null)
                {
                    yield return segment;
                }

                segment = new(path, number);
            }

            if (keyword is "META_START" or "META_STOP" or "COVARIANCE_START" or "COVARIANCE_STOP")
            {
                section = keyword;
                continue;
            }

            if (segment is null || line == "" || keyword.StartsWith("COMMENT", StringComparison.Ordinal) || section == "COVARIANCE_START")
            {
                continue;
            }

            if (section == "META_START" && line.Split('=', 2, StringSplitOptions.TrimEntries) is [string key, string value])
            {
                segment.AddMetadata(number, key, value);
            }
            else
            {
                segment.AddState(number, line.Split((char[])[' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
            }
        }

        if (segment is not null)
        {
            yield return segment;
        }
    }
}

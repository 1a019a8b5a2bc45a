using Vbn.Core;

namespace Vbn.Formats;

/// <summary>A spacecraft's trajectory from a Horizons vector table, a CCSDS OEM or an SPK kernel, told apart by content.</summary>
internal static class TrajectoryFile
{
    public const int MaxMegabytes = 300;

    /// <summary>What the spacecraft of a text file is called in an ephemeris.</summary>
    public static readonly Body Spacecraft = new(int.MinValue) { Label = "the spacecraft" };

    public static Segment[] Read(string path)
    {
        Span<byte> start = stackalloc byte[8];
        using (FileStream file = InputFile.Open(path))
        {
            file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        }

        if (start.StartsWith("DAF/"u8) || start.StartsWith("NAIF/DAF"u8))
        {
            return SpkKernel.Read(path, () => InputFile.Open(path));
        }

        string text = InputFile.ReadText(path, MaxMegabytes);
        return text.Contains("CCSDS_OEM_VERS", StringComparison.OrdinalIgnoreCase) || text.Contains("<oem", StringComparison.Ordinal)
            ? OemReader.Read(text, path)
            : text.Contains(HorizonsTable.StartMark, StringComparison.Ordinal) ? [HorizonsTable.Read(text, path)]
            : StateCsv.IsOne(text) ? StateCsv.Read(path)
            : throw new InputException(
                $"{path}: this is not a trajectory. Give a Horizons vector table with its header, a CCSDS OEM or an SPK kernel.");
    }
}

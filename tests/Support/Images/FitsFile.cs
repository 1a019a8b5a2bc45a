using System.Text;
using Vbn.Formats.Fits;

namespace Vbn.Tests;

/// <summary>Writes FITS from its standard. Cards are given as "KEYWORD=value / comment", with | between them.</summary>
internal static class FitsFile
{
    public const string EmptyPrimary = "SIMPLE=T|BITPIX=8|NAXIS=0";

    public static string Axes { get; } = $"NAXIS=2|NAXIS1={ImageSandbox.Width}|NAXIS2={ImageSandbox.Height}";

    public static byte[] Unit(string cards, params byte[] data)
    {
        IEnumerable<string> lines = cards.Split('|', StringSplitOptions.RemoveEmptyEntries)
            .Select(card => card.Split('=', 2))
            .Select(card => $"{card[0],-8}= {card[1],20}".PadRight(80));
        string header = string.Concat(lines) + "END";
        byte[] padding = new byte[Padded(data.Length) - data.Length];
        return [.. Encoding.ASCII.GetBytes(header.PadRight(Padded(header.Length))), .. data, .. padding];
    }

    public static FitsHeader Header(string cards) => FitsHeader.Read(new MemoryStream(Unit(cards)))!;

    private static int Padded(int bytes) => (bytes + 2879) / 2880 * 2880;
}

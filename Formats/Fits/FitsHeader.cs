using System.Globalization;
using System.Text;

namespace Vbn.Formats.Fits;

/// <summary>One header of a FITS file (standard 4.0): 80-character cards in blocks of 2880 bytes.</summary>
internal sealed class FitsHeader
{
    public const int BlockBytes = 2880;
    private const int CardBytes = 80;
    private const int MaxBlocks = 2000;
    private const double MaxCount = 1e15;

    private readonly Dictionary<string, Card> cards = [];

    /// <summary>Null if the keyword is absent or its value is blank.</summary>
    public string? this[string keyword] => cards.GetValueOrDefault(keyword) is { Value: not "" } card ? card.Value : null;

    /// <summary>Null at the end of the file, or where the header never ends.</summary>
    public static FitsHeader? Read(Stream stream)
    {
        var header = new FitsHeader();
        byte[] block = new byte[BlockBytes];
        for (int blocks = 0; blocks < MaxBlocks && stream.ReadAtLeast(block, BlockBytes, throwOnEndOfStream: false) == BlockBytes; blocks++)
        {
            foreach (string card in block.Chunk(CardBytes).Select(Encoding.Latin1.GetString))
            {
                string keyword = card[..8].TrimEnd();
                if (keyword == "END")
                {
                    return header;
                }

                if (card[8] == '=')
                {
                    header.cards.TryAdd(keyword, ParseCard(card[9..].Trim()));
                }
            }
        }

        return null;
    }

    /// <summary>A value is a bool, an int, a double or text.</summary>
    public static byte[] Bytes(IEnumerable<(string Keyword, object Value)> cards)
    {
        string text = string.Concat(cards.Select(card => (card.Keyword.PadRight(8) + "= " + card.Value switch
        {
            bool flag => (flag ? "T" : "F").PadLeft(20),
            double real => real.ToString("0.0###############E+00", CultureInfo.InvariantCulture).PadLeft(20),
            string words => $"'{words,-8}'",
            _ => $"{card.Value,20}",
        }).PadRight(CardBytes))) + "END";
        return Encoding.ASCII.GetBytes(text.PadRight((int)Padded(text.Length)));
    }

    public static long Padded(long bytes) => (bytes + BlockBytes - 1) / BlockBytes * BlockBytes;

    public double? Number(string keyword) =>
        double.TryParse(this[keyword]?.ToUpperInvariant().Replace('D', 'E'), NumberStyles.Float, CultureInfo.InvariantCulture,
            out double number) && double.IsFinite(number) ? number : null;

    /// <summary>The first of the keywords that holds a number.</summary>
    public double? FirstNumber(params string[] keywords) => keywords.Select(Number).FirstOrDefault(number => number is not null);

    /// <summary>A size or a count, on which the layout of the file depends.</summary>
    /// <param name="usual">What it is when absent. Without this it is required.</param>
    public long Count(string keyword, long? usual = null)
    {
        double? count = this[keyword] is null ? usual : Number(keyword);
        return count is >= 0 and < MaxCount && double.IsInteger(count.Value)
            ? (long)count
            : throw new InvalidDataException($"{keyword} is not valid");
    }

    /// <summary>What follows the value, where writers name its unit. Empty if there is nothing.</summary>
    public string Comment(string keyword) => cards.GetValueOrDefault(keyword)?.Comment ?? "";

    /// <summary>This header with the keywords that it lacks taken from another, as an extension takes them from the primary one.</summary>
    public FitsHeader Inheriting(FitsHeader primary, IEnumerable<string> except)
    {
        var merged = new FitsHeader();
        foreach ((string keyword, Card card) in cards.Concat(primary.cards.ExceptBy(except, entry => entry.Key)))
        {
            merged.cards.TryAdd(keyword, card);
        }

        return merged;
    }

    private static Card ParseCard(string text)
    {
        // A slash between quotes is part of the value.
        int closingQuote = text.StartsWith('\'') ? text.IndexOf('\'', 1) : -1;
        int slash = text.IndexOf('/', closingQuote + 1);
        string unquoted = slash < 0 ? text : text[..slash];
        string value = closingQuote < 0 ? unquoted : text[1..closingQuote];
        return new(value.Trim(), slash < 0 ? "" : text[(slash + 1)..].Trim());
    }

    private sealed record Card(string Value, string Comment);
}

namespace Vbn.Formats.Images.Png;

/// <summary>A canonical Huffman code, as Deflate defines one by the lengths of its words (RFC 1951, section 3.2.2).</summary>
internal sealed class HuffmanCode
{
    public const int MaxWordBits = 15;

    /// <summary>How many words have each length.</summary>
    private readonly int[] counts = new int[MaxWordBits + 1];

    /// <summary>In the order of their words: the shortest first, and then by value.</summary>
    private readonly int[] symbols;

    /// <param name="wordBits">Of each symbol, or 0 for one that is not used.</param>
    public HuffmanCode(ReadOnlySpan<byte> wordBits)
    {
        foreach (byte bits in wordBits)
        {
            counts[bits]++;
        }

        Span<int> places = stackalloc int[MaxWordBits + 1];
        for (int bits = 1; bits < MaxWordBits; bits++)
        {
            places[bits + 1] = places[bits] + counts[bits];
        }

        symbols = new int[wordBits.Length - counts[0]];
        for (int symbol = 0; symbol < wordBits.Length; symbol++)
        {
            if (wordBits[symbol] > 0)
            {
                symbols[places[wordBits[symbol]]++] = symbol;
            }
        }
    }

    /// <summary>Every string of bits begins with exactly one word.</summary>
    public bool IsComplete => Enumerable.Range(1, MaxWordBits).Sum(bits => counts[bits] << (MaxWordBits - bits)) == 1 << MaxWordBits;

    /// <summary>The word that some bits begin with, the lowest bit first. The code must be complete.</summary>
    public (int Symbol, int Bits) Decode(ulong input)
    {
        // The words of one length are consecutive numbers, so one subtraction tells whether the bits so far are among them.
        int pastFirstWord = 0, shorterWords = 0;
        for (int bits = 1; ; bits++, input >>= 1)
        {
            pastFirstWord = 2 * pastFirstWord + (int)(input & 1);
            if (pastFirstWord < counts[bits])
            {
                return (symbols[shorterWords + pastFirstWord], bits);
            }

            pastFirstWord -= counts[bits];
            shorterWords += counts[bits];
        }
    }

    /// <summary>
    /// Fills a table of what <see cref="Decode"/> gives for each index, where the word is no longer than the index.
    /// Other entries have 0 bits.
    /// </summary>
    public void Tabulate(Span<(short Symbol, short Bits)> table)
    {
        table.Clear();
        int word = 0, place = 0;
        for (int bits = 1; 1 << bits <= table.Length; bits++, word *= 2)
        {
            for (int end = place + counts[bits]; place < end; place++, word++)
            {
                for (int index = Reversed(word, bits); index < table.Length; index += 1 << bits)
                {
                    table[index] = ((short)symbols[place], (short)bits);
                }
            }
        }
    }

    private static int Reversed(int word, int bits)
    {
        int reversed = 0;
        for (int bit = 0; bit < bits; bit++)
        {
            reversed = reversed << 1 | (word >> bit & 1);
        }

        return reversed;
    }
}

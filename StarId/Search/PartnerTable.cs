using System.Runtime.CompilerServices;
using Vbn.StarId.Index;

namespace Vbn.StarId.Search;

/// <summary>For one list of pairs, the partners of the stars that are wanted, as linked lists in reused arrays.</summary>
internal sealed class PartnerTable(int starCount)
{
    private const int BitsInWord = 64;

    /// <summary>Entries count from 1, so that 0 ends a list.</summary>
    private readonly int[] firstEntry = new int[starCount];
    private (int Owner, int Partner, int Next)[] entries = new (int, int, int)[1];
    private int entryCount;

    /// <summary>Few enough bits to stay in the processor's cache, where the lists would not.</summary>
    private readonly ulong[] isWanted = new ulong[starCount / BitsInWord + 1];

    /// <summary>Marks a star whose partners the next <see cref="Load"/> must give.</summary>
    public void Want(int star) => isWanted[(uint)star / BitsInWord] |= 1UL << star;

    public void Load(ReadOnlySpan<StarPair> pairs)
    {
        for (; entryCount > 0; entryCount--)
        {
            firstEntry[entries[entryCount].Owner] = 0;
        }

        if (entries.Length <= 2 * pairs.Length)
        {
            entries = new (int, int, int)[4 * pairs.Length];
        }

        foreach ((int first, int second) in pairs)
        {
            Add(first, second);
            Add(second, first);
        }

        Array.Clear(isWanted);
    }

    public Partners Of(int star) => new(entries, firstEntry[star]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int owner, int partner)
    {
        if ((isWanted[(uint)owner / BitsInWord] >> owner & 1) != 0)
        {
            entries[++entryCount] = (owner, partner, firstEntry[owner]);
            firstEntry[owner] = entryCount;
        }
    }

    internal struct Partners((int Owner, int Partner, int Next)[] entries, int next)
    {
        public int Current { get; private set; }

        public readonly Partners GetEnumerator() => this;

        public bool MoveNext()
        {
            bool hasMore = next != 0;
            (_, Current, next) = entries[next];
            return hasMore;
        }
    }
}

using Vbn.StarId.Index;

namespace Vbn.StarId.Search;

/// <summary>For one list of pairs, each star's partners, as linked lists in reused arrays.</summary>
internal sealed class PartnerTable(int starCount)
{
    /// <summary>Entries count from 1, so that 0 ends a list.</summary>
    private readonly int[] firstEntry = new int[starCount];
    private (int Owner, int Partner, int Next)[] entries = new (int, int, int)[1];
    private int entryCount;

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
    }

    public Partners Of(int star) => new(entries, firstEntry[star]);

    private void Add(int owner, int partner)
    {
        entries[++entryCount] = (owner, partner, firstEntry[owner]);
        firstEntry[owner] = entryCount;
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

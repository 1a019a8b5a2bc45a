namespace Vbn.Core;

internal static class Spread
{
    /// <summary>At most so many items, evenly spaced, with the first and the last among them.</summary>
    public static List<T> Evenly<T>(IReadOnlyList<T> items, int most) => [.. Indexes(items.Count, most).Select(index => items[index])];

    /// <summary>The places of those items.</summary>
    public static IEnumerable<int> Indexes(int count, int most) => count <= most
        ? Enumerable.Range(0, count)
        : Enumerable.Range(0, most).Select(place => (int)((count - 1L) * place / Math.Max(1, most - 1)));
}

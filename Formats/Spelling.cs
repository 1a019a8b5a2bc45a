namespace Vbn.Formats;

internal static class Spelling
{
    /// <summary>Shorter words are the start of too many others to suggest one.</summary>
    private const int ShortestPrefix = 3;

    /// <summary>Two edits cover a swap of neighbouring letters. A long word is allowed one for every four letters.</summary>
    private const int ForgivenEdits = 2, LettersPerEdit = 4;

    /// <summary>A cure for an unknown word: the known one that it is close to, or else all of them.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> known)
    {
        string? meant = known.MinBy(other => EditDistance(word, other));
        if (meant is null || !IsClose(word, meant))
        {
            meant = known.FirstOrDefault(other => word.Length >= ShortestPrefix && other.StartsWith(word, StringComparison.Ordinal));
        }

        return meant is null ? $"Use one of: {string.Join(", ", known)}." : $"Did you mean {meant}?";
    }

    public static bool IsClose(string word, string known) =>
        EditDistance(word, known) <= Math.Max(ForgivenEdits, word.Length / LettersPerEdit);

    /// <summary>Levenshtein's, keeping one row of its table.</summary>
    private static int EditDistance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0];
            row[0]++;
            for (int column = 1; column <= to.Length; column++)
            {
                int byReplacing = diagonal + (letter == to[column - 1] ? 0 : 1);
                int byAddingOrDropping = Math.Min(row[column], row[column - 1]) + 1;
                diagonal = row[column];
                row[column] = Math.Min(byReplacing, byAddingOrDropping);
            }
        }

        return row[^1];
    }
}

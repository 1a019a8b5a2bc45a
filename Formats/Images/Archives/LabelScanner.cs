using System.Text;

namespace Vbn.Formats.Images.Archives;

/// <summary>Reads the <c>KEYWORD = value</c> items of which VICAR and PDS3 labels are both made.</summary>
internal sealed class LabelScanner(string text)
{
    private int position;

    /// <summary>In upper case. Null at the end of the text.</summary>
    public string? NextKeyword()
    {
        SkipSpaceAndComments();
        return position < text.Length ? Word().ToUpperInvariant() : null;
    }

    /// <summary>What follows a keyword. Nested lists are flattened, and a keyword with no = after it has no values.</summary>
    public LabelItem Item(string scope, string keyword)
    {
        List<string> values = [];
        if (!Takes("="))
        {
            return new(scope, keyword, values);
        }

        string? unit = null;
        int depth = 0;
        do
        {
            if (Takes("({"))
            {
                depth++;
            }
            else if (Takes(")}"))
            {
                depth--;
            }
            else if (!Takes(","))
            {
                values.Add(Takes("\"'") ? Quoted(text[position - 1]) : Word());
            }

            if (Takes("<"))
            {
                unit = Until('>').Trim().ToUpperInvariant();
            }
        }
        while (depth > 0);
        return new(scope, keyword, values, unit);
    }

    private bool Takes(string anyOf)
    {
        SkipSpaceAndComments();
        bool isNext = position < text.Length && anyOf.Contains(text[position], StringComparison.Ordinal);
        position += isNext ? 1 : 0;
        return isNext;
    }

    private void SkipSpaceAndComments()
    {
        while (position < text.Length)
        {
            if (IsAtComment())
            {
                SkipComment();
            }
            else if (text[position] <= ' ')
            {
                position++;
            }
            else
            {
                return;
            }
        }
    }

    private bool IsAtComment() => text.AsSpan(position).StartsWith("/*");

    /// <summary>Early labels leave a comment open, to end with its line. Later ones may close it on another line.</summary>
    private void SkipComment()
    {
        ReadOnlySpan<char> rest = text.AsSpan(position + 2);
        int nextOpen = rest.IndexOf("/*");
        int close = (nextOpen < 0 ? rest : rest[..(nextOpen + 2)]).IndexOf("*/");
        if (close >= 0)
        {
            position += close + 4;
            return;
        }

        int lineEnd = rest.IndexOfAny('\r', '\n');
        position += 2 + (lineEnd < 0 ? rest.Length : lineEnd);
    }

    private string Word()
    {
        int start = position;
        while (position < text.Length && text[position] > ' ' && !"=,(){}<".Contains(text[position], StringComparison.Ordinal)
            && !IsAtComment())
        {
            position++;
        }

        return position > start ? text[start..position] : throw Unreadable();
    }

    /// <summary>A doubled quote stands for one.</summary>
    private string Quoted(char quote)
    {
        var value = new StringBuilder(Until(quote));
        while (position < text.Length && text[position] == quote)
        {
            position++;
            value.Append(quote).Append(Until(quote));
        }

        return value.ToString().Trim().ReplaceLineEndings(" ");
    }

    private string Until(char closer)
    {
        int end = text.IndexOf(closer, position);
        string inside = end >= 0 ? text[position..end] : throw Unreadable();
        position = end + 1;
        return inside;
    }

    private InvalidDataException Unreadable() =>
        new($"its label cannot be read at line {text.AsSpan(0, position).Count('\n') + 1}, byte {position + 1}");
}

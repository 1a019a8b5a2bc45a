using System.Globalization;
using System.Text;

namespace Vbn.Formats.Toml;

/// <summary>Nodes to TOML text. Numbers keep every bit.</summary>
internal static class TomlWriter
{
    public static string Document(TomlTable root)
    {
        var text = new StringBuilder();
        Append(text, root, "");
        return text.ToString();
    }

    public static string Value(TomlNode node) => node.Value switch
    {
        bool flag => flag ? "true" : "false",
        long whole => whole.ToString(CultureInfo.InvariantCulture),
        double real => Number(real),
        string text => Quoted(text),
        List<TomlNode> items => $"[{string.Join(", ", items.Select(Value))}]",
        TomlTable table => $"{{ {string.Join(", ", table.Select(entry => $"{Key(entry.Key)} = {Value(entry.Value)}"))} }}",
        _ => throw new NotSupportedException($"TOML cannot hold a {node.Value.GetType()}."),
    };

    private static void Append(StringBuilder text, TomlTable table, string header)
    {
        if (header != "" && (table.Count == 0 || table.Values.Any(node => node.Table is null)))
        {
            text.Append("\n[").Append(header).Append("]\n");
        }

        foreach ((string key, TomlNode node) in table.OrderBy(entry => entry.Value.Table is not null))
        {
            if (node.Table is { } inner)
            {
                Append(text, inner, header == "" ? Key(key) : $"{header}.{Key(key)}");
            }
            else
            {
                text.Append(Key(key)).Append(" = ").Append(Value(node)).Append('\n');
            }
        }
    }

    private static string Number(double real)
    {
        string text = real.ToString("R", CultureInfo.InvariantCulture).ToLowerInvariant()
            .Replace("infinity", "inf", StringComparison.Ordinal);
        return text.TrimStart('-').All(char.IsAsciiDigit) ? text + ".0" : text;
    }

    private static string Key(string key) =>
        key != "" && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-') ? key : Quoted(key);

    private static string Quoted(string text) => $"\"{string.Concat(text.Select(Escaped))}\"";

    private static string Escaped(char letter) => letter switch
    {
        '"' or '\\' => $"\\{letter}",
        _ when char.IsControl(letter) => $"\\u{(int)letter:X4}",
        _ => letter.ToString(),
    };
}

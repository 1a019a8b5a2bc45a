using System.Globalization;
using Vbn.Core;
using Vbn.Formats.Toml;

namespace Vbn.Formats.Calibration;

/// <summary>Finds the fields of a calibration file, however its writer spelled and nested them.</summary>
internal static class CalibrationFields
{
    /// <summary>Far more than any field of a camera holds. It also stops YAML's aliases from multiplying a list.</summary>
    private const int MaxNodes = 1000;

    private const int MaxQuotedLetters = 30;

    /// <param name="keys">In lower case, without separators. An earlier one is preferred.</param>
    public static TomlNode? Field(this TomlNode table, params string[] keys) => keys
        .SelectMany(key => (table.Table ?? []).Where(entry => Plain(entry.Key) == key), (_, entry) => entry.Value)
        .FirstOrDefault(node => node.Value is not ("" or "null" or "~"));

    /// <summary>Lower case, without separators, so that <c>Camera_Matrix</c> is <c>cameraMatrix</c>.</summary>
    public static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>This table and all within it, the outer ones first, each with its key.</summary>
    public static List<(string Key, TomlNode Table)> Tables(this TomlNode root)
    {
        List<(string Key, TomlNode Node)> found = [("", root)];
        HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
        for (int index = 0; index < found.Count; index++)
        {
            (string key, TomlNode node) = found[index];
            if (node.Value is List<TomlNode> items && seen.Add(items))
            {
                found.AddRange(items.Where(item => item.Value is not string).Select((item, place) => ($"{key}[{place}]", item)));
            }
            else if (node.Table is { } table && seen.Add(table))
            {
                found.AddRange(table.Select(entry => (entry.Key, entry.Value)));
            }
        }

        return found.FindAll(entry => entry.Node.Table is not null);
    }

    /// <summary>Of a list, of a list of rows, of a matrix with <c>data</c>, or of text with spaces between its numbers.</summary>
    public static double[] Numbers(this TomlNode field, string name)
    {
        List<double> numbers = [];
        Stack<TomlNode> pending = new([field]);
        for (int visited = 0; pending.TryPop(out TomlNode? node); visited++)
        {
            if (visited + pending.Count > MaxNodes)
            {
                throw new InputException($"{field.Place}: {name} is far too long. Check that this is a camera's calibration.");
            }

            if (node.Value is string text)
            {
                numbers.AddRange(text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(word => Parse(word, node, name)));
            }
            else if (node.Value is List<TomlNode> items)
            {
                Enumerable.Reverse(items).ToList().ForEach(pending.Push);
            }
            else
            {
                pending.Push(node.Field("data") ?? throw new InputException($"{node.Place}: {name} has no data. Give a list of numbers."));
            }
        }

        return [.. numbers];
    }

    public static int Whole(this TomlNode field, string name) => field.Numbers(name) is [var number]
        ? Whole(number, field, name)
        : throw new InputException($"{field.Place}: {name} is not one number. Put it right.");

    public static int Whole(double number, TomlNode field, string name) => number is >= 0 and <= int.MaxValue && double.IsInteger(number)
        ? (int)number
        : throw new InputException($"{field.Place}: {name} is {number}, and not a number of pixels. Put it right.");

    private static double Parse(string word, TomlNode node, string name)
    {
        if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number))
        {
            return number;
        }

        string quoted = string.Concat(word.Take(MaxQuotedLetters).Where(letter => !char.IsControl(letter)));
        throw new InputException($"{node.Place}: '{quoted}' in {name} is not a number. Write plain numbers, with decimal points.");
    }
}

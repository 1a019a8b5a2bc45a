using System.Text.Json;
using Vbn.Core;

namespace Vbn.Formats.Csv;

/// <summary>A line of JSON as a row of a table, so that it meets the same checks as one in a file.</summary>
internal static class JsonRow
{
    /// <summary>Each key is a column. The items of a list are the columns <c>key[0]</c>, <c>key[1]</c> and so on.</summary>
    public static TableRow Parse(string text, string source, long line)
    {
        const string Cure = """Write one object a line, like {"file": "0000.png", "time": "2027-03-12T00:00:00Z"}.""";
        try
        {
            using var json = JsonDocument.Parse(text.TrimStart('\uFEFF'));
            (string Column, string Cell)[] cells = json.RootElement.ValueKind == JsonValueKind.Object
                ? [.. json.RootElement.EnumerateObject().SelectMany(Cells)]
                : throw new InputException($"{source}, line {line}: this is not a JSON object. {Cure}");
            return cells.CountBy(cell => cell.Column).FirstOrDefault(count => count.Value > 1).Key is { } repeated
                ? throw new InputException($"{source}, line {line}: the key {repeated} stands twice. Keep one.")
                : new(source, line, [.. cells.Select(cell => cell.Column)], [.. cells.Select(cell => cell.Cell)]);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException($"{source}, line {line}: this is not JSON. {Cure}", error);
        }
    }

    private static IEnumerable<(string, string)> Cells(JsonProperty property)
    {
        string column = property.Name.Trim().ToLowerInvariant();
        return property.Value.ValueKind == JsonValueKind.Array
            ? property.Value.EnumerateArray().Select((item, index) => ($"{column}[{index}]", Text(item)))
            : [(column, Text(property.Value))];
    }

    private static string Text(JsonElement value) => value.ToString().Trim();
}

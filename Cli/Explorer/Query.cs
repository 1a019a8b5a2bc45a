using System.Collections.Specialized;
using System.Globalization;
using Vbn.Core;

namespace Vbn.Cli.Explorer;

/// <summary>The parameters of a request. One that is empty counts as not given.</summary>
internal sealed class Query(NameValueCollection values)
{
    public string? Text(string name) => values.GetValues(name)?[^1] is { Length: > 0 } text ? text : null;

    public string[] All(string name) => values.GetValues(name) ?? [];

    public int? Count(string name) => Text(name) switch
    {
        null => null,
        string text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) => count,
        string text => throw new InputException($"The address gives {name} as '{text}'. It must be a whole number, from 0."),
    };

    /// <summary>The place of its value in a list of names.</summary>
    public int? OneOf(string name, IReadOnlyList<string> names) => Text(name) is not { } text
        ? null
        : names.Index().Where(one => one.Item == text).Select(one => (int?)one.Index).FirstOrDefault()
            ?? throw new InputException($"This run has no {name} '{text}'. {Formats.Spelling.Suggest(text, [.. names])}");
}

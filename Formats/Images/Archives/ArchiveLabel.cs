using System.Globalization;

namespace Vbn.Formats.Images.Archives;

/// <summary>One item of a label. A list has several values.</summary>
/// <param name="Scope">The PDS3 object or group, or the VICAR property or task, that holds it. Empty at the top.</param>
/// <param name="Unit">What PDS3 writes in angle brackets, in upper case.</param>
internal sealed record LabelItem(string Scope, string Keyword, IReadOnlyList<string> Values, string? Unit = null);

/// <summary>The items of a VICAR or PDS3 label, which share their keywords. Of two with one keyword, the first counts.</summary>
internal sealed record ArchiveLabel(IReadOnlyList<LabelItem> Items)
{
    /// <summary>Labels are a few kilobytes long.</summary>
    public const int MaxBytes = 4_000_000;

    /// <summary>Null also where the label says that the value is unknown.</summary>
    public string? this[string keyword] => Find(keyword)?.Values[0];

    public LabelItem? Find(string keyword) => Items.FirstOrDefault(
        item => item.Keyword == keyword && item.Values is [not ("" or "N/A" or "UNK" or "UNKNOWN" or "NULL"), ..]);

    public ArchiveLabel In(string scope) => new([.. Items.Where(item => item.Scope == scope)]);

    public double? Number(string keyword) =>
        double.TryParse(this[keyword], NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>A size or a count, on which the layout of the file depends.</summary>
    /// <param name="usual">What it is when absent. Without this it is required.</param>
    public int Count(string keyword, int? usual = null)
    {
        if (this[keyword] is null)
        {
            return usual ?? throw new InvalidDataException($"its label has no {keyword}");
        }

        return int.TryParse(this[keyword], NumberStyles.None, CultureInfo.InvariantCulture, out int count)
            ? count
            : throw new InvalidDataException($"{keyword} in its label is not a whole number");
    }
}

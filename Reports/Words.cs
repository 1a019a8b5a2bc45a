using System.Globalization;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Navigation.Checks;
using Vbn.Pipeline.Instruments;

namespace Vbn.Reports;

/// <summary>Numbers and names as people read them, in reports and on the terminal.</summary>
internal static class Words
{
    /// <summary>Stands for a figure that there is not.</summary>
    public const string Blank = "–";

    /// <summary>Three significant digits, and every digit before the point.</summary>
    public static string Number(double? value)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            return Blank;
        }

        int decimals = number == 0 ? 0 : Math.Max(0, 2 - (int)Math.Floor(Math.Log10(Math.Abs(number))));
        return number.ToString(decimals > 7 || Math.Abs(number) >= 1e10 ? "0.00e0" : $"N{decimals}", CultureInfo.InvariantCulture);
    }

    /// <summary>A number that a user gave, with all its digits up to six.</summary>
    public static string Setting(double value) =>
        value.ToString(Math.Abs(value) is 0 or (>= 1e-3 and < 1e10) ? "#,0.######" : "0.#####e0", CultureInfo.InvariantCulture);

    public static string Capitalised(string text) => text == "" ? "" : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>Such as "a, b and c".</summary>
    public static string List(IReadOnlyList<string> items, string conjunction) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} {conjunction} {items[^1]}";

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Percent(double? percent) => percent is { } known && double.IsFinite(known) ? $"{known:0.00}%" : Blank;

    /// <summary>Never rounds a shortfall up to 100%. A share of fewer than a hundred is given as its counts.</summary>
    public static string Percent(long part, long whole) => whole switch
    {
        0 => Blank,
        < 100 => $"{part} of {whole}",
        _ => Percent(part < whole ? Math.Min(99.99, 100.0 * part / whole) : 100.0 * part / whole),
    };

    public static string Title(Body body) => CultureInfo.InvariantCulture.TextInfo.ToTitleCase(body.Name);

    /// <summary>As a user would write it.</summary>
    public static string Name(Body body) => body == Body.Barycentre ? "barycentre" : body.Name;

    public static string WithArticle(Body body)
    {
        if (body == Body.Barycentre)
        {
            return "the solar system's mass";
        }

        return body == Body.Sun || body == Body.Earth || body == Body.Moon ? $"the {Title(body)}" : Title(body);
    }

    public static string Meaning(Verdict verdict) => verdict switch
    {
        Verdict.Good => "Use it.",
        Verdict.Suspect => "The covariance may be too small.",
        _ => "Do not use it.",
    };

    public static string Title(Cause cause) => Capitalised(StoredJson.Name(cause).Replace('_', ' '));

    public static string Title(FailureCause cause) => cause switch
    {
        FailureCause.Unreadable => "Unreadable image",
        FailureCause.TooFewStars => "Too few stars",
        FailureCause.NoMatch => "No star match",
        FailureCause.DetectorFailed => "Detector failed",
        FailureCause.WrongAttitude => "Wrong attitude",
        FailureCause.BeaconMissed => "Beacon missed",
        FailureCause.BeaconRejected => "Beacon rejected",
        _ => "Wrong beacon",
    };

    /// <summary>One word of a POSIX shell command, whatever it holds.</summary>
    public static string ShellWord(string text) =>
        text != "" && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-./=:,+".Contains(letter))
        ? text
        : $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}

using System.CommandLine;
using System.Globalization;
using Vbn.Core;

namespace Vbn.Cli.Commands;

/// <summary>Options whose numbers are read as text, so that a decimal point works in every locale.</summary>
internal static class NumberOption
{
    /// <param name="kind">What the message calls it, such as "a number of seconds".</param>
    /// <returns>Null if the option is not given.</returns>
    public static double? Positive(ParseResult parsed, Option<string?> option, double max, string kind = "a number")
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && value > 0 && value <= max
            ? value
            : throw new InputException($"{option.Name} must be {kind} above 0 and up to {max}, not '{text}'.");
    }
}

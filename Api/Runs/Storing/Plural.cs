using System.Globalization;

namespace Vbn.Api.Runs.Storing;

internal static class Plural
{
    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}

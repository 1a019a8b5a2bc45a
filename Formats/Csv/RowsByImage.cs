using Vbn.Core;

namespace Vbn.Formats.Csv;

/// <summary>A user's table whose rows each name an image in the column <c>file</c>: in full, or by the end of its path.</summary>
internal static class RowsByImage
{
    private const int MaxNamed = 3;

    /// <param name="images">As the command names them.</param>
    /// <param name="warn">Is told of rows for other images.</param>
    /// <returns>By each image that has any, what its rows give.</returns>
    public static Dictionary<string, List<T>> Read<T>(
        string path, string[] columns, IReadOnlyCollection<string> images, Func<TableRow, T> read, Action<string> warn)
    {
        ILookup<string, string> byLastName = images.ToLookup(image => Parts(image)[^1]);
        Dictionary<string, string?> imageOf = [];
        Dictionary<string, List<T>> rows = [];
        foreach (TableRow row in CsvInput.Read(path, ["file", .. columns]))
        {
            string file = row.Required("file");
            if (!imageOf.TryGetValue(file, out string? image))
            {
                image = imageOf[file] = Named(file, byLastName[Parts(file)[^1]], row);
            }

            if (image is not null)
            {
                (rows.GetValueOrDefault(image) ?? (rows[image] = [])).Add(read(row));
            }
        }

        string[] strangers = [.. imageOf.Where(entry => entry.Value is null).Select(entry => entry.Key)];
        if (rows.Count == 0)
        {
            string example = strangers.Length > 0 ? $", such as {strangers[0]}," : "";
            throw new InputException(
                $"{path}: no row{example} names one of the images. In the column file, write names like {images.First()}.");
        }

        if (strangers.Length > 0)
        {
            string more = strangers.Length > MaxNamed ? $" and {strangers.Length - MaxNamed} more" : "";
            warn($"{path}: the rows for {string.Join(", ", strangers.Take(MaxNamed))}{more} are of no image here, and are left out.");
        }

        return rows;
    }

    /// <summary>Our own tables put an apostrophe before a name that a spreadsheet would run.</summary>
    private static string[] Parts(string file) => (file is ['\'', '=' or '+' or '-' or '@', ..] ? file[1..] : file).Split('/', '\\');

    /// <summary>Of the images with the same last name, the one whose folders agree furthest.</summary>
    private static string? Named(string file, IEnumerable<string> alike, TableRow row)
    {
        int Agreement(string image) =>
            image == file
                ? int.MaxValue
                : Parts(image).Reverse().Zip(Parts(file).Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();

        return alike.GroupBy(Agreement).MaxBy(group => group.Key)?.ToArray() switch
        {
            null => null,
            [var only] => only,
            var several => throw new InputException($"{row.Place}: {file} could be {several[0]} or {several[1]}. Give its folder too."),
        };
    }
}

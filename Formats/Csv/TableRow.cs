using System.Globalization;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Tables;
using Vbn.Core.Time;
using Vbn.Formats.Files;

namespace Vbn.Formats.Csv;

/// <summary>One row of a user's table. Column names match in any letter case.</summary>
internal sealed class TableRow(string path, long line, string[] header, string[] cells) : ITableRow
{
    public string Place => $"{path}, line {line}";

    public string Path => path;

    public IReadOnlyList<string> Columns => header;

    public long Line => line;

    /// <summary>Empty where the row or the table lacks the column.</summary>
    public string this[string column]
    {
        get
        {
            string cell = cells.ElementAtOrDefault(Array.IndexOf(header, column)) ?? "";
            return InputFile.EncodingProblem(cell) is { } problem ? throw new InputException($"{Place}: {column} {problem}.") : cell;
        }
    }

    public bool Has(string column) => header.Contains(column);

    /// <summary>Other columns are ignored, so one that was meant for an optional one would be lost unseen.</summary>
    public void RefuseMisspelt(params string[] optional)
    {
        const int StemLetters = 5;
        foreach (string stray in header.Except(optional).Where(name => name.Length >= StemLetters))
        {
            bool IsLike(string known) => known.StartsWith(stray[..StemLetters], StringComparison.Ordinal) || Spelling.IsClose(stray, known);
            string[] meant = [.. optional.Except(header).Where(IsLike)];
            if (meant.Length > 0)
            {
                throw new InputException(
                    $"{path}: the column {stray} is not known, and would be ignored. {Spelling.Suggest(stray, meant)}");
            }
        }
    }

    public string Required(string column) => this[column] is { Length: > 0 } cell
        ? cell
        : throw new InputException($"{Place}: {column} is empty. Fill it in, or remove the row.");

    /// <summary>With a decimal point or a decimal comma. No column here holds numbers large enough for a thousands separator.</summary>
    public double Number(string column)
    {
        string plain = Required(column).Replace(',', '.').Replace('−', '-');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : throw new InputException($"{Place}: {column} is '{this[column]}', which is not a number. Put it right.");
    }

    public double Number(string column, double min, double max)
    {
        double number = Number(column);
        return number >= min && number <= max
            ? number
            : throw new InputException($"{Place}: {column} is {this[column]}. Give a number from {min} to {max}.");
    }

    public Body Beacon(string column, Ephemeris ephemeris)
    {
        string name = Required(column).ToLowerInvariant();
        Body[] known = [.. ephemeris.Beacons, .. Ephemeris.KnownMoons.Append(Body.Pluto).Select(ephemeris.Own)];
        return Array.FindAll(known, body => body.Name == name || $"{body.NaifId}" == name) is [var found, ..]
            ? found
            : throw new InputException(
                $"{Place}: {column} is '{this[column]}', which is not a planet, a major moon or one of [asteroids]. "
                + Spelling.Suggest(name, [.. known.Select(body => body.Name)]));
    }

    /// <param name="usual">The scale where neither the time nor a column states one.</param>
    public Epoch Time(string column, TimeScale usual = TimeScale.Utc)
    {
        string cell = Required(column);
        TimeScale? stated = StatedConventions.ScaleOf(this);
        if (stated is not null && IsoTime.ScaleOf(cell) is { } own && own != stated)
        {
            throw new InputException(
                $"{Place}: {column} is '{cell}', but another column says {$"{stated}".ToUpperInvariant()}. A Z means UTC. Correct one.");
        }

        return InputException.Parse(cell, text => IsoTime.ParseOn(text, stated ?? usual), $"{Place}: {column}");
    }

    public SkyAxes? AnglesAxes()
    {
        StatedConventions.RequireDegrees(this);
        return StatedConventions.AxesOf(this);
    }
}

using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsvHelper;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Stars;
using Vbn.Formats.Files;

namespace Vbn.Formats.Csv;

/// <summary>Reads a user's table of stars, such as an extract of Gaia. It streams, as such a file may be gigabytes long.</summary>
internal sealed class StarFile
{
    public const int MaxRows = 5_000_000;

    /// <summary>Gaia's own bulk files begin with a thousand lines of comment.</summary>
    private const int MaxTitleRows = 2000;
    private const int MaxTitleCharacters = 1 << 20;

    /// <summary>Of Gaia DR3, for a table that has Gaia's magnitude and no <c>ref_epoch</c>. Any other is taken to be of J2000.</summary>
    private const double GaiaEpochYear = 2016;

    /// <summary>Twice that of Barnard's star, and of Proxima. More than this is in the wrong unit.</summary>
    private const double MaxMotionMasPerYear = 21_000, MaxParallaxMas = 1600;
    private const string GaiaMagnitude = "phot_g_mean_mag";

    private static readonly char[] Separators = [',', ';', '\t', '|'];
    private static readonly string[] OptionalColumns = ["pmra", "pmdec", "parallax", "ref_epoch"];
    private static readonly double RadiansPerMas = Angle.FromArcseconds(1e-3).Radians;

    private static readonly Lock Loading = new();

    /// <summary>A run reads its settings several times, and must read their catalogue only once.</summary>
    private static (string Sha256, StarTable Stars)? latest;

    private readonly string path;
    private readonly CsvReader reader;
    private readonly string[] header;
    private readonly int ra, dec, magnitude, pmRa, pmDec, parallax, refEpoch, colour;

    private StarFile(string path, CsvReader reader, string[] header)
    {
        this.path = path;
        this.reader = reader;
        this.header = header;
        new TableRow(path, reader.LineNumber, [.. header.Where(name => !name.Contains('_') || name == "ref_epoch")], [])
            .RefuseMisspelt(OptionalColumns);
        ra = Column("ra");
        dec = Column("dec");
        magnitude = header.Contains("mag") ? Column("mag") : Column(GaiaMagnitude);
        pmRa = Column("pmra");
        pmDec = Column("pmdec");
        parallax = Column("parallax");
        refEpoch = Column("ref_epoch");
        colour = Column("b_v");
        if (pmRa < 0 != pmDec < 0)
        {
            throw new InputException($"{Place}: the header has only one of pmra and pmdec. Give both, or neither.");
        }
    }

    private string Place => $"{path}, line {reader.LineNumber}";

    /// <summary>The bundled stars with those of the file, which must have the checksum that the settings give.</summary>
    public static StarTable Load(StarFileSettings settings)
    {
        lock (Loading)
        {
            if (latest is { } known && known.Sha256 == settings.Sha256)
            {
                return known.Stars;
            }

            string sha256 = Checksum.OfFile(settings.File);
            if (settings.Sha256 is { } expected && !expected.Equals(sha256, StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException(
                    $"{settings.File}: it does not have the checksum of star_id.catalog.sha256. Put back that catalogue, or give --stars.");
            }

            StarTable stars = StarCatalog.Bundled.With(Read(settings.File));
            latest = (sha256, stars);
            return stars;
        }
    }

    /// <summary>In the file's order. A row with no magnitude, as Gaia has a few, is left out.</summary>
    public static List<Star> Read(string path)
    {
        try
        {
            char separator = SeparatorOf(path);
            using TextReader text = OpenText(path);
            using CsvReader reader = CsvReader.Create(text, OptionsFor(separator));
            string[] header = FindHeader(reader) ?? throw NoHeader(path);
            return new StarFile(path, reader, header).ReadRows();
        }
        catch (Exception error) when (error is CsvFormatException or InvalidDataException)
        {
            throw new InputException($"{path}: the table is damaged ({error.Message.TrimEnd('.')}). Save it again as CSV.", error);
        }
    }

    private static InputException NoHeader(string path) =>
        new($"{path}, line 1: no header row was found. Begin the table with ra,dec,mag or ra,dec,{GaiaMagnitude}.");

    private static CsvReaderOptions OptionsFor(char separator) => new()
    {
        Separator = separator,
        HasHeader = false,
        TrimWhitespace = true,
        TrackLineNumbers = true,
        AllowLineBreaksInQuotes = false,
        MaxRecordSize = MaxTitleCharacters,
    };

    /// <summary>Gzipped or not, in UTF-8 or UTF-16.</summary>
    private static StreamReader OpenText(string path)
    {
        FileStream file = InputFile.Open(path);
        (int First, int Second) start = (file.ReadByte(), file.ReadByte());
        file.Position = 0;
        return start switch
        {
            (0x1F, 0x8B) => new(new GZipStream(file, CompressionMode.Decompress)),
            ( > 0, 0) => new(file, Encoding.Unicode),
            (0, > 0) => new(file, Encoding.BigEndianUnicode),
            _ => new(file),
        };
    }

    private static char SeparatorOf(string path)
    {
        using TextReader text = OpenText(path);
        char[] buffer = new char[MaxTitleCharacters];
        string start = new(buffer, 0, text.ReadBlock(buffer));
        foreach (string line in start.Split('\n', '\r'))
        {
            foreach (char separator in Separators)
            {
                if (IsHeader(Names(line.Split(separator))))
                {
                    return separator;
                }
            }
        }

        throw NoHeader(path);
    }

    private static string[]? FindHeader(CsvReader reader)
    {
        for (int row = 0; row < MaxTitleRows && reader.Read(); row++)
        {
            string[] names = Names(reader.Current.ToArray());
            if (IsHeader(names))
            {
                return names;
            }
        }

        return null;
    }

    private static string[] Names(string[] cells) => Array.ConvertAll(cells, cell => cell.Trim().Trim('#', ' ', '"').ToLowerInvariant());

    private static bool IsHeader(string[] names) =>
        names.Contains("ra") && names.Contains("dec") && (names.Contains("mag") || names.Contains(GaiaMagnitude));

    private int Column(string name) => header.Count(other => other == name) > 1
        ? throw new InputException($"{Place}: the column {name} stands twice. Keep one.")
        : Array.IndexOf(header, name);

    private List<Star> ReadRows()
    {
        List<Star> stars = [];
        double usualEpochYear = header.Contains(GaiaMagnitude) ? GaiaEpochYear : 2000;
        for (int rows = 1; reader.Read(); rows++)
        {
            if (rows > MaxRows + MaxTitleRows || stars.Count > MaxRows)
            {
                throw new InputException($"{Place}: there are more than {MaxRows:N0} rows. Extract a smaller region, or brighter stars.");
            }

            if (!IsRemark() && Number(magnitude, -2, StarCatalog.FaintestAddedMagnitude) is { } brightness)
            {
                stars.Add(StarOfRow(brightness, usualEpochYear));
            }
        }

        return stars.Count > 0 ? stars : throw new InputException($"{path}: no stars are listed. Add a row for each, with its magnitude.");
    }

    /// <summary>A blank row, a comment, or the header again, as where files were joined.</summary>
    private bool IsRemark()
    {
        if (reader.GetSpan(0).StartsWith("#"u8) || Ascii.EqualsIgnoreCase(Cell(ra), "ra"u8))
        {
            return true;
        }

        for (int column = header.Length; column < reader.FieldCount; column++)
        {
            // A decimal comma in an unquoted cell would otherwise shift the columns unseen.
            if (!Cell(column).IsEmpty)
            {
                throw new InputException($"{Place}: the row has more cells than the header. Put quotes around a cell with a comma.");
            }
        }

        if (reader.FieldCount <= magnitude && !reader.GetSpan(0).IsEmpty && !reader.GetSpan(0).SequenceEqual("\x1A"u8))
        {
            throw new InputException($"{Place}: the row ends before its {header[magnitude]}. Complete it, or remove it.");
        }

        return false;
    }

    private Star StarOfRow(double brightness, double usualEpochYear)
    {
        Vec3 direction = Sky.Direction(Angle.FromDegrees(Required(ra, -180, 360)), Angle.FromDegrees(Required(dec, -90, 90)));
        double eastMas = Number(pmRa, -MaxMotionMasPerYear, MaxMotionMasPerYear) ?? 0;
        double northMas = Number(pmDec, -MaxMotionMasPerYear, MaxMotionMasPerYear) ?? 0;
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(direction);
        Vec3 motion = RadiansPerMas * (eastMas * east + northMas * north);
        double yearsSince2000 = (Number(refEpoch, 1800, 2200) ?? usualEpochYear) - 2000;

        // A measured parallax may be below zero, and by any amount where it is spurious.
        double parallaxMas = Math.Max(0, Number(parallax, double.MinValue, MaxParallaxMas) ?? 0);
        float colourBv = (float?)Number(colour, double.MinValue, double.MaxValue) ?? Star.SolarBv;
        return new((direction - yearsSince2000 * motion).Normalized(), motion, brightness, 0, RadiansPerMas * parallaxMas, colourBv);
    }

    private ReadOnlySpan<byte> Cell(int column) => column >= 0 && column < reader.FieldCount ? reader.GetSpan(column) : [];

    private double Required(int column, double min, double max) =>
        Number(column, min, max) ?? throw new InputException($"{Place}: {header[column]} is empty. Fill it in, or remove the row.");

    /// <summary>Null where the cell or the column is missing.</summary>
    private double? Number(int column, double min, double max)
    {
        ReadOnlySpan<byte> cell = Cell(column);
        if (cell.IsEmpty)
        {
            return null;
        }

        if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && number >= min && number <= max)
        {
            return number;
        }

        // Anything unusual goes the slow way, which knows decimal commas and words the errors.
        string text = Encoding.UTF8.GetString(cell).Trim();
        if (text.ToLowerInvariant() is "" or "null" or "nan" or "--")
        {
            return null;
        }

        string digits = column == refEpoch ? text.TrimStart('J') : text;
        return new TableRow(path, reader.LineNumber, [header[column]], [digits]).Number(header[column], min, max);
    }
}

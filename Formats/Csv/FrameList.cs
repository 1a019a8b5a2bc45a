using System.Globalization;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;

namespace Vbn.Formats.Csv;

/// <param name="File">As the list spells it.</param>
/// <param name="Path">Where the image is.</param>
/// <param name="Epoch">Mid-exposure.</param>
/// <param name="Line">Where it is listed.</param>
internal sealed record ListedFrame(string File, string Path, Epoch Epoch, string Line, SuppliedAttitude? Attitude)
{
    /// <summary>The instrument that took it, in lower case. Empty where the list does not say.</summary>
    public string Camera { get; init; } = "";

    /// <summary>Null where the list does not say.</summary>
    public double? ExposureMs { get; init; }
}

/// <summary>An image set's <c>frames.csv</c>.</summary>
internal static class FrameList
{
    public const string FileName = "frames.csv";

    /// <summary>The settings that lie beside it.</summary>
    public const string SettingsFileName = "set.toml";

    public const string Header = "file,time";

    public const string CameraColumn = "camera", ExposureColumn = "exposure_ms";

    private const string SigmaColumn = "sigma_arcsec";

    /// <summary>The attitude error that Andreis et al. (2024) allow for.</summary>
    public const double UsualSigmaArcsec = 20;

    private const double MaxSigmaArcsec = 36_000;

    /// <summary>Allows for a quaternion that was written with few decimals.</summary>
    private const double UnitLengthTolerance = 1e-3;
    private static readonly string[] QuaternionColumns = ["qw", "qx", "qy", "qz"];
    private static readonly string[] OtherQuaternionColumns = ["q0", "q1", "q4", "qs", "q_w", "q_x", "quat_w", "quaternion"];

    /// <summary>In time order.</summary>
    public static List<ListedFrame> Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        Dictionary<string, ListedFrame> byPath = [];
        foreach (TableRow row in CsvInput.Read(path, Header.Split(',')))
        {
            ListedFrame frame = FrameOf(row, folder);
            if (!byPath.TryAdd(frame.Path, frame))
            {
                throw new InputException($"{row.Place}: {frame.File} is listed twice, so the filter would count it twice. Remove one row.");
            }
        }

        return byPath.Count > 0
            ? [.. byPath.Values.OrderBy(frame => frame.Epoch).ThenBy(frame => frame.File, StringComparer.Ordinal)]
            : throw new InputException($"{path}: no frames are listed. Add a row for each image.");
    }

    /// <param name="folder">From which its file is found.</param>
    public static ListedFrame FrameOf(TableRow row, string folder)
    {
        row.RefuseMisspelt(SigmaColumn);
        string file = row.Required("file");
        if (file.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"{row.Place}: file holds a NUL character. Save the table as UTF-8 text.");
        }

        // Earlier releases ignored this column, so a cell that is no exposure is still passed over.
        bool hasExposure = double.TryParse(row[ExposureColumn].Replace(',', '.'), CultureInfo.InvariantCulture, out double exposureMs);
        return new(file, Path.GetFullPath(Path.Combine(folder, file.Replace('\\', '/'))), row.Time("time"), row.Place, Attitude(row))
        {
            Camera = row[CameraColumn].ToLowerInvariant(),
            ExposureMs = hasExposure && exposureMs is > 0 and < double.MaxValue ? exposureMs : null,
        };
    }

    /// <summary>The deviation that a row gives for its attitude, or else the usual one.</summary>
    public static double SigmaArcsec(TableRow row)
    {
        double sigmaArcsec = row[SigmaColumn] == "" ? UsualSigmaArcsec : row.Number(SigmaColumn);
        return sigmaArcsec is > 0 and <= MaxSigmaArcsec
            ? sigmaArcsec
            : throw new InputException(
                $"{row.Place}: {SigmaColumn} is {sigmaArcsec}. Give a deviation above 0, of at most {MaxSigmaArcsec}.");
    }

    /// <summary>Numbered columns do not say which is the scalar, and would be ignored.</summary>
    private static void RefuseOtherQuaternions(TableRow row)
    {
        string? stray = OtherQuaternionColumns.FirstOrDefault(row.Has);
        if (stray is not null && !QuaternionColumns.All(row.Has))
        {
            throw new InputException(
                $"{row.Path}: the column {stray} is not known, and would be ignored. Name a quaternion's columns qw, qx, qy and qz.");
        }
    }

    /// <summary>Null where all four cells of the quaternion are empty or absent.</summary>
    public static SuppliedAttitude? Attitude(TableRow row)
    {
        RefuseOtherQuaternions(row);
        if (QuaternionColumns.All(column => row[column] == ""))
        {
            bool isOrphan = row[SigmaColumn] != "" && !QuaternionColumns.Any(row.Has);
            return isOrphan
                ? throw new InputException(
                    $"{row.Place}: {SigmaColumn} is given, but no attitude. Add the columns qw, qx, qy and qz, or remove it.")
                : null;
        }

        double[] parts = Array.ConvertAll(QuaternionColumns, row.Number);
        double length = Math.Sqrt(parts.Sum(part => part * part));
        if (Math.Abs(length - 1) > UnitLengthTolerance)
        {
            throw new InputException($"{row.Place}: the quaternion's length is {length:G4}. Give qw, qx, qy and qz of a unit one.");
        }

        Rotation given = Rotation.FromQuaternion(parts[0], Vec3.From(parts.AsSpan(1)));
        return new(StatedConventions.AxesOf(row) is { } axes ? given * axes.ToIcrf(row.Time("time")).Inverse() : given, SigmaArcsec(row));
    }
}

using Vbn.Core;
using Vbn.Formats.Toml;

namespace Vbn.Formats.Calibration;

/// <summary>
/// A camera from the calibration files of OpenCV, ROS 1 and 2, or Kalibr. It becomes a <c>[camera]</c> table, so that it meets the same
/// checks as one.
/// </summary>
internal sealed class CalibrationFile
{
    private const int PinholeTerms = 5, FisheyeTerms = 4;

    private static readonly string[] MatrixKeys = ["cameramatrix", "intrinsicmatrix", "intrinsics", "intrinsic", "k", "mtx"];

    private static readonly string[] DistortionKeys =
        ["distortioncoefficients", "distortioncoeffs", "distcoeffs", "distcoeff", "distcoefs", "distortion", "dist", "d"];

    private readonly string path;

    /// <summary>The table that has the camera matrix.</summary>
    private readonly TomlNode camera;

    /// <summary>Where the camera's other fields may be: its own table, and then the file's others.</summary>
    private readonly List<TomlNode> tables;

    private CalibrationFile(string path)
    {
        this.path = path;
        List<(string Key, TomlNode Table)> all = DataDocument.Read(path).Tables();
        List<(string Key, TomlNode Table)> cameras = all.FindAll(entry => MatrixIn(entry.Table) is not null);
        if (cameras.Count == 0)
        {
            throw new InputException(
                $"{path}: camera_matrix is missing. Give a calibration from OpenCV, ROS or Kalibr, or a TOML file with [camera].");
        }

        if (cameras is [{ Key: not "" } first, var second, ..])
        {
            throw new InputException(
                $"{second.Table.Place}: the file holds both {first.Key} and {second.Key}. Keep only the camera that took the images.");
        }

        camera = cameras[0].Table;
        tables = [camera, .. all.Where(entry => entry.Key != "roi").Select(entry => entry.Table)];
    }

    public static bool HasExtension(string path) => Path.GetExtension(path).ToLowerInvariant() is ".yml" or ".yaml" or ".xml" or ".json";

    public static TomlNode Read(string path) => new CalibrationFile(path).Table().NestedAt(["camera"]);

    /// <summary>A table under one of the keys is a matrix only if it has data. Otherwise it may be what holds the matrix.</summary>
    private static TomlNode? MatrixIn(TomlNode table) =>
        MatrixKeys.Select(key => table.Field(key)).FirstOrDefault(node => node is { Table: null } || node?.Field("data") is not null);

    private TomlNode? Find(params string[] keys) => tables.Select(table => table.Field(keys)).FirstOrDefault(node => node is not null);

    private TomlNode Table()
    {
        bool? isNamedFisheye = IsNamedFisheye();
        TomlNode matrix = MatrixIn(camera)!;
        (Axis x, Axis y) = Intrinsics(matrix);
        TomlNode distortion = Find(DistortionKeys)
            ?? throw new InputException($"{path}: distortion_coefficients is missing. Add it, with five zeros if the lens has none.");
        double[] terms = Terms(distortion, isNamedFisheye);

        // ROS calibrates the whole sensor, and says apart how its images are cropped and binned.
        TomlNode width = Size("width", index: 0), height = Size("height", index: 1);
        x = AsDelivered(x with { SizePx = (long)width.Value }, "x", "width");
        y = AsDelivered(y with { SizePx = (long)height.Value }, "y", "height");
        var table = new TomlTable
        {
            ["width"] = width with { Value = x.SizePx },
            ["height"] = height with { Value = y.SizePx },
            ["fx"] = new(x.FocalLengthPx, matrix.Place),
            ["fy"] = new(y.FocalLengthPx, matrix.Place),
            ["cx"] = new(x.CentrePx, matrix.Place),
            ["cy"] = new(y.CentrePx, matrix.Place),
            ["distortion"] = new(terms.Select(term => new TomlNode(term, distortion.Place)).ToList(), distortion.Place),
        };
        if (isNamedFisheye == true)
        {
            table["model"] = new("fisheye", distortion.Place);
        }

        return new(table, path);
    }

    /// <summary>Null if the file does not name its model.</summary>
    private bool? IsNamedFisheye()
    {
        static string Name(TomlNode node) => CalibrationFields.Plain(node.Value as string ?? "");
        static InputException Unknown(TomlNode node, string kind) => new(
            $"{node.Place}: the {kind} model is {(node.Value as string)?.ReplaceLineEndings(" ")}. "
            + "Calibrate with OpenCV's pinhole model (plumb_bob, radtan) or its fisheye model (equidistant).");

        TomlNode? projection = Find("cameramodel");
        if (Find("xi") is { } mirror)
        {
            throw Unknown(mirror with { Value = "omnidirectional" }, "camera");
        }

        if (projection is not null && Name(projection) is not ("pinhole" or "fisheye"))
        {
            throw Unknown(projection, "camera");
        }

        if (Find("distortionmodel") is { } model)
        {
            return Name(model) switch
            {
                "plumbbob" or "rationalpolynomial" or "radtan" or "radialtangential" or "brownconrady" or "pinhole" or "none" => false,
                "equidistant" or "equi" or "fisheye" or "kannalabrandt" or "kannalabrandt4" => true,
                _ => throw Unknown(model, "distortion"),
            };
        }

        if (Find("fisheyemodel", "fisheye", "usefisheye") is { Value: string } flag)
        {
            return Name(flag) is not ("0" or "00" or "false" or "no");
        }

        return projection is not null && Name(projection) == "fisheye" ? true : null;
    }

    private static (Axis X, Axis Y) Intrinsics(TomlNode matrix) => matrix.Numbers("camera_matrix") switch
    {
        [var fx, 0, var cx, 0, var fy, var cy, 0, 0, 1] => (new(fx, cx), new(fy, cy)),

        // Kalibr's own order.
        [var fx, var fy, var cx, var cy] => (new(fx, cx), new(fy, cy)),
        [0, 0, 0, 0, 0, 0, 0, 0, 0] => throw new InputException(
            $"{matrix.Place}: the camera matrix is all zeros, as ROS leaves it for a camera with no calibration. Use vbn calibrate."),
        [_, 0, 0, _, _, 0, _, _, 1] => throw new InputException(
            $"{matrix.Place}: the camera matrix is transposed, as in MATLAB. Write [fx, 0, cx, 0, fy, cy, 0, 0, 1], counting from 0."),
        _ => throw new InputException(
            $"{matrix.Place}: the camera matrix is not [fx, 0, cx, 0, fy, cy, 0, 0, 1]. Calibrate without skew, and write decimal points."),
    };

    private static double[] Terms(TomlNode distortion, bool? isNamedFisheye)
    {
        double[] terms = distortion.Numbers("distortion_coefficients");
        if (isNamedFisheye is null && terms.Length == FisheyeTerms)
        {
            throw new InputException(
                $"{distortion.Place}: four distortion terms may be the fisheye model's k1 to k4 or the pinhole model's k1, k2, p1, p2, and "
                + "the file does not say which. Add the key distortion_model, as equidistant for fisheye or plumb_bob for pinhole.");
        }

        int count = isNamedFisheye == true ? FisheyeTerms : PinholeTerms;
        if (terms.Length is > 0 and < FisheyeTerms || terms.Skip(count).Any(term => term != 0))
        {
            throw new InputException(isNamedFisheye == true
                ? $"{distortion.Place}: the distortion is not the fisheye model's k1 to k4 alone. Check the model that the file names."
                : $"{distortion.Place}: the distortion is not k1, k2, p1, p2 and k3 alone. Calibrate with no further terms.");
        }

        return [.. terms.Concat(new double[count]).Take(count)];
    }

    /// <param name="index">Of this side, in a field that lists both.</param>
    private TomlNode Size(string side, int index)
    {
        string name = $"image_{side}";
        TomlNode? single = Find($"image{side}") ?? camera.Field(side);
        if (single is null && Find("imagesize", "resolution", "cameraresolution", "imgsize", "dim") is { } pair)
        {
            single = pair.Field(side);
            if (single is null && pair.Numbers("the image's size") is [_, _] sides)
            {
                return new((long)CalibrationFields.Whole(sides[index], pair, name), pair.Place);
            }
        }

        single ??= Find(side) ?? throw new InputException($"{path}: {name} is missing. Add it.");
        return new((long)single.Whole(name), single.Place);
    }

    /// <summary>In a ROS <c>CameraInfo</c>, 0 means no binning, and a region of no size means the whole sensor.</summary>
    private Axis AsDelivered(Axis sensor, string axis, string side)
    {
        int binning = Math.Max(camera.Field($"binning{axis}")?.Whole($"binning_{axis}") ?? 1, 1);
        TomlNode? region = camera.Field("roi");
        int offsetPx = region?.Field($"{axis}offset")?.Whole($"{axis}_offset") ?? 0;
        int regionPx = region?.Field(side)?.Whole(side) ?? 0;
        double firstCentrePx = offsetPx + (binning - 1) / 2.0;
        return new(sensor.FocalLengthPx / binning, (sensor.CentrePx - firstCentrePx) / binning)
        {
            SizePx = (regionPx > 0 ? regionPx : sensor.SizePx) / binning,
        };
    }

    /// <summary>The camera along x, or along y.</summary>
    private sealed record Axis(double FocalLengthPx, double CentrePx)
    {
        public long SizePx { get; init; }
    }
}

namespace Vbn.Formats.Images.Headers;

/// <summary>What a file's name says of it.</summary>
internal static class ImageNames
{
    public const string CameraRawCure =
        "this is a camera maker's own raw format. Convert it to DNG, or to a linear TIFF with dcraw -4 -T -t 0.";

    private static readonly string[] Images =
        [".png", ".tif", ".tiff", ".jpg", ".jpeg", ".bmp", ".pgm", ".ppm", ".pnm", ".dng", ".fits", ".fit", ".fts", ".fz"];

    private static readonly string[] Archives = [".img", ".vic", ".vicar"];

    /// <summary>Many of these are TIFF files, whose first image is only a preview.</summary>
    private static readonly string[] CameraRaws =
        [".cr2", ".cr3", ".crw", ".nef", ".nrw", ".arw", ".sr2", ".srf", ".orf", ".rw2", ".raf", ".pef", ".srw", ".3fr", ".iiq", ".erf"];

    /// <summary>Such a file is meant as an image, so it fails by name if it cannot be read.</summary>
    public static bool IsOfImage(string path) => IsOfSelfDescribingImage(path) || IsOfArchive(path);

    public static bool IsOfSelfDescribingImage(string path) => Images.Contains(Extension(path));

    public static bool IsOfArchive(string path) => Archives.Contains(Extension(path));

    /// <summary>For the formats of images that cannot be read, what to do. Otherwise null.</summary>
    public static string? CureForUnreadable(string path) => Extension(path) switch
    {
        ".heic" or ".heif" or ".avif" or ".jxl" or ".jp2" or ".xisf" or ".exr" =>
            "images of this format cannot be read. Convert it to TIFF or FITS.",
        ".ser" or ".avi" or ".mp4" or ".mov" => "this is a video. Save each frame as its own file.",
        ".imq" => "this is a compressed PDS3 image. Unpack it with the archive's own software.",
        ".zip" or ".tar" or ".tgz" or ".bz2" or ".xz" or ".z" or ".7z" => "of packed files only gzip can be read. Unpack it.",
        var extension when CameraRaws.Contains(extension) => CameraRawCure,
        _ => null,
    };

    /// <summary>In lower case, and before any .gz.</summary>
    private static string Extension(string path)
    {
        string name = Path.GetFileName(path).ToLowerInvariant();
        return Path.GetExtension(name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name);
    }
}

using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Fits;
using Vbn.Formats.Images.Archives;
using Vbn.Formats.Images.Headers;
using Vbn.Formats.Images.Png;
using Vbn.Formats.Images.Samples;
using Vbn.Formats.Images.Tiff;

namespace Vbn.Formats.Images;

/// <param name="Time">Mid-exposure, if the file tells it.</param>
internal sealed record LoadedImage(Frame Frame, Epoch? Time = null)
{
    public ImageMetadata Metadata { get; init; } = new(Frame.Width, Frame.Height) { Time = new(MidExposure: Time) };
}

/// <summary>
/// Reads an image as grey values, at its full depth. The content tells the format. Each format's reader reports damage as an
/// <see cref="InvalidDataException"/> and what it cannot do as an <see cref="InputException"/>, and the file's name is added here.
/// </summary>
internal static class ImageReader
{
    private const string Kinds = "PNG, TIFF, JPEG, BMP, PGM, PPM, DNG, FITS, VICAR or PDS3";

    /// <exception cref="InputException">The file is missing, damaged or too large.</exception>
    public static LoadedImage Read(string path) =>
        Use(path, image => new LoadedImage(image.ReadFrame(), image.Metadata.Time.MidExposure) { Metadata = image.Metadata });

    /// <summary>The size, time and hints, without decoding the pixels.</summary>
    /// <exception cref="InputException">The file is missing or too large, or its header is damaged.</exception>
    public static ImageMetadata ReadMetadata(string path) => Use(path, image => image.Metadata);

    /// <summary>Whether a file begins as an image does, whatever its name.</summary>
    public static bool HasSignature(string path)
    {
        try
        {
            using var source = new ImageStream(path);
            return FitsImage.HasSignature(source.Start) || VicarImage.HasSignature(source.Start) || Pds3Label.HasSignature(source.Start)
                || TiffDirectory.HasSignature(source.Start) || NetpbmImage.HasSignature(source.Start)
                || EverydayImage.HasSignature(source.Start);
        }
        catch (Exception error) when (error is InputException or InvalidDataException or IOException)
        {
            return false;
        }
    }

    private static T Use<T>(string path, Func<OpenedImage, T> use)
    {
        try
        {
            using var source = new ImageStream(path);
            return use(Open(source, path));
        }
        catch (InputException error) when (!error.Message.StartsWith($"{path}: ", StringComparison.Ordinal))
        {
            throw new InputException($"{path}: {Printable(error.Message)}", error);
        }
        catch (EndOfStreamException error)
        {
            throw new InputException($"{path}: the file is damaged: it ends before its data does. Copy it again.", error);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{path}: the file is damaged: {Printable(error.Message)}. Copy it again.", error);
        }
        catch (IOException error)
        {
            throw new InputException($"{path}: the file cannot be read ({error.Message}). Check the disk that it is on.", error);
        }
    }

    private static OpenedImage Open(ImageStream source, string path)
    {
        if (ImageNames.CureForUnreadable(path) is { } cure)
        {
            throw new InputException(cure);
        }

        // Bare pixels may begin as another format does, so an archive's label is believed before those formats' short signatures.
        byte[] start = source.Start;
        bool isLabelled = !ImageNames.IsOfSelfDescribingImage(path) && Pds3Label.PathBeside(path) is not null;
        return start switch
        {
            [] => throw new InputException("the file is empty. Copy it again."),
            _ when FitsImage.HasSignature(start) => WithLabelTime(FitsImage.Open(source.Content), path),
            _ when VicarImage.HasSignature(start) => WithLabelTime(VicarImage.Open(source.Content), path),
            _ when TiffDirectory.HasSignature(start) => TiffImage.Open(source.Content),
            _ when !isLabelled && NetpbmImage.HasSignature(start) => NetpbmImage.Open(source.Content),
            _ when !isLabelled && GreyPngReader.OpenIfBare(source.Content) is { } png => png,
            _ when !isLabelled && EverydayImage.HasSignature(start) => EverydayImage.Open(source.Content),
            _ when Pds3Label.HasSignature(start) => Pds3Image.Open(source.Content, Pds3Label.Read(source.Content, path)),
            _ => OpenByLabel(path),
        };
    }

    /// <summary>Bare pixels, which only a detached label can explain.</summary>
    private static OpenedImage OpenByLabel(string path)
    {
        if (Pds3Label.PathBeside(path) is not { } labelPath)
        {
            throw new InputException(ImageNames.IsOfArchive(path)
                ? "the file has no VICAR or PDS3 label, and no .LBL file of its name is beside it. Put its PDS3 label there."
                : $"this is not an image that can be read. Give {Kinds}.");
        }

        using FileStream file = InputFile.Open(labelPath);
        try
        {
            var label = Pds3Label.Read(file, labelPath);
            return label.Describes(path)
                ? Pds3Image.Open(file, label)
                : throw new InputException($"^IMAGE in {Path.GetFileName(labelPath)} does not name this file. Give it the name there.");
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{Path.GetFileName(labelPath)} is damaged: {error.Message}. Copy it again.", error);
        }
    }

    /// <summary>Voyager's VICAR files, among others, leave the time to the PDS3 label beside them.</summary>
    private static OpenedImage WithLabelTime(OpenedImage image, string path)
    {
        if (image.Metadata.Time.MidExposure is not null || Pds3Label.PathBeside(path) is not { } labelPath)
        {
            return image;
        }

        HeaderTime time = Pds3Label.TryRead(labelPath) is { } label ? LabelMetadata.TimeOf(label.Items) : HeaderTime.Absent;
        return time == HeaderTime.Absent ? image : image with { Metadata = image.Metadata with { Time = time } };
    }

    /// <summary>Messages quote damaged headers, whose bytes must not reach a terminal.</summary>
    private static string Printable(string message) => string.Concat(message.Select(letter => char.IsControl(letter) ? ' ' : letter));
}

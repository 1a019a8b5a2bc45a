using Vbn.Core.Images;

namespace Vbn.Formats.Images.Headers;

/// <summary>What a file says of its image, apart from the pixels.</summary>
internal sealed record ImageMetadata(int Width, int Height)
{
    public HeaderTime Time { get; init; } = HeaderTime.Absent;

    public ImageHints Hints { get; init; } = ImageHints.None;

    /// <summary>The file says that its pixels lie under a 2 x 2 pattern of colour filters. They are read as they are.</summary>
    public bool IsBayerMosaic { get; init; }

    /// <summary>What the user should know of how the pixels were read. Each is a sentence that does not name the file.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public ImageMetadata WithNote(string note) => this with { Notes = [.. Notes, note] };
}

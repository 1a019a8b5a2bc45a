using Vbn.Core;

namespace Vbn.Formats.Images.Headers;

/// <summary>An image whose header has been read. Its pixels can be decoded for as long as its stream is open.</summary>
internal sealed record OpenedImage(ImageMetadata Metadata, Func<Frame> ReadFrame);

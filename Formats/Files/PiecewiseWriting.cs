namespace Vbn.Formats.Files;

/// <summary>
/// Writes a large file in pieces. Linux keeps one large write in large pages of its file cache, and a virtual machine must often fetch
/// those from its host first. That can take nine times as long as the small pages that pieces get.
/// </summary>
internal static class PiecewiseWriting
{
    private const int PieceBytes = 64 << 10;

    public static void WriteInPieces(this Stream stream, ReadOnlySpan<byte> bytes)
    {
        for (int start = 0; start < bytes.Length; start += PieceBytes)
        {
            stream.Write(bytes.Slice(start, Math.Min(PieceBytes, bytes.Length - start)));
        }
    }
}

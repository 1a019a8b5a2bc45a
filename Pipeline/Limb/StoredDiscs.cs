using System.Buffers.Binary;
using System.IO.Compression;
using Vbn.ImageProcessing;

namespace Vbn.Pipeline;

/// <summary>A frame's <see cref="FrameDiscs"/> in a run folder. Its names are part of the format.</summary>
internal sealed record StoredDiscs(int Width, int Height, IReadOnlyList<StoredDisc> Discs)
{
    public static StoredDiscs? Of(FrameDiscs? frame) =>
        frame is null ? null : new(frame.Width, frame.Height, [.. frame.Discs.Select(StoredDisc.Of)]);

    public FrameDiscs Restore() => new(Width, Height, [.. Discs.Select(disc => disc.Restore())]);
}

/// <param name="Counts">The tiles' pixels as little-endian 16-bit differences from the one before, deflated.</param>
internal sealed record StoredDisc(
    double SkyDn, double NoiseDn, double BrightDn, int SaturationDn, int[] Tiles, byte[] Counts,
    int Left, int Top, int CellPx, int Columns, byte[] Cells)
{
    public static StoredDisc Of(DiscImage disc)
    {
        ushort[] counts = disc.Edge.Counts;
        byte[] differences = new byte[2 * counts.Length];
        for (int pixel = 0; pixel < counts.Length; pixel++)
        {
            int before = pixel == 0 ? 0 : counts[pixel - 1];
            BinaryPrimitives.WriteUInt16LittleEndian(differences.AsSpan(2 * pixel), (ushort)(counts[pixel] - before));
        }

        using var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal))
        {
            deflate.Write(differences);
        }

        Thumbnail picture = disc.Thumbnail;
        return new(
            disc.SkyDn, disc.NoiseDn, disc.BrightDn, disc.SaturationDn, disc.Edge.Places, packed.ToArray(),
            picture.Left, picture.Top, picture.CellPx, picture.Columns, picture.Cells);
    }

    public DiscImage Restore()
    {
        ushort[] counts = new ushort[Tiles.Length * PixelTiles.SidePx * PixelTiles.SidePx];
        byte[] differences = new byte[2 * counts.Length];
        using var inflate = new DeflateStream(new MemoryStream(Counts), CompressionMode.Decompress);
        inflate.ReadExactly(differences);
        for (int pixel = 0; pixel < counts.Length; pixel++)
        {
            int before = pixel == 0 ? 0 : counts[pixel - 1];
            counts[pixel] = (ushort)(before + BinaryPrimitives.ReadUInt16LittleEndian(differences.AsSpan(2 * pixel)));
        }

        return new(SkyDn, NoiseDn, BrightDn, SaturationDn, new(Tiles, counts), new(Left, Top, CellPx, Columns, Cells));
    }
}

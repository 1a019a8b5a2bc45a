using System.Buffers.Binary;
using System.IO.Compression;
using Vbn.Formats.Stored;
using Vbn.ImageProcessing.Limb;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;

namespace Vbn.Api.Runs.Storing;

/// <summary>A frame's bright regions to their stored form, and back. A new field is added as in <see cref="SampleMapping"/>.</summary>
internal static class DiscMapping
{
    public static StoredDiscs? Store(FrameDiscs? frame) => frame is null
        ? null
        : new(frame.Width, frame.Height, [.. frame.Discs.Select(Store)], frame.AttitudeAgeS, frame.IsLeftToShortFrame)
        {
            Picture = frame.Picture is { } picture
                ? new(picture.Width, picture.Height, picture.SaturationDn, Packed(picture.Counts, CompressionLevel.Fastest))
                : null,
        };

    public static FrameDiscs? Restore(StoredDiscs? stored) => stored is null
        ? null
        : new(stored.Width, stored.Height, [.. stored.Discs.Select(Restore)])
        {
            AttitudeAgeS = stored.AttitudeAgeS,
            IsLeftToShortFrame = stored.IsLeftToShortFrame,
            Picture = stored.Picture is { } picture
                ? new(picture.Width, picture.Height, Unpacked(picture.Counts), picture.SaturationDn)
                : null,
        };

    public static StoredLimb? Store(LimbSighting? limb) => limb is null ? null : new(
        limb.RadiusPx, limb.RangeKm, limb.SigmaRangeKm, limb.RmsPx, limb.BlurPx, limb.PhaseDeg,
        [.. limb.Points.Select(point => new StoredLimbPoint(point.Position, point.Outward, point.ResidualPx, point.IsUsed))],
        [.. limb.Outline], limb.IsOfShape ? true : null);

    public static LimbSighting? Restore(StoredLimb? stored) => stored is null ? null : new(
        stored.RadiusPx, stored.RangeKm, stored.SigmaRangeKm, stored.RmsPx, stored.BlurPx, stored.PhaseDeg,
        [.. stored.Points.Select(point => new LimbResidual(point.Position, point.Outward, point.ResidualPx, point.IsUsed))],
        stored.Outline)
    {
        IsOfShape = stored.IsOfShape == true,
    };

    public static StoredTracks? Store(FeatureTracks? tracks) => tracks is null ? null : new(
        [.. tracks.Features.Select(one => new StoredFeature(one.From, one.To, one.IsUsed))], tracks.GapS, tracks.RmsPx, tracks.IsRejected);

    public static FeatureTracks? Restore(StoredTracks? stored) => stored is null ? null : new(
        [.. stored.Features.Select(one => new FeatureTrack(one.From, one.To, one.IsUsed))], stored.GapS, stored.RmsPx)
    {
        IsRejected = stored.IsRejected,
    };

    private static StoredDisc Store(DiscImage disc)
    {
        (int left, int top, int cellPx, int columns, byte[] cells) = disc.Thumbnail;
        return new(
            disc.SkyDn, disc.NoiseDn, disc.BrightDn, disc.SaturationDn, disc.Edge.Places, Packed(disc.Edge.Counts),
            new(left, top, cellPx, columns, cells));
    }

    private static DiscImage Restore(StoredDisc stored)
    {
        (int left, int top, int cellPx, int columns, byte[] cells) = stored.Thumbnail;
        return new(
            stored.SkyDn, stored.NoiseDn, stored.BrightDn, stored.SaturationDn, new(stored.Tiles, Unpacked(stored.Counts)),
            new(left, top, cellPx, columns, cells));
    }

    private static byte[] Packed(ushort[] counts, CompressionLevel level = CompressionLevel.Optimal)
    {
        byte[] differences = new byte[2 * counts.Length];
        for (int pixel = 0; pixel < counts.Length; pixel++)
        {
            int before = pixel == 0 ? 0 : counts[pixel - 1];
            BinaryPrimitives.WriteUInt16LittleEndian(differences.AsSpan(2 * pixel), (ushort)(counts[pixel] - before));
        }

        using var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, level))
        {
            deflate.Write(differences);
        }

        return packed.ToArray();
    }

    private static ushort[] Unpacked(byte[] packed)
    {
        using var inflate = new DeflateStream(new MemoryStream(packed), CompressionMode.Decompress);
        using var unpacked = new MemoryStream();
        inflate.CopyTo(unpacked);
        byte[] differences = unpacked.ToArray();
        ushort[] counts = new ushort[differences.Length / 2];
        for (int pixel = 0; pixel < counts.Length; pixel++)
        {
            int before = pixel == 0 ? 0 : counts[pixel - 1];
            counts[pixel] = (ushort)(before + BinaryPrimitives.ReadUInt16LittleEndian(differences.AsSpan(2 * pixel)));
        }

        return counts;
    }
}

using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using Vbn.Core;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Techniques;

namespace Vbn.Simulation.Statistics;

/// <summary>
/// What a run keeps of every frame, to know it again. Run folders hold these, so what goes into them must not change. They are made of
/// CRC-32C, which costs next to nothing beside rendering.
/// </summary>
/// <param name="Outcome">Of where the camera was found to point, and where each beacon was sought and found.</param>
internal readonly record struct FrameChecksum(uint Pixels, uint Outcome)
{
    private const int Bytes = 2 * sizeof(uint);
    private const uint FnvPrime = 16_777_619;

    /// <summary>Coarse enough that another processor's last digits seldom show, and far finer than a measurement.</summary>
    private const double StepPx = 1e-3, StepRad = 1e-7;

    public static FrameChecksum Of(Frame frame, FrameResult step) => new(OfPixels(frame.Pixels), OfOutcome(step));

    /// <summary>The same frame's, as another case saw it.</summary>
    public FrameChecksum With(FrameResult step) => this with { Outcome = OfOutcome(step) };

    /// <summary>In base 64. Null for none.</summary>
    public static string? Pack(IReadOnlyList<FrameChecksum> frames)
    {
        byte[] bytes = new byte[frames.Count * Bytes];
        foreach ((int index, FrameChecksum frame) in frames.Index())
        {
            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(index * Bytes), frame.Pixels);
            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(index * Bytes + sizeof(uint)), frame.Outcome);
        }

        return frames.Count == 0 ? null : Convert.ToBase64String(bytes);
    }

    public static FrameChecksum[] Unpack(string packed) =>
    [
        .. Convert.FromBase64String(packed).Chunk(Bytes).Select(bytes => new FrameChecksum(
            BinaryPrimitives.ReadUInt32LittleEndian(bytes), BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(sizeof(uint))))),
    ];

    /// <summary>The four quarters are summed side by side, as each step of one sum must wait for the last.</summary>
    private static uint OfPixels(ReadOnlySpan<ushort> pixels)
    {
        ReadOnlySpan<ulong> words = MemoryMarshal.Cast<ushort, ulong>(pixels);
        int quarter = words.Length / 4;
        uint first = 0, second = 0, third = 0, fourth = 0;
        for (int index = 0; index < quarter; index++)
        {
            first = BitOperations.Crc32C(first, words[index]);
            second = BitOperations.Crc32C(second, words[quarter + index]);
            third = BitOperations.Crc32C(third, words[2 * quarter + index]);
            fourth = BitOperations.Crc32C(fourth, words[3 * quarter + index]);
        }

        // A CRC is linear, so a CRC of these could let a change in one quarter cancel a change in the next.
        uint sum = uint.MaxValue;
        foreach (uint part in (ReadOnlySpan<uint>)[first, second, third, fourth])
        {
            sum = (sum ^ part) * FnvPrime;
        }

        foreach (ushort pixel in pixels[(4 * quarter * sizeof(ulong) / sizeof(ushort))..])
        {
            sum = BitOperations.Crc32C(sum, pixel);
        }

        return sum;
    }

    private static uint OfOutcome(FrameResult step)
    {
        uint sum = uint.MaxValue;
        void Add(double value, double unit) => sum = BitOperations.Crc32C(sum, (ulong)(long)Math.Round(value / unit));
        if (step.Attitude?.Rotation.Boresight is { } boresight)
        {
            Add(boresight.X, StepRad);
            Add(boresight.Y, StepRad);
            Add(boresight.Z, StepRad);
        }

        foreach (Sighting sighting in step.Sightings)
        {
            Add(sighting.Body.NaifId, 1);
            Add(sighting.Status == BeaconStatus.Ok ? 1 : 0, 1);
            Add(sighting.Search.Ellipse.Centre.X, StepPx);
            Add(sighting.Search.Ellipse.Centre.Y, StepPx);
            Add(sighting.Measured?.X ?? -1, StepPx);
            Add(sighting.Measured?.Y ?? -1, StepPx);
        }

        return sum;
    }
}

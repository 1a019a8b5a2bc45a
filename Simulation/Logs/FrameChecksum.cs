using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using Vbn.Core;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Techniques;

namespace Vbn.Simulation.Logs;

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
    public const double StepPx = 1e-3, StepRad = 1e-7;

    public static FrameChecksum Of(Frame frame, FrameResult step) => new(OfPixels(frame.Pixels), OfOutcome(step));

    /// <summary>Of a frame that was drawn again, with the outcome that its log has.</summary>
    public static FrameChecksum Of(Frame frame, LoggedFrame logged)
    {
        bool IsUsed(Body body) => !logged.Row.Faults.Any(
            fault => fault.Body == body && fault.Cause is FailureCause.BeaconMissed or FailureCause.BeaconRejected);
        IEnumerable<(Body, bool, Pixel, Pixel?)> sought =
            from body in logged.Row.Bodies
            where body.Ellipse is not null
            select (body.Body, IsUsed(body.Body), body.Ellipse.GetValueOrDefault().Centre, body.Measured);
        return new(OfPixels(frame.Pixels), OfOutcome(logged.Attitude?.Boresight, sought));
    }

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

    private static uint OfOutcome(FrameResult step) => OfOutcome(
        step.Attitude?.Rotation.Boresight,
        step.Sightings.Select(one => (one.Body, one.Status == BeaconStatus.Ok, one.Search.Ellipse.Centre, one.Measured)));

    private static uint OfOutcome(Vec3? found, IEnumerable<(Body Body, bool IsUsed, Pixel Predicted, Pixel? Measured)> sought)
    {
        uint sum = uint.MaxValue;
        void Add(double value, double unit) => sum = BitOperations.Crc32C(sum, (ulong)(long)Math.Round(value / unit));
        if (found is { } boresight)
        {
            Add(boresight.X, StepRad);
            Add(boresight.Y, StepRad);
            Add(boresight.Z, StepRad);
        }

        foreach ((Body body, bool isUsed, Pixel predicted, Pixel? measured) in sought)
        {
            Add(body.NaifId, 1);
            Add(isUsed ? 1 : 0, 1);
            Add(predicted.X, StepPx);
            Add(predicted.Y, StepPx);
            Add(measured?.X ?? -1, StepPx);
            Add(measured?.Y ?? -1, StepPx);
        }

        return sum;
    }
}

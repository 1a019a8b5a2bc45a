using System.Buffers;

namespace Vbn.Formats.Files;

/// <summary>A large buffer from the shared pool, for the length of a <c>using</c>. It starts with anything in it.</summary>
internal readonly ref struct RentedBytes(int length)
{
    /// <summary>It may be longer than was asked for.</summary>
    public byte[] Array { get; } = ArrayPool<byte>.Shared.Rent(length);

    public Span<byte> Span => Array.AsSpan(0, length);

    public void Dispose() => ArrayPool<byte>.Shared.Return(Array);
}

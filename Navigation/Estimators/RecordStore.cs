using System.Runtime.InteropServices;

namespace Vbn.Navigation.Estimators;

/// <summary>Opens an empty stream that can seek, for so many bytes of working data. A long arc then needs no memory.</summary>
internal delegate Stream ScratchSpace(long bytes);

/// <summary>Numbered records of equal length in a scratch stream.</summary>
internal sealed class RecordStore(ScratchSpace scratch, int count, int doublesEach) : IDisposable
{
    private readonly Stream stream = scratch(sizeof(double) * (long)count * doublesEach);

    public static Stream InMemory(long bytes) => new MemoryStream(checked((int)bytes));

    /// <summary>What <see cref="Write"/> stores and <see cref="Read"/> fills.</summary>
    public double[] Buffer { get; } = new double[doublesEach];

    public void Write(int index)
    {
        stream.Position = sizeof(double) * (long)index * doublesEach;
        stream.Write(MemoryMarshal.AsBytes(Buffer.AsSpan()));
    }

    public void Read(int index)
    {
        stream.Position = sizeof(double) * (long)index * doublesEach;
        stream.ReadExactly(MemoryMarshal.AsBytes(Buffer.AsSpan()));
    }

    public void Dispose() => stream.Dispose();
}

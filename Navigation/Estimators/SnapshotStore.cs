using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>A snapshot for each node of an arc. Only the lower half of each covariance is stored.</summary>
internal sealed class SnapshotStore(ScratchSpace scratch, int count, StateLayout layout) : IDisposable
{
    private readonly RecordStore records = new(scratch, count, 1 + layout.Size + layout.Size * (layout.Size + 1) / 2);

    public StateSnapshot this[int node]
    {
        get
        {
            StateValues values = ValuesAt(node);
            int size = layout.Size;
            Matrix<double> covariance = Dense.Zeros(size, size);
            double[] elements = covariance.Values();
            int next = 1 + size;
            for (int column = 0; column < size; column++)
            {
                for (int row = column; row < size; row++)
                {
                    elements[column * size + row] = elements[row * size + column] = records.Buffer[next++];
                }
            }

            return new(Epoch.FromTdbSeconds(records.Buffer[0]), values, covariance);
        }

        set
        {
            records.Buffer[0] = value.Epoch.TdbSeconds;
            value.Values.All.CopyTo(records.Buffer, 1);
            int next = 1 + layout.Size;
            for (int column = 0; column < layout.Size; column++)
            {
                value.Covariance.ColumnSpan(column)[column..].CopyTo(records.Buffer.AsSpan(next));
                next += layout.Size - column;
            }

            records.Write(node);
        }
    }

    public StateValues ValuesAt(int node)
    {
        records.Read(node);
        return new(layout, records.Buffer[1..(1 + layout.Size)]);
    }

    public void Dispose() => records.Dispose();
}

using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Estimators;

/// <summary>A snapshot for each node of an arc. Only the lower half of each covariance is stored.</summary>
internal sealed class SnapshotStore(ScratchSpace scratch, int count, StateLayout layout) : IDisposable
{
    /// <summary>Where each part of a record begins. The covariance follows the values.</summary>
    private const int WholeSeconds = 0, Nanoseconds = 1, Centre = 2, CentreFromSun = 3, Values = 9;

    private readonly RecordStore records = new(scratch, count, Values + layout.Size + layout.Size * (layout.Size + 1) / 2);

    /// <summary>A record holds its centre's place in this list, since a number alone would lose a user's body.</summary>
    private readonly List<Body> centres = [];

    public StateSnapshot this[int node]
    {
        get
        {
            StateValues values = ValuesAt(node);
            int size = layout.Size;
            Matrix<double> covariance = Dense.Zeros(size, size);
            double[] elements = covariance.Values();
            int next = Values + size;
            for (int column = 0; column < size; column++)
            {
                for (int row = column; row < size; row++)
                {
                    elements[column * size + row] = elements[row * size + column] = records.Buffer[next++];
                }
            }

            double furtherS = records.Buffer[Nanoseconds] / Epoch.NanosecondsPerSecond;
            return new(Epoch.FromCount(TimeScale.Tdb, records.Buffer[WholeSeconds], furtherS), values, covariance);
        }

        set
        {
            if (!centres.Contains(value.Values.Centre))
            {
                centres.Add(value.Values.Centre);
            }

            (records.Buffer[WholeSeconds], records.Buffer[Nanoseconds]) = value.Epoch.CountIn(TimeScale.Tdb);
            records.Buffer[Centre] = centres.IndexOf(value.Values.Centre);
            value.Values.CentreFromSun.CopyTo(records.Buffer.AsSpan(CentreFromSun));
            value.Values.All.CopyTo(records.Buffer, Values);
            int next = Values + layout.Size;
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
        return new(layout, records.Buffer[Values..(Values + layout.Size)])
        {
            Centre = centres[(int)records.Buffer[Centre]],
            CentreFromSun = StateVector.From(records.Buffer.AsSpan(CentreFromSun)),
        };
    }

    public void Dispose() => records.Dispose();
}

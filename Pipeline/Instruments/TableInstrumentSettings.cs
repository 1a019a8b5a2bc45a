using Vbn.Core;
using Vbn.Core.Tables;
using Vbn.Core.Time;

namespace Vbn.Pipeline.Instruments;

/// <summary>A reading of one body that is a row of a table.</summary>
internal abstract record TableReading(Epoch Epoch, Body Body) : Reading(Epoch)
{
    /// <summary>In the user's table.</summary>
    public long Line { get; init; }
}

/// <summary>
/// An instrument whose readings are the rows of <c>NAME.csv</c> in a set. Each row has a time and a body, and then the instrument's own
/// columns. The results have the same rows, with their residuals.
/// </summary>
internal abstract record TableInstrumentSettings : InstrumentSettings
{
    /// <summary>What users call one row.</summary>
    public virtual string Noun => "measurement";

    /// <summary>False for the stored settings of a program's own instrument, which only that program can fly.</summary>
    public virtual bool HasModel => true;

    public abstract IReadOnlyList<string> Columns { get; }

    /// <summary>A simulated set leaves these out.</summary>
    public virtual IReadOnlyList<string> OptionalColumns => [];

    /// <summary>Of times that state none.</summary>
    public virtual TimeScale UsualScale => TimeScale.Utc;

    public abstract TableReading Read(Epoch time, Body body, ITableRow row);

    /// <summary>For the columns, and then for the optional ones.</summary>
    public abstract double[] Cells(TableReading reading);
}

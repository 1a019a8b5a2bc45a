using Vbn.Core;
using Vbn.Core.Settings;
using Vbn.Core.Tables;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Settings;
using Vbn.Simulation.Sensors;

namespace Vbn.Api.Parts;

internal sealed record OwnReading(Epoch Epoch, Body Body, IReadOnlyList<double> Values) : TableReading(Epoch, Body);

/// <summary>An instrument that a program brought. Its columns are stored with a run, and its model is not.</summary>
internal sealed record OwnInstrumentSettings : TableInstrumentSettings
{
    public NameList Names { get; init; } = new();

    public NumberList Sigmas { get; init; } = new();

    public NumberList BiasSigmas { get; init; } = new();

    public override IReadOnlyList<string> Columns => Names.Names;

    public override bool HasModel => Model is not null;

    internal IInstrumentModel? Model { get; init; }

    /// <exception cref="ArgumentException">Its name or its columns will not do.</exception>
    public static FlightSettings AddedTo(FlightSettings settings, IInstrumentModel model)
    {
        IReadOnlyList<InstrumentColumn> columns = model.Columns;
        static bool IsSound(InstrumentColumn one) =>
            one is { Name.Length: > 0, Sigma: > 0, BiasSigma: >= 0 } and { Name: not ("time" or "body") }
            && double.IsFinite(one.Sigma + one.BiasSigma)
            && one.Name.All(letter => letter is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_');
        if (columns.Count == 0 || !columns.All(IsSound) || columns.DistinctBy(one => one.Name).Count() < columns.Count)
        {
            throw new ArgumentException(
                $"{model.Name}: give one column or more, each with a name of its own in small letters, digits and _, and a sigma above 0.");
        }

        var table = new OwnInstrumentSettings
        {
            Names = new([.. columns.Select(one => one.Name)]),
            Sigmas = new([.. columns.Select(one => one.Sigma)]),
            BiasSigmas = new([.. columns.Select(one => one.BiasSigma)]),
            Model = model,
        };
        FlightSettings extended = settings with { Instruments = settings.Instruments.With(model.Name, table) };
        string? problem = settings.Instruments.Find(model.Name) is null ? extended.Problems().FirstOrDefault().Message : "is given twice";
        return problem is null ? extended : throw new ArgumentException($"The instrument {model.Name} {problem}.");
    }

    public static InputException NoModel() =>
        new("an instrument of the kind \"own\" has its model in a C# program. Fly it from that program, through OwnParts.");

    public override IInstrument Build(string name, FlightContext flight) => new OwnInstrument(name, this, flight);

    public override TableReading Read(Epoch time, Body body, ITableRow row) =>
        new OwnReading(time, body, [.. Columns.Select(column => row.Number(column, double.MinValue, double.MaxValue))]);

    public override double[] Cells(TableReading reading) => [.. ((OwnReading)reading).Values];

    /// <summary>A copy of values that a program's own code gave, if they are a reading of this instrument.</summary>
    public double[] Checked(IReadOnlyList<double> values, string source) => values.Count == Columns.Count && values.All(double.IsFinite)
        ? [.. values]
        : throw new InputException(
            $"{source} gave [{string.Join(", ", values)}]. Give a finite number for each of {string.Join(", ", Columns)}.");
}

/// <summary>The true twin of such an instrument.</summary>
internal sealed record OwnSensorSettings : TableSensorSettings
{
    internal ISensorModel? Model { get; init; }

    public override ITableSensor Build(InstrumentSettings described, SensorContext context) =>
        new Sensor(Model ?? throw OwnInstrumentSettings.NoModel(), (OwnInstrumentSettings)described, context);

    private sealed class Sensor(ISensorModel model, OwnInstrumentSettings described, SensorContext context) : ITableSensor
    {
        public TableReading? Read(Moment moment)
        {
            Body body = model.Target ?? moment.Target;
            StateVector relative = context.World.Heliocentric(body, moment.Epoch) - moment.FromSun;
            return model.Measure(new(moment.Epoch, body, relative, context.World.Listed(body).RadiusKm), context.Noise.Next) is { } values
                ? new OwnReading(moment.Stamp, body, described.Checked(values, model.GetType().Name))
                : null;
        }
    }
}

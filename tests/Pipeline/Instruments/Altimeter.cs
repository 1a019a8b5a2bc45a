using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Ephemerides;
using Vbn.Core.Settings;
using Vbn.Core.Tables;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Instruments;
using Vbn.Simulation.Sensors;
using Vbn.Tests;

// A whole instrument that the source knows nothing of. docs/architecture.md teaches from it.
[assembly: InstrumentKind("altimeter", typeof(AltimeterSettings), typeof(AltimeterSensorSettings))]

namespace Vbn.Tests;

internal sealed record HeightReading(Epoch Epoch, Body Body, double HeightKm) : TableReading(Epoch, Body);

/// <summary>What the flight side is told, and how its table is read.</summary>
internal sealed record AltimeterSettings : TableInstrumentSettings
{
    [Within(0.001, 1e4)]
    public double SigmaM { get; init; } = 10;

    [Within(0, 1e4)]
    public double BiasSigmaM { get; init; } = 300;

    public override string Noun => "height";

    public override IReadOnlyList<string> Columns => ["height_km"];

    public override IInstrument Build(string name, FlightContext flight) => new Altimeter(name, this, flight);

    public override TableReading Read(Epoch time, Body body, ITableRow row) =>
        new HeightReading(time, body, row.Number("height_km", 0, 1e6));

    public override double[] Cells(TableReading reading) => [((HeightReading)reading).HeightKm];
}

internal sealed class Altimeter(string name, AltimeterSettings settings, FlightContext flight) : IInstrument
{
    public string Name => name;

    public IReadOnlyList<IModifier> Modifiers { get; } =
        [.. flight.CommonModifiers, new HeightBias($"{name}.bias", settings.BiasSigmaM / 1000)];

    public ResidualAxes Axes { get; } = new("km", "up");

    public string NoiseKey => $"instruments.{name}.sigma_m";

    public FrontEndResult Measure(Reading reading, StateSnapshot prediction) =>
        FrontEndResult.Of(new HeightObservation((HeightReading)reading, settings.SigmaM / 1000) { Modifiers = Modifiers });
}

/// <summary>The distance from the body's centre, less its mean radius.</summary>
internal sealed record HeightObservation(HeightReading Reading, double SigmaKm) : Observation(Reading.Epoch, Reading.Body)
{
    protected override Measurement Predicted(Epoch epoch, in StateVector observer, StateValues state, Ephemeris ephemeris)
    {
        (Vec3 sightKm, Vec3 relativeKmS) = ephemeris.Barycentric(Body, epoch) - observer;
        double predictedKm = sightKm.Length - Body.RadiusKm;
        var measurement = new Measurement(state, [Reading.HeightKm - predictedKm], Matrix<double>.Build.Dense(1, 1, SigmaKm * SigmaKm));
        measurement.AddSightPartials(relativeKmS, sightKm.Normalized());
        return measurement;
    }
}

/// <summary>A parameter of the instrument's own.</summary>
internal sealed class HeightBias(string block, double sigmaKm) : IModifier
{
    public IEnumerable<StateBlock> Blocks(ParameterSettings priors) =>
        [priors.WithRole(new(block, sigmaKm) { Readouts = [new(block, "m", Scale: 1000)] })];

    public void Apply(Observation observation, Measurement measurement) => measurement.AddLinearTerm(block, 0, 1);
}

/// <summary>What the altimeter really is.</summary>
internal sealed record AltimeterSensorSettings : TableSensorSettings
{
    public required string Body { get; init; }

    public double BiasM { get; init; }

    public override SensorSettings AsDescribed() => this with { BiasM = 0 };

    public override ITableSensor Build(InstrumentSettings described, SensorContext context) =>
        new AltimeterSensor(context.World.BodyNamed(Body), BiasM, ((AltimeterSettings)described).SigmaM, context);
}

internal sealed class AltimeterSensor(Body below, double biasM, double sigmaM, SensorContext context) : ITableSensor
{
    public TableReading? Read(Moment moment)
    {
        double distanceKm = (moment.FromSun - context.World.Heliocentric(below, moment.Epoch)).PositionKm.Length;
        double errorM = biasM + sigmaM * context.Noise.Next();
        return new HeightReading(moment.Stamp, below, distanceKm - context.World.Own(below).RadiusKm + errorM / 1000);
    }
}

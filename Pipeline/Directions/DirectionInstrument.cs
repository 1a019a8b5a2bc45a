using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Pipeline.Instruments;

namespace Vbn.Pipeline.Directions;

internal sealed record DirectionReading(Epoch Epoch, Body Body, Vec3 Direction, Angle Sigma) : TableReading(Epoch, Body)
{
    /// <summary>Null for that of its instrument. A trial of another convention sets it.</summary>
    public DirectionSettings? Sensor { get; init; }

    public DirectionSighting Sighting => new(Epoch, Body, Direction, Sigma);

    /// <summary>Angles that were rounded about as coarsely as their noise repeat by chance.</summary>
    public override object? Fingerprint => IsRounded(Sky.RightAscension(Direction)) && IsRounded(Sky.Declination(Direction))
        ? null
        : (Body.NaifId, Direction);

    /// <summary>To a decimal of a degree that is at least a third of the noise, at which one pair in a hundred agrees.</summary>
    private bool IsRounded(Angle angle)
    {
        const double SlackSteps = 1e-6;
        double steps = angle.Degrees / Math.Pow(10, Math.Ceiling(Math.Log10(Sigma.Degrees / 3)));
        return Math.Abs(steps - Math.Round(steps)) < SlackSteps;
    }
}

/// <summary>A sensor that gives the direction of a named beacon.</summary>
internal sealed class DirectionInstrument(string name, DirectionSettings sensor, FlightContext flight) : IInstrument
{
    /// <summary>Of the one that <c>[directions]</c> describes.</summary>
    public const string UsualName = "directions";

    /// <summary>Rejected directions agree with one another within this many deviations.</summary>
    private const double AgreementSigmas = 10;

    /// <summary>A direction that is this much finer than its body's radius must be to the body's centre, and not to its light.</summary>
    private const double ResolvedSigmas = 30;

    public string Name => name;

    public IReadOnlyList<IModifier> Modifiers { get; } = flight.CommonModifiers;

    public ResidualAxes Axes { get; } = new("arcsec", "east", "north");

    public string NoiseKey => KeyOf("sigma_arcsec");

    public IEnumerable<InputFault> Faults(IReadOnlyList<Observation> sightings, IntegritySettings settings)
    {
        var faults = new BearingFaults(name, settings);
        IEnumerable<double> sigmasRad = sightings.Cast<DirectionObservation>().Select(one => one.Seen.Sigma.Radians);
        double usualRad = sigmasRad.Order().ElementAt(sightings.Count / 2);
        return
        [
            faults.Aberration(KeyOf("aberration")), faults.LightTime(sensor.LightTime, KeyOf("light_time")),
            .. faults.Axes(sightings[0].Epoch, "directions"), .. faults.Biases(sightings), faults.TurnedSky(Angle.FromRadians(usualRad)),
        ];
    }

    public IEnumerable<Rereading> Rereadings(IReadOnlyList<Reading> readings)
    {
        Rereading Switched(Cause cause, Input input, string effect, bool isExpected, DirectionSettings other) => new(
            cause,
            $"The directions fit {(isExpected ? "without" : "with")} {effect}. If they are so, set "
                + $"{KeyOf(IntegritySettings.NameOf(input))} = {(isExpected ? "false" : "true")}.",
            reading => (DirectionReading)reading with { Sensor = other });
        static Reading Changed(Reading reading, Func<Vec3, Vec3> meant) =>
            (DirectionReading)reading with { Direction = meant(((DirectionReading)reading).Direction) };
        static Vec3 FromHours(Vec3 read) => Sky.Direction(Angle.FromDegrees(15 * Sky.RightAscension(read).Degrees), Sky.Declination(read));

        List<Rereading> others =
        [
            Switched(Cause.Aberration, Input.Aberration, "aberration", sensor.Aberration, sensor with { Aberration = !sensor.Aberration }),
            Switched(Cause.LightTime, Input.LightTime, "light time", sensor.LightTime, sensor with { LightTime = !sensor.LightTime }),
            .. Rereading.OnOtherAxes("directions", (reading, toIcrf) => Changed(reading, read => toIcrf * read)),
        ];
        if (sensor is { Aberration: true, LightTime: true })
        {
            string both = $"{KeyOf("light_time")} and {KeyOf("aberration")}";
            others.Add(new(
                Cause.LightTime, $"The directions fit as geometric ones. If they are, set {both} to false.",
                reading => (DirectionReading)reading with { Sensor = sensor with { LightTime = false, Aberration = false } }));
        }

        if (readings.Cast<DirectionReading>().All(reading => Sky.RightAscension(reading.Direction).Degrees <= 24))
        {
            const string Message = "The directions fit if ra_deg is in hours. Multiply that column by 15.";
            others.Add(new(Cause.Units, Message, reading => Changed(reading, FromHours)));
        }

        return others;
    }

    public FrontEndResult Measure(Reading reading, StateSnapshot prediction)
    {
        var row = (DirectionReading)reading;
        DirectionSighting sighting = row.Sighting with { Body = flight.Ephemeris.Own(row.Body) };
        var observation = new DirectionObservation(sighting, row.Sensor ?? sensor, flight.Beacons.EphemerisSigmaKm)
        {
            Modifiers = Modifiers,
        };
        return new([new(observation, () => Lost(observation, prediction.Values))], Account.Plain);
    }

    private string KeyOf(string setting) => name == UsualName ? $"directions.{setting}" : $"instruments.{name}.{setting}";

    private LostSighting Lost(DirectionObservation observation, StateValues state)
    {
        (Epoch epoch, Body body, Vec3 direction, Angle sigma) = observation.Seen;
        Vec3 offsetRad = observation.OnSky(observation.Linearised(state, flight.Ephemeris));
        double rangeKm = (EphemerisError.Corrected(flight.Ephemeris, state).Heliocentric(body, epoch) - state.Orbit).PositionKm.Length;
        double radiusRad = body.RadiusKm / rangeKm;
        double photocentreErrorRad = radiusRad < ResolvedSigmas * sigma.Radians ? radiusRad : 0;
        return new(epoch, body, direction, offsetRad, rangeKm, AgreementSigmas * sigma.Radians, photocentreErrorRad);
    }
}

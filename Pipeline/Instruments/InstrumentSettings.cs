using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Settings;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Pipeline.Profiles;
using Vbn.StarId.Index;

namespace Vbn.Pipeline.Instruments;

/// <summary>What every instrument of one flight side is built with.</summary>
/// <param name="Ephemeris">With all the beacons of the flight.</param>
/// <param name="Start">From which drifts count.</param>
internal sealed record FlightContext(
    Ephemeris Ephemeris, Epoch Start, Preset Preset, BeaconSettings Beacons, MeasurementSettings Measurement, StarIdSettings StarId)
{
    /// <summary>The bodies that a camera will see as discs.</summary>
    public IReadOnlyList<Body> ResolvedBodies { get; init; } = [];

    /// <summary>Those with a mesh and a spin.</summary>
    public IEnumerable<Body> ShapedBodies => Ephemeris.Asteroids.Where(body => body.Properties.Priors is not null);

    /// <summary>Radiation pressure times the squared distance from the Sun, for the motion between two readings.</summary>
    public double RadiationGmKm3S2 { get; init; }

    /// <summary>The deviation of the filter's random accelerations, on each axis.</summary>
    public double UnknownKmS2 { get; init; }

    /// <summary>Those that matter to the flight, and that no kernel holds for all of it.</summary>
    public IReadOnlyList<MissingMoon> MissingMoons { get; init; } = [];

    /// <summary>Of the moons that are uncertain, and too far off to be followed.</summary>
    public IReadOnlyList<MoonLead> MoonLeads { get; init; } = [];

    public IEnumerable<IBodyShift> BodyShifts => [.. MissingMoons, .. MoonLeads];

    /// <summary>Those that the residuals have shown.</summary>
    public IReadOnlyList<SightingBias> Biases { get; init; } = [];

    /// <summary>A fault of the sightings whose size is estimated, as a trial. Null for none.</summary>
    public InputFault? Allowed { get; init; }

    /// <summary>The name of the one that is being built.</summary>
    public string Instrument { get; init; } = "";

    /// <summary>Those that act on any observation of a body: the clock, and the errors of the ephemeris.</summary>
    public IReadOnlyList<IModifier> CommonModifiers =>
    [
        new Clock(), new EphemerisError([.. Ephemeris.Observable], body => UncertainBodies.OrbitRatePerS(Ephemeris, body, Start)),
        .. BodyShifts, .. Biases, .. Allowed is null ? [] : (IModifier[])[new FaultAllowance(Allowed, Instrument, Ephemeris)],
    ];
}

/// <summary>One <c>[instruments.NAME]</c> table. Its <c>kind</c> chooses the record, by an <see cref="InstrumentKindAttribute"/>.</summary>
internal abstract record InstrumentSettings
{
    public abstract IInstrument Build(string name, FlightContext flight);
}

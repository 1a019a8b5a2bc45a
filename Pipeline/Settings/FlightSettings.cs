using System.Text.RegularExpressions;
using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Camera;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Settings;
using Vbn.Core.Stars;
using Vbn.ImageProcessing;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Directions;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Profiles;
using Vbn.StarId.Index;

namespace Vbn.Pipeline.Settings;

/// <summary>All that the flight side is told: a set's <c>set.toml</c>.</summary>
internal sealed partial record FlightSettings : ICheckedSettings, ICameraTables
{
    public const int CurrentFormat = 1;

    /// <summary>Thrust that would burn more of the mass than this is taken for a mistake.</summary>
    private const double MostPropellantShare = 0.8;

    /// <summary>An instrument's table is named after it, and a set has files of these names already.</summary>
    private static readonly string[] TakenNames = [CameraInstrument.UsualName, DirectionInstrument.UsualName, "frames", "truth", "objects"];

    [Within(1, CurrentFormat)]
    public int Format { get; init; } = CurrentFormat;

    /// <summary>A scenario's default is the paper's.</summary>
    public Profile Profile { get; init; } = Profile.Precise;

    /// <summary>The bundled planets, beneath any kernels.</summary>
    public BundledPlanets Ephemeris { get; init; }

    /// <summary>Without it, the start is found from sightings of two beacons.</summary>
    public InitialStateSettings? InitialState { get; init; }

    /// <summary>Without it there is no radiation pressure.</summary>
    public SpacecraftSettings? Spacecraft { get; init; }

    public DirectionSettings Directions { get; init; } = new();

    public BeaconSettings Beacons { get; init; } = new();

    public FilterSettings Filter { get; init; } = new();

    public ParameterSettings Parameters { get; init; } = new();

    public IntegritySettings Integrity { get; init; } = new();

    public Named<ManoeuvreSettings> Manoeuvres { get; init; } = new();

    public ThrustSettings? Thrust { get; init; }

    public Named<AsteroidSettings> Asteroids { get; init; } = new();

    public Named<BodySettings> Bodies { get; init; } = new();

    public CameraSettings? Camera { get; init; }

    public DetectionSettings Detection { get; init; } = new();

    public StarIdSettings StarId { get; init; } = new();

    public MeasurementSettings Measurement { get; init; } = new();

    public PreciseSettings Precise { get; init; } = new();

    /// <summary>Those beside the two that <c>[camera]</c> and <c>[directions]</c> describe.</summary>
    public Named<InstrumentSettings> Instruments { get; init; } = new();

    /// <summary>Every instrument by its name. A set may have readings of any of them.</summary>
    public IEnumerable<(string Name, InstrumentSettings Settings)> AllInstruments
    {
        get
        {
            if (Camera is not null)
            {
                yield return (CameraInstrument.UsualName, new CameraInstrumentSettings { Camera = Camera });
            }

            yield return (DirectionInstrument.UsualName, new DirectionInstrumentSettings { Sensor = Directions });
            foreach ((string Name, InstrumentSettings Table) entry in Instruments.Entries)
            {
                yield return entry;
            }
        }
    }

    public IReadOnlyList<(string Name, CameraInstrumentSettings Settings)> Cameras => InstrumentsOf<CameraInstrumentSettings>();

    public IReadOnlyList<(string Name, TableInstrumentSettings Settings)> Tables => InstrumentsOf<TableInstrumentSettings>();

    /// <summary>An asteroid has a mesh and a spin, and the profile measures bodies that are resolved.</summary>
    public bool FitsShapes => Preset.MeasuresDiscs && Asteroids.Entries.Any(one => one.Table is { HasMesh: true, Spin: not null });

    public bool HasCameras => Cameras.Count > 0;

    public IEnumerable<string> CameraTables => [nameof(Detection), nameof(StarId), nameof(Measurement), nameof(Precise)];

    public Preset Preset => Preset.Of(Profile, Precise);

    /// <summary>With the stars that the preset recognises.</summary>
    public StarIdSettings StarIdForProfile => Preset.RecognisesEveryStar && StarId.Catalog is null
        ? StarId with { FieldMagnitude = StarId.FieldMagnitude ?? StarCatalog.FaintestMagnitude }
        : StarId;

    public CameraSettings CalibrationOf(string camera) => Cameras.First(one => one.Name == camera).Settings.Camera;

    /// <summary>The same with another calibration of one camera.</summary>
    public FlightSettings WithCamera(string name, CameraSettings camera) => name == CameraInstrument.UsualName
        ? this with { Camera = camera }
        : this with { Instruments = Instruments.Changed(name, table => (CameraInstrumentSettings)table with { Camera = camera }) };

    public IEnumerable<SettingProblem> Problems()
    {
        IEnumerable<string> names = Instruments.Entries.Select(entry => entry.Name);
        foreach (string name in names.Where(name => TakenNames.Contains(name) || !PlainName().IsMatch(name)))
        {
            yield return new(
                $"{nameof(Instruments)}.{name}",
                $"needs another name; use up to 40 letters, digits, - and _, and none of {string.Join(", ", TakenNames)}");
        }

        if (Beacons.Camera is { } aimed && Cameras.All(camera => camera.Name != aimed))
        {
            string cure = HasCameras ? $"use one of {string.Join(", ", Cameras.Select(camera => camera.Name))}" : "leave it out";
            yield return new($"{nameof(Beacons)}.{nameof(Beacons.Camera)}", $"names no camera; {cure}");
        }
    }

    /// <summary>What is wrong with the thrust over a span.</summary>
    public IEnumerable<SettingProblem> ThrustProblems(Epoch start, Epoch end)
    {
        if (Thrust is not null && Spacecraft is null)
        {
            yield return new(nameof(Thrust), "needs the mass; add [spacecraft]");
        }
        else if (Thrust?.PropellantKg(start, end) is { } burntKg && burntKg > MostPropellantShare * Spacecraft?.MassKg)
        {
            yield return new(
                nameof(Thrust), $"burns {burntKg:G3} kg, which is most of spacecraft.mass_kg or more; check max_thrust_n and the arcs");
        }
    }

    [GeneratedRegex(@"^[a-z0-9][a-z0-9_-]{0,39}\z")]
    private static partial Regex PlainName();

    private List<(string Name, T Settings)> InstrumentsOf<T>()
        where T : InstrumentSettings => [.. AllInstruments.Where(one => one.Settings is T).Select(one => (one.Name, (T)one.Settings))];
}

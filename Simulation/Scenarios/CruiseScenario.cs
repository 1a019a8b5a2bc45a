using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Random;
using Vbn.Core.Settings;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Estimators;
using Vbn.Pipeline.Directions;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Settings;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Scenarios;

/// <summary>
/// One spacecraft among the planets: a world, what its flight side is told, and when it looks. It flies from <c>[initial_state]</c>, or
/// takes single frames from random <c>[poses]</c>.
/// </summary>
internal sealed record CruiseScenario : ScenarioHeader, IHeliocentricScenario, ICheckedSettings, ICameraTables
{
    /// <summary>Its start is the true one. Each sample's filter starts from that plus an error, drawn with its sigmas.</summary>
    [Inline]
    public FlightSettings Flight { get; init; } = new() { Profile = Profile.Paper };

    [Inline]
    public WorldSettings World { get; init; } = new();

    public ScheduleSettings Schedule { get; init; } = new();

    public PlanSettings? Plan { get; init; }

    public PoseSettings? Poses { get; init; }

    public EncounterSettings? Transfer { get; init; }

    /// <summary>By the dotted key of each number that is drawn anew for each frame.</summary>
    public Named<DrawSettings> Random { get; init; } = new();

    public Timeline Timeline => new(Schedule, Start, Transfer?.Arrival) { HoldS = Transfer?.Rendezvous?.HoldS ?? 0 };

    public Epoch Start => Flight.InitialState?.Epoch ?? Poses?.Epoch ?? default;

    public Epoch End => Poses is null ? Timeline.End : Start.PlusSeconds(Poses.SpanDays * Constants.SecondsPerDay);

    public (string Start, string End) SpanKeys =>
        Poses is null ? ("InitialState.Epoch", "Schedule.Legs") : ("Poses.Epoch", "Poses.SpanDays");

    public BeaconSettings Beacons => Flight.Beacons;

    public Named<AsteroidSettings> Asteroids => Flight.Asteroids;

    TruthSettings IHeliocentricScenario.Truth => World.Truth;

    public bool HasCameras => Flight.HasCameras;

    public IEnumerable<string> CameraTables =>
    [
        .. Flight.CameraTables, nameof(Plan), nameof(Poses), nameof(World.Pointing), nameof(World.Optics), nameof(World.Detector),
        nameof(World.Sky), nameof(Random),
    ];

    /// <summary>Each takes a frame at each time of the schedule, in this order.</summary>
    public IReadOnlyList<TrueCamera> Cameras =>
        [.. Flight.Cameras.Select(one => World.CameraOf(one.Name, one.Settings, Flight.StarId.Catalog))];

    /// <summary>The one that is pointed at the beacons. There must be a camera.</summary>
    public TrueCamera AimedCamera => Cameras.First(camera => camera.Name == (Beacons.Camera ?? camera.Name));

    /// <summary>The instruments with tables that are flown: those that have a true sensor.</summary>
    public IReadOnlyList<(string Name, TableInstrumentSettings Settings)> Tables =>
        [.. Flight.Tables.Where(table => World.Sensors.Find(table.Name) is not null || IsImplied(table.Name))];

    public long FramesPerSample => Flight.Cameras.Count * (HasPlan ? PlanRows.Count() : Poses is null ? Timeline.Frames : 1);

    /// <summary>It flies the rows of a plan, and not the legs of its schedule.</summary>
    public bool HasPlan => Plan?.Rows.Entries.Count > 0;

    public IEnumerable<PlanRow> PlanRows => Plan?.Rows.Entries.Select(entry => entry.Table) ?? [];

    /// <summary>Each sample is also solved and judged as <c>navigate</c> would.</summary>
    public bool SolvesWholeArc => Flight.Filter.Solution == Solution.WholeArc && Poses is null && !CovarianceOnly;

    /// <summary>R is the same in every frame, so its covariance can be had without rendering any.</summary>
    public bool HasFixedNoise => !Flight.Preset.FitsSpots && !Flight.Measurement.NoiseFromFrame && !Schedule.EveryPlanetInField
        && Beacons is { EphemerisSigmaKm: 0, EphemerisSigmaKmS: 0 };

    /// <summary>With a world that is just as the flight side is told.</summary>
    public CruiseScenario AsDescribed() => this with { World = World.AsDescribed() };

    /// <summary>Where the bodies really are in each sample.</summary>
    /// <param name="known">The flight side's ephemeris.</param>
    public EphemerisDraws DrawsIn(Ephemeris known) =>
        new(World.Truth.WorldOf(known, Start), Start, End, movesMasses: World.Trajectory?.NaifId is null);

    /// <summary>The scenario's start, plus one sample's error.</summary>
    public InitialStateSettings Dispersed(RandomKey key)
    {
        InitialStateSettings start = Flight.InitialState ?? throw new InvalidOperationException("Random poses have no start.");
        ErrorSource errors = key.Errors(RandomPurpose.InitialError);
        return start.With(start.IcrfState + new StateVector(
            World.Truth.InitialErrorScale * start.SigmaPositionKm * errors.NextVector(),
            World.Truth.InitialErrorScale * start.SigmaVelocityKmS * errors.NextVector()));
    }

    /// <summary>
    /// Where a sample's filter starts. On a transfer that is the planned start, which the truth misses, so that there is something to
    /// correct. Otherwise the truth is the scenario's start, and the filter misses it.
    /// </summary>
    public InitialStateSettings InitialEstimate(RandomKey key) =>
        Transfer is not null && Flight.InitialState is { } planned ? planned : Dispersed(key);

    /// <param name="start">Null for the scenario's own.</param>
    public FlightModel FlightSide(Ephemeris ephemeris, InitialStateSettings? start = null)
    {
        start ??= Flight.InitialState ?? throw new InvalidOperationException("Random poses have no start.");
        FilterSettings filter = CovarianceOnly ? Flight.Filter with { GateSigma = 0 } : Flight.Filter;
        Body? destination = Transfer?.Rendezvous is null ? null : Transfer.TargetIn(ephemeris);
        return FlightModel.Of(Flight with { InitialState = start, Filter = filter }, start, ephemeris, End, destination);
    }

    /// <summary>
    /// The <c>set.toml</c> of a sample. One of directions leaves <c>navigate</c> its own default profile. One in the paper's profile also
    /// says whether its planets are points, as <c>navigate</c> must otherwise suspect that they are lit.
    /// </summary>
    public FlightSettings SetSettings(int sample) => Flight with
    {
        InitialState = Flight.InitialState is null ? null : InitialEstimate(new(Seed, sample)),
        Profile = HasCameras ? Flight.Profile : Profile.Precise,
        Precise = HasCameras && Flight.Preset.Light is null && !World.Sky.Discs ? Flight.Precise with { Phase = false } : Flight.Precise,
    };

    /// <summary>The true sensors of <see cref="Tables"/>, for one sample.</summary>
    public IEnumerable<(string Name, ITableSensor Sensor)> TableSensors(Ephemeris world, RandomKey key) =>
        from table in Tables.Index()
        let settings = World.Sensors.Find(table.Item.Name) as TableSensorSettings ?? new DirectionSensorSettings()
        let noise = (key with { Frame = table.Index }).Errors(RandomPurpose.Direction)
        select (table.Item.Name, settings.Build(table.Item.Settings, new(world, noise)));

    /// <summary>A case that steers flies alone.</summary>
    public object FlightKey() => Transfer is not null ? new object() : this with
    {
        Description = "",
        Paper = new(),
        Poses = Poses is null ? null : Poses with { SigmaPositionKm = 1 },
        Flight = Flight with
        {
            Profile = default,
            Directions = Flight.Directions with { LightTime = true, Aberration = true },
            Filter = new(),
            Parameters = new(),
            Detection = new(),
            StarId = new(),
            Measurement = new(),
            Beacons = HasCameras ? Beacons.OfChoice() : Beacons,

            // A case that asks for another way of choosing planets must point the camera itself.
            Precise = new() { ChooseByCovariance = Flight.Precise.ChooseByCovariance },
        },
    };

    public IEnumerable<SettingProblem> Problems() => CruiseChecks.Problems(this);

    private bool IsImplied(string instrument) => Kind == ScenarioKind.Directions && instrument == DirectionInstrument.UsualName;
}

using Vbn.Core;
using Vbn.Pipeline;
using Vbn.Render;

namespace Vbn.Simulation;

/// <summary>A scenario with rendered frames: a cruise from <c>[initial_state]</c>, or single frames from random <c>[poses]</c>.</summary>
internal sealed record ImageScenario : FlightSettings, ICruiseScenario, ICheckedSettings
{
    public ImageScenario() => Profile = Profile.Paper;

    public required string Name { get; init; }

    public string Description { get; init; } = "";

    [Within(1, IScenario.MaxSamples)]
    public int Samples { get; init; } = IScenario.UsualSamples;

    [Within(0, long.MaxValue)]
    public long Seed { get; init; } = 1;

    public ScenarioKind Kind { get; init; }

    public bool CovarianceOnly { get; init; }

    public PoseSettings? Poses { get; init; }

    public TrajectorySettings? Trajectory { get; init; }

    public EncounterSettings? Transfer { get; init; }

    public TruthSettings Truth { get; init; } = new();

    public ScheduleSettings Schedule { get; init; } = new();

    public PlanSettings? Plan { get; init; }

    public PointingSettings Pointing { get; init; } = new();

    public OpticsSettings Optics { get; init; } = new();

    public DetectorSettings Detector { get; init; } = new();

    public SkySettings Sky { get; init; } = new();

    public PaperFigures Paper { get; init; } = new();

    public RenderSettings Rendering => new(Camera, Optics, Detector, Sky, StarId.Catalog);

    public Epoch Start => InitialState?.Epoch ?? Poses?.Epoch ?? default;

    public Epoch End => Poses is null ? ((ICruiseScenario)this).Timeline.End : Start.PlusSeconds(Poses.SpanDays * Constants.SecondsPerDay);

    public (string Start, string End) SpanKeys =>
        Poses is null ? ("InitialState.Epoch", "Schedule.Legs") : ("Poses.Epoch", "Poses.SpanDays");

    public long FramesPerSample => Plan?.Rows.Entries.Count is int planned and > 0 ? planned
        : Poses is null ? ((ICruiseScenario)this).Timeline.Frames
        : 1;

    /// <summary>It flies the rows of a plan, and not the legs of its schedule.</summary>
    public bool HasPlan => Plan?.Rows.Entries.Count > 0;

    public IEnumerable<PlanRow> PlanRows => Plan?.Rows.Entries.Select(entry => entry.Table) ?? [];

    /// <summary>R is the same in every frame, so its covariance can be had without rendering any.</summary>
    public bool HasFixedNoise => PreciseSteps is null && !Measurement.NoiseFromFrame && !Schedule.EveryPlanetInField
        && Beacons is { EphemerisSigmaKm: 0, EphemerisSigmaKmS: 0 };

    /// <summary>A sky without moons has none to look for.</summary>
    public override FlightSettings FlightSideAlone() =>
        base.FlightSideAlone() with { Beacons = Beacons with { Moons = Beacons.Moons && Sky.Moon } };

    public NavigationSettings Flight(InitialStateSettings estimate) =>
        FlightSideAlone() with { InitialState = estimate, Filter = CovarianceOnly ? Filter with { GateSigma = 0 } : Filter };

    /// <summary>
    /// What the flight side knows when a sample begins. Random poses have no initial state. A set in the paper's profile also says
    /// whether its planets are points, as <c>navigate</c> must otherwise suspect that they are lit.
    /// </summary>
    public FlightSettings ImageSetSettings(int sample) => FlightSideAlone() with
    {
        InitialState = InitialState is null ? null : CruiseSample.InitialEstimate(this, new(Seed, sample)),
        Precise = Profile == Profile.Paper && !Sky.Discs ? Precise with { Phase = false } : Precise,
    };

    /// <summary>A case that steers flies alone.</summary>
    public object FlightKey() => Transfer is not null ? new object() : this with
    {
        Description = "",
        Poses = Poses is null ? null : Poses with { SigmaPositionKm = 1 },
        Profile = default,
        Parameters = new(),
        Detection = new(),
        StarId = new(),
        Beacons = new()
        {
            MagnitudeLimit = Beacons.MagnitudeLimit,
            SunExclusionDeg = Beacons.SunExclusionDeg,
            Candidates = Beacons.Candidates,
            MagnitudeLaw = Beacons.MagnitudeLaw,
        },
        Measurement = new(),
        Filter = new(),

        // A case that asks for another way of choosing planets must point the camera itself.
        Precise = new() { ChooseByCovariance = Precise.ChooseByCovariance },
        Paper = new(),
    };

    /// <summary>Equal for cases whose star trackers make the same of a frame.</summary>
    public object TrackerKey() => (Detection, StarIdForProfile, PreciseSteps?.FitStars, PreciseSteps?.FitPlanets);

    public IEnumerable<SettingProblem> Problems()
    {
        if (InitialState is null == Poses is null)
        {
            yield return new(nameof(InitialState), "or [poses] must be given, but not both; see 'vbn scenarios' for examples");
        }

        if (Poses is not null && Transfer is not null)
        {
            yield return new(nameof(Transfer), "needs a cruise, and random [poses] have none; leave it out");
        }

        if (Poses is not null && CovarianceOnly)
        {
            yield return new(nameof(CovarianceOnly), "needs a cruise, and random [poses] run no filter; leave it out");
        }

        foreach (SettingProblem problem in ((ICruiseScenario)this).CruiseProblems())
        {
            yield return problem;
        }

        if (Poses is not null && Plan is not null)
        {
            yield return new(nameof(Plan), "needs a cruise, and random [poses] have none; leave it out");
        }

        foreach (SettingProblem problem in Plan?.RowProblems(Start, End, ((ICruiseScenario)this).BeaconNames, Optics.ExposureMs) ?? [])
        {
            yield return problem with { Path = $"{nameof(Plan)}.{problem.Path}" };
        }

        if ((Plan?.LongestExposureMs ?? Plan?.ShortestExposureMs) > 1000 * Schedule.IntervalS)
        {
            yield return new(nameof(Plan), "allows an exposure that is longer than schedule.interval_s; shorten it");
        }

        if (Plan is { Minimise: PlanGoal.Arrival } && Transfer is null)
        {
            yield return new($"{nameof(Plan)}.{nameof(Plan.Minimise)}", "needs an arrival; add [transfer], or leave it out");
        }

        if (Detector.BiasDn + Detector.DarkEPerS * Optics.ExposureMs / 1000 / Detector.GainEPerDn >= (Camera.Saturation ?? ushort.MaxValue))
        {
            yield return new(
                $"{nameof(Detector)}.{nameof(Detector.BiasDn)}",
                $"with the dark current fills every pixel to camera.saturation; lower one of them, or the exposure");
        }

        if (Poses is null && Schedule.FramesPerWindow > 1 && Optics.ExposureMs > 1000 * Schedule.IntervalS)
        {
            yield return new($"{nameof(Optics)}.{nameof(Optics.ExposureMs)}", "is longer than schedule.interval_s; shorten it");
        }
    }
}

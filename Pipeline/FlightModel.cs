using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>
/// The parts that a flight is navigated with: its forces, the blocks of its state and its front end. The profile chooses them here,
/// once. A new parameter is registered in <see cref="NewFilter"/>.
/// </summary>
internal sealed record FlightModel
{
    /// <summary>Enough for an update whose prior is 1% of the range wide.</summary>
    public const int NonlinearIterations = 3;

    public FlightModel(NavigationSettings settings, InitialStateSettings start, Ephemeris ephemeris)
    {
        Settings = settings;
        Ephemeris = ephemeris;
        Spacecraft = settings.Spacecraft;
        Start = InitialStateSettings.Of(start.Epoch, start.SunCentred(ephemeris), start.SigmaPositionKm, start.SigmaVelocityKmS);
        Forces = ForceChoice.For(settings, ephemeris, Start.Epoch, Start.PositionKm);
        bool isPrecise = settings.Profile == Profile.Precise;
        Parameters = isPrecise ? settings.Parameters : ParameterSettings.AllFixed;
        Solution ofProfile = isPrecise ? Solution.WholeArc : Solution.OnBoard;
        Filter = settings.Filter with
        {
            Solution = settings.Filter.Solution == Solution.Auto ? ofProfile : settings.Filter.Solution,
            UpdateIterations = Math.Max(settings.Filter.UpdateIterations, isPrecise ? NonlinearIterations : 1),
        };
        Impulses = [.. ManoeuvreSettings.From(settings.Manoeuvres, Start.Epoch).Select(entry => ImpulseOf(entry.Name, entry.Table))];
        if (settings is FlightSettings flight)
        {
            Camera = flight.Camera.ToModel();
            Survey = new(ephemeris, flight.Beacons, flight.Measurement, flight.PreciseSteps, flight.StarId) { Start = Start.Epoch };
            ChoosesByCovariance = flight.PreciseSteps?.ChooseByCovariance == true;
        }
    }

    public NavigationSettings Settings { get; }

    public Ephemeris Ephemeris { get; init; }

    /// <summary>Sun-centred, on ICRF axes.</summary>
    public InitialStateSettings Start { get; init; }

    public ForceSelection Forces { get; init; }

    public SpacecraftSettings? Spacecraft { get; init; }

    public ParameterSettings Parameters { get; init; }

    public FilterSettings Filter { get; init; }

    /// <summary>In time order.</summary>
    public IReadOnlyList<Impulse> Impulses { get; init; }

    /// <summary>Null where there are only directions.</summary>
    public CameraModel? Camera { get; }

    /// <summary>Null where there are only directions.</summary>
    public PlanetSurvey? Survey { get; init; }

    public bool ChoosesByCovariance { get; }

    /// <summary>The bodies that have states for their limbs' errors: see <see cref="CloseBodies"/>.</summary>
    public IReadOnlyList<Body> LimbBodies { get; init; } = [];

    /// <summary>A family of blocks whose priors are wider than the settings say, to test whether that mends a fit.</summary>
    public (string Family, double Factor)? Widening { get; init; }

    /// <summary>Is checked before each pass over the arc.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>At its prior.</summary>
    public ExtendedKalmanFilter NewFilter()
    {
        Cancellation.ThrowIfCancellationRequested();
        List<IDynamicsPart> dynamics =
        [
            new OrbitMotion(StateBlock.OfOrbit(Start.IcrfState, Start.SigmaPositionKm, Start.SigmaVelocityKmS), new(Ephemeris, Forces)),
            UnmodelledAcceleration.Of("residual", Filter.Residual),
            UnmodelledAcceleration.Of("radiation", Filter.Radiation),
            new Clock(Parameters),
        ];
        if (Spacecraft is { } spacecraft)
        {
            dynamics.Add(new RadiationScale(spacecraft, Parameters));
            if (Settings.Thrust is { } thrust)
            {
                dynamics.Add(new LowThrust(spacecraft, thrust));
            }
        }

        bool isHazy = Settings is FlightSettings { Precise.Haze: true };
        List<StateBlock> parameters = [.. EphemerisError.Blocks(Ephemeris), .. Survey?.Blocks ?? []];
        parameters.AddRange(LimbBodies.SelectMany(body => LimbError.Blocks(body, isHazy)));
        if (Camera is not null)
        {
            parameters.AddRange(Lens.Blocks(Camera, Parameters));
            parameters.Add(Alignment.Block(Parameters));
        }

        return new(new(dynamics, parameters.Select(Widened)), Start.Epoch, Ephemeris, Filter);
    }

    /// <summary>The start carried to another epoch, earlier or later, with the same deviations.</summary>
    public FlightModel StartedAt(Epoch epoch) => this with
    {
        Start = Start.With(new Forces(Ephemeris, Forces).Coast(Start.IcrfState, Start.Epoch, epoch)) with { Epoch = epoch },
    };

    private StateBlock Widened(StateBlock block) =>
        Widening is (string family, double factor) && block.BelongsTo(family) ? block.Widened(factor) : block;

    private Impulse ImpulseOf(string name, ManoeuvreSettings manoeuvre)
    {
        double sigmaMS = manoeuvre.SigmaMS > 0 ? manoeuvre.SigmaMS : Parameters.ManoeuvreSigma * manoeuvre.DeltaVMS.Length;
        return new(manoeuvre.Epoch, manoeuvre.DeltaVMS / 1000, 0, sigmaMS / 1000) { Name = name };
    }
}

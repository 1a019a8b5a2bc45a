using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Navigation.Surfaces;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Settings;

namespace Vbn.Pipeline.Flight;

/// <summary>
/// The flight side: its forces, its instruments and its filter. The tool, the library and campaigns all get theirs from <see cref="Of"/>.
/// </summary>
internal sealed record FlightModel
{
    private FlightModel(FlightSettings settings, InitialStateSettings start, Ephemeris ephemeris)
    {
        Preset preset = settings.Preset;
        Settings = settings;
        Spacecraft = settings.Spacecraft;
        Start = InitialStateSettings.Of(start.Epoch, start.SunCentred(ephemeris), start.SigmaPositionKm, start.SigmaVelocityKmS);
        StartCentre = start.Orbit(ephemeris).Centre;
        Forces = ForceChoice.For(settings, ephemeris, Start.Epoch, Start.PositionKm);
        Parameters = preset.EstimatesParameters ? settings.Parameters : ParameterSettings.AllFixed;
        Filter = settings.Filter with
        {
            Solution = settings.Filter.Solution == Solution.Auto ? preset.Solution : settings.Filter.Solution,
            UpdateIterations = Math.Max(settings.Filter.UpdateIterations, preset.LeastUpdateIterations),
        };
        Impulses = ImpulsesFrom(Start.Epoch);
        Context = new(ephemeris, Start.Epoch, preset, settings.Beacons, settings.Measurement, settings.StarId)
        {
            RadiationGmKm3S2 = Forces.RadiationGmKm3S2,
            UnknownKmS2 = double.Hypot(Filter.ResidualSigmaKmS2, Filter.RadiationSigmaKmS2),
        };
    }

    public FlightSettings Settings { get; }

    /// <summary>What the instruments are built with. Another one builds them anew.</summary>
    public FlightContext Context
    {
        get;
        init
        {
            field = value;
            Instruments = [.. Settings.AllInstruments.Select(one => one.Settings.Build(one.Name, value with { Instrument = one.Name }))];
        }
    }

    public IReadOnlyList<IInstrument> Instruments { get; private init; } = [];

    public Ephemeris Ephemeris => Context.Ephemeris;

    public IEnumerable<CameraInstrument> Cameras => Instruments.OfType<CameraInstrument>();

    /// <summary>The one that is pointed at the beacons. Null where there is no camera.</summary>
    public CameraInstrument? AimedCamera => Cameras.FirstOrDefault(camera => camera.Name == (Settings.Beacons.Camera ?? camera.Name));

    /// <summary>Sun-centred, on ICRF axes.</summary>
    public InitialStateSettings Start { get; init; }

    /// <summary>The body that the start was given from. Its deviations are from where that body really is.</summary>
    public Body StartCentre { get; init; }

    /// <summary>What moves that body.</summary>
    public IReadOnlyList<OriginShift> StartShifts =>
    [
        .. EphemerisError.BlocksOf(Ephemeris.Own(StartCentre)).SelectMany(OriginShift.Of),
        .. Context.BodyShifts.SelectMany(one => one.ShiftsOf(StartCentre, Start.Epoch)),
    ];

    /// <summary>What the user should add to the solar system for this flight. Each is in whole sentences.</summary>
    public IEnumerable<string> Cautions =>
        End is { } end ? (Surroundings ?? new(this, end)).Cautions(AllowsForMissingGravity) : [];

    /// <summary>Whether it allows for the pull of moons that no kernel holds.</summary>
    public bool LacksMoons => MissingGravity().OfType<MissingPulls>().Any();

    /// <summary>Whether it allows for the pull of moons or harmonics that its forces lack.</summary>
    public bool LacksGravity => MissingGravity().Any();

    /// <summary>The bodies whose errors are followed as a smooth motion.</summary>
    public IReadOnlyList<FollowedBody> Followed { get; init; } = [];

    /// <summary>The nearest asteroid that has a shape. The filter counts its errors from there. Null if there is none.</summary>
    public FollowedBody? Anchor => Followed.FirstOrDefault(one => one.Body.Properties is { Priors: not null, EphemerisSigmaKm: > 0 });

    /// <summary>The start, with its covariance.</summary>
    public StateEstimate StartEstimate => StateEstimate.Of(Start);

    /// <summary>
    /// What the filter begins with in place of a start that is too late or too wide to begin with. A fit of the whole arc uses it only to
    /// get going, and takes in the start at its own time. Null where the start will do.
    /// </summary>
    public StateEstimate? FirstGuess { get; private init; }

    /// <summary>The first guess is only the start, carried back. So it must be made anew for another start.</summary>
    public bool IsGuessTheStart { get; init; }

    /// <summary>When the filter begins.</summary>
    public Epoch Begin => FirstGuess?.Epoch ?? Start.Epoch;

    public ForceSelection Forces { get; init; }

    public SpacecraftSettings? Spacecraft { get; init; }

    public ParameterSettings Parameters { get; init; }

    public FilterSettings Filter { get; init; }

    /// <summary>In time order.</summary>
    public IReadOnlyList<Impulse> Impulses { get; init; } = [];

    /// <summary>A family of blocks whose priors are wider than the settings say, to test whether that mends a fit.</summary>
    public (string Family, double Factor)? Widening { get; init; }

    /// <summary>Is checked before each pass over the arc.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>A body that the flight will be steered to, wherever its start would take it.</summary>
    public Body? Destination { get; private init; }

    private Epoch? End { get; init; }

    /// <summary>Null where the preset takes the solar system as exact.</summary>
    private Surroundings? Surroundings { get; init; }

    private bool AllowsForMissingGravity => Context.Preset.DoubtsSolarSystem && Filter.MissingGravityScale > 0;

    /// <param name="end">
    /// Of the flight. The bodies that it comes close to get states for their limbs, and their moons are beacons. Null for a search or a
    /// single frame, which go by the planets alone.
    /// </param>
    public static FlightModel Of(
        FlightSettings settings, InitialStateSettings start, Ephemeris ephemeris, Epoch? end, Body? destination = null) =>
        new FlightModel(settings, start, ephemeris) { End = end, Destination = destination }.Foreseeing();

    public IInstrument InstrumentOf(Reading reading) => Instruments.First(instrument => instrument.Name == reading.Instrument);

    public CameraInstrument CameraNamed(string name) => Cameras.First(camera => camera.Name == name);

    /// <summary>Sun-centred, as if a body were just where its ephemeris puts it. Less that place, it is from the real body.</summary>
    public StateEstimate OrbitBeside(StateSnapshot state, Body body) => state.Beside(Ephemeris.Own(body), Context.BodyShifts).Orbit;

    /// <summary>From the centre of a body, wherever that really is.</summary>
    public StateEstimate OrbitFrom(StateSnapshot state, Body body)
    {
        StateEstimate beside = OrbitBeside(state, body);
        return beside with { State = beside.State - Ephemeris.Heliocentric(body, state.Epoch) };
    }

    /// <summary>A state's orbit as a start or a first guess is given: its errors are from the body that the start is from.</summary>
    public StateEstimate OrbitAsGiven(StateSnapshot state) => state.Layout.IsAnchoredTo(StartCentre) ? state.AnchoredOrbit : state.Orbit;

    /// <summary>The missing moons whose swing of a body is estimated.</summary>
    public IEnumerable<MissingMoon> SwingsOf(Body body, Epoch epoch) =>
        Context.MissingMoons.Where(moon => moon.ShiftsOf(body, epoch).Length > 0);

    /// <summary>At its prior.</summary>
    public ExtendedKalmanFilter NewFilter()
    {
        Cancellation.ThrowIfCancellationRequested();
        IModifier[] modifiers = [.. Instruments.SelectMany(instrument => instrument.Modifiers)];
        var forces = new Forces(Ephemeris, Forces);
        StateBlock orbit = FirstGuess is null
            ? StateBlock.OfOrbit(Start.IcrfState, Start.SigmaPositionKm, Start.SigmaVelocityKmS)
            : StateBlock.OfOrbit(FirstGuess.State, 0, 0);
        List<IDynamicsPart> dynamics =
        [
            new OrbitMotion(orbit with { MeasuredFrom = StartShifts }, forces),
            UnmodelledAcceleration.Of("residual", Filter.Residual),
            UnmodelledAcceleration.Of("radiation", Filter.Radiation),
            .. modifiers.SelectMany(modifier => modifier.Dynamics(Parameters)).DistinctBy(part => part.Blocks[0].Name),
            .. AsteroidGm.Parts(Ephemeris, Widened),
            .. FieldError.Parts(Ephemeris, Filter.MissingGravityScale),
            .. MissingGravity(),
            new FollowedErrors(Followed, Ephemeris, Widened) { Pulls = new(forces, Followed) },
        ];
        if (Spacecraft is { } spacecraft)
        {
            dynamics.Add(new RadiationScale(spacecraft, Parameters));
        }

        if (ThrusterAt(Begin) is { } thruster)
        {
            dynamics.Add(thruster);
        }

        IEnumerable<string> integrated = dynamics.SelectMany(part => part.Blocks).Select(block => block.Name);
        IEnumerable<StateBlock> others =
            modifiers.SelectMany(modifier => modifier.Blocks(Parameters)).ExceptBy(integrated, one => one.Name);
        var filter = new ExtendedKalmanFilter(new(dynamics, others.Select(Widened), Anchor?.Offset), Begin, Ephemeris, Filter);
        if (FirstGuess is not null)
        {
            filter.AddToOrbit(FirstGuess.Covariance);
        }

        return filter;
    }

    /// <summary>With the mass of that time. The settings give that of the start. Null for a spacecraft with none.</summary>
    public LowThrust? ThrusterAt(Epoch epoch) => Spacecraft is { } spacecraft && Settings.Thrust is { } thrust
        ? new(spacecraft, thrust, thrust.PropellantKg(Start.Epoch, epoch) - thrust.PropellantKg(epoch, Start.Epoch))
        : null;

    /// <summary>The model's own, with the listed burns that lie between an earlier epoch and those.</summary>
    public IReadOnlyList<Impulse> ImpulsesFrom(Epoch epoch)
    {
        IEnumerable<Impulse> listed =
            ManoeuvreSettings.From(Settings.Manoeuvres, epoch).Select(entry => ImpulseOf(entry.Name, entry.Table));
        return [.. Impulses.UnionBy(listed, impulse => (impulse.Name, impulse.Epoch)).OrderBy(impulse => impulse.Epoch)];
    }

    public Impulse ImpulseOf(string name, ManoeuvreSettings manoeuvre)
    {
        double sigmaMS = manoeuvre.SigmaMS > 0 ? manoeuvre.SigmaMS : Parameters.ManoeuvreSigma * manoeuvre.DeltaVMS.Length;
        return new(manoeuvre.Epoch, manoeuvre.DeltaVMS / 1000, 0, sigmaMS / 1000)
        {
            Name = name,
            SigmaAcrossKmS = manoeuvre.SigmaAcrossMS / 1000,
        };
    }

    /// <param name="guess">No later than the start.</param>
    public FlightModel BegunFrom(StateEstimate guess) =>
        (this with { FirstGuess = guess, Impulses = ImpulsesFrom(guess.Epoch), Context = Context with { Start = guess.Epoch } })
        .Foreseeing();

    /// <summary>Begun from its start again, for inputs that its first guess was not made for.</summary>
    public FlightModel Unguessed() => this with { FirstGuess = null, IsGuessTheStart = false };

    /// <summary>The same flight side from another start, with the forces that suit that.</summary>
    public FlightModel StartedFrom(InitialStateSettings start)
    {
        var other = new FlightModel(Settings, start, Ephemeris);
        return this with { Start = other.Start, StartCentre = other.StartCentre, Forces = other.Forces, FirstGuess = null };
    }

    /// <summary>With states for the bodies that its path comes close to.</summary>
    private FlightModel Foreseeing()
    {
        if (End is not { } end)
        {
            return this;
        }

        FlightModel model = Context.Preset.DoubtsSolarSystem ? Among(new(this, end)) : this;
        model = model with { Context = CloseBodies.Foreseen(model, end) };
        List<FollowedBody> followed = FollowedBodies.Of(model, end);
        IEnumerable<MoonLead> leads =
            from body in model.Ephemeris.Observable.Except(followed.Select(one => one.Body))
            where body.Planet != body && body.Properties.EphemerisSigmaKm > 0
            select new MoonLead(body, model.Ephemeris);
        return model with { Followed = followed, Context = model.Context with { MoonLeads = [.. leads] } };
    }

    private FlightModel Among(Surroundings surroundings)
    {
        Ephemeris doubted = surroundings.Uncertain.Count > 0 ? Ephemeris.Describing(surroundings.Uncertain) : Ephemeris;
        IEnumerable<Body> missing = AllowsForMissingGravity ? surroundings.Pulling.Union(surroundings.Swinging) : [];
        return this with
        {
            Surroundings = surroundings,
            Context = Context with { Ephemeris = doubted, MissingMoons = [.. missing.Select(moon => new MissingMoon(moon, doubted))] },
        };
    }

    private IEnumerable<IDynamicsPart> MissingGravity()
    {
        IEnumerable<IDynamicsPart> ofMoons =
            from moon in Context.MissingMoons
            where Surroundings?.Pulling.Contains(moon.Moon) == true
            group moon by moon.Planet into system
            select new MissingPulls([.. system], Ephemeris, Filter.MissingGravityScale);
        bool lacksField = AllowsForMissingGravity && Surroundings?.FeelsMissingField == true;
        return lacksField ? ofMoons.Append(new MissingField(Filter.MissingGravityScale)) : ofMoons;
    }

    private StateBlock Widened(StateBlock block) =>
        Widening is (string family, double factor) && block.BelongsTo(family) ? block.Widened(factor) : block;
}

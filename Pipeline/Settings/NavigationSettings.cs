using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>All that the flight side is told, but for its camera: the <c>set.toml</c> of a table of directions.</summary>
internal record NavigationSettings
{
    public const int CurrentFormat = 1;

    /// <summary>Thrust that would burn more of the mass than this is taken for a mistake.</summary>
    private const double MostPropellantShare = 0.8;

    [Within(1, CurrentFormat)]
    public int Format { get; init; } = CurrentFormat;

    /// <summary>A scenario's default is the paper's.</summary>
    public Profile Profile { get; init; } = Profile.Precise;

    /// <summary>Without it, the start is found from sightings of two beacons.</summary>
    public InitialStateSettings? InitialState { get; init; }

    /// <summary>Without it there is no radiation pressure.</summary>
    public SpacecraftSettings? Spacecraft { get; init; }

    public DirectionSettings Directions { get; init; } = new();

    public BeaconSettings Beacons { get; init; } = new();

    public FilterSettings Filter { get; init; } = new();

    public ParameterSettings Parameters { get; init; } = new();

    public Named<ManoeuvreSettings> Manoeuvres { get; init; } = new();

    public ThrustSettings? Thrust { get; init; }

    public Named<AsteroidSettings> Asteroids { get; init; } = new();

    /// <summary>These tables without those that a scenario adds, which hold its truth.</summary>
    public virtual NavigationSettings FlightSideAlone() => new(this);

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
}

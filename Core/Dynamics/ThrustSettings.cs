using Vbn.Core.Geometry;
using Vbn.Core.Settings;

namespace Vbn.Core.Dynamics;

/// <summary>
/// The <c>[thrust]</c> table: an electric thruster, its errors, and when it fires. The defaults are those of Franzese et al. (2021).
/// </summary>
internal sealed record ThrustSettings : ICheckedSettings
{
    private const double StandardGravityMS2 = 9.80665;

    /// <summary>An arc may seem to begin this long before the last has ended, by rounding.</summary>
    private const double OverlapDays = 1e-6;

    /// <summary>What the arcs' days count from.</summary>
    public required Epoch Epoch { get; init; }

    /// <summary>The axes of the arcs' angles.</summary>
    public ReferenceFrame Frame { get; init; } = ReferenceFrame.Ecliptic;

    [Within(0, 10)]
    public double MaxThrustN { get; init; } = 1.89e-3;

    [Within(10, 1e5)]
    public double SpecificImpulseS { get; init; } = 3022.59;

    /// <summary>The standard deviation of the Gauss–Markov error in the thrust's magnitude, as a share of it.</summary>
    [Within(0, 0.3)]
    public double MagnitudeSigma { get; init; } = 0.05 / 3;

    /// <summary>The standard deviation of the Gauss–Markov error in each angle.</summary>
    [Within(0, 10)]
    public double AngleSigmaDeg { get; init; } = 1 / 3.0;

    [Within(0.01, 1e4)]
    public double CorrelationDays { get; init; } = 1;

    /// <summary>The standard deviation of the constant error in each angle.</summary>
    [Within(0, 10)]
    public double MisalignmentSigmaDeg { get; init; } = 1 / 3.0;

    /// <summary>The standard deviation of the initial mass, as a share of it.</summary>
    [Within(0, 0.1)]
    public double MassSigma { get; init; }

    public Named<ThrustArc> Arcs { get; init; } = new();

    public double MaxFlowKgS => MaxThrustN / (SpecificImpulseS * StandardGravityMS2);

    public double CorrelationTimeS => CorrelationDays * Constants.SecondsPerDay;

    /// <summary>What all the arcs burn between two epochs.</summary>
    public double PropellantKg(Epoch start, Epoch end)
    {
        double FiringS(ThrustArc arc)
        {
            double fromS = Math.Max(start.SecondsSince(Epoch), arc.StartDays * Constants.SecondsPerDay);
            double toS = Math.Min(end.SecondsSince(Epoch), arc.EndDays * Constants.SecondsPerDay);
            return Math.Max(0, toS - fromS);
        }

        return MaxFlowKgS * Arcs.Entries.Sum(entry => entry.Table.Throttle * FiringS(entry.Table));
    }

    public IEnumerable<SettingProblem> Problems()
    {
        if (Arcs.Entries.Count == 0)
        {
            yield return new(nameof(Arcs), "are missing; give thrust.file, or [thrust.arcs.NAME] tables");
        }

        var inOrder = Arcs.Entries.OrderBy(entry => entry.Table.StartDays).ToList();
        foreach (var (earlier, later) in inOrder.Zip(inOrder.Skip(1))
            .Where(pair => pair.Second.Table.StartDays < pair.First.Table.EndDays - OverlapDays))
        {
            yield return new(
                $"{nameof(Arcs)}.{later.Name}",
                $"starts before the arc of day {earlier.Table.StartDays} has ended; move it, or shorten that one");
        }
    }
}

/// <summary>One firing. Each angle is a₀ + a₁τ + a₂τ²/2 at τ days into it: Franzese et al. (2021), equation 19.</summary>
internal sealed record ThrustArc
{
    [Within(-1e5, 1e5)]
    public required double StartDays { get; init; }

    [Within(1e-6, 1e5)]
    public required double Days { get; init; }

    [Within(0, 1)]
    public double Throttle { get; init; } = 1;

    /// <summary>From the y axis towards x, as equation 18 has it.</summary>
    [Within(-720, 720)]
    public required double AzimuthDeg { get; init; }

    [Within(-3600, 3600)]
    public double AzimuthDegDay { get; init; }

    [Within(-3600, 3600)]
    public double AzimuthDegDay2 { get; init; }

    [Within(-90, 90)]
    public required double ElevationDeg { get; init; }

    [Within(-3600, 3600)]
    public double ElevationDegDay { get; init; }

    [Within(-3600, 3600)]
    public double ElevationDegDay2 { get; init; }

    public double EndDays => StartDays + Days;
}

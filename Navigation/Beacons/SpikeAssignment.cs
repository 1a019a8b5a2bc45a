using Vbn.Core;

namespace Vbn.Navigation.Beacons;

/// <summary>A spike that could be a planet.</summary>
/// <param name="Cost">Twice the negative log of that likelihood, like a squared Mahalanobis distance.</param>
internal readonly record struct SpikeCandidate(Centroid Spike, double Cost);

/// <summary>The spikes that one planet could be.</summary>
/// <param name="CostOfNone">Of its being none of them.</param>
internal sealed record PlanetOptions(PlanetView Planet, SpikeCandidate[] Candidates, double CostOfNone);

/// <summary>
/// Shares the spikes among several planets at once, where wide ellipses overlap and each planet alone might take another's.
/// </summary>
internal sealed class SpikeAssignment
{
    /// <summary>The cost of giving a brighter planet the fainter spike.</summary>
    private const double ReversalCost = 12;

    /// <summary>Planets that differ by less than this may well swap their order of brightness.</summary>
    private const double TellingMagnitudes = 0.3;

    private readonly IReadOnlyList<PlanetOptions> planets;
    private readonly Dictionary<Centroid, PlanetView> taken = [];
    private Dictionary<Centroid, Body> best = [];
    private double leastCost = double.PositiveInfinity;

    private SpikeAssignment(IReadOnlyList<PlanetOptions> planets) => this.planets = planets;

    /// <summary>The assignment of least cost, by trying them all. A planet that goes without is left out.</summary>
    public static Dictionary<Centroid, Body> Best(IReadOnlyList<PlanetOptions> planets)
    {
        var search = new SpikeAssignment(planets);
        search.ChooseFrom(0, 0);
        return search.best;
    }

    private void ChooseFrom(int index, double costSoFar)
    {
        if (index == planets.Count)
        {
            if (costSoFar < leastCost)
            {
                leastCost = costSoFar;
                best = taken.ToDictionary(entry => entry.Key, entry => entry.Value.Body);
            }

            return;
        }

        (PlanetView planet, SpikeCandidate[] candidates, double costOfNone) = planets[index];
        foreach ((Centroid spike, double cost) in candidates.Where(candidate => !taken.ContainsKey(candidate.Spike)))
        {
            double ofReversals = ReversalCost * Reversals(planet, spike);
            taken.Add(spike, planet);
            ChooseFrom(index + 1, costSoFar + cost + ofReversals);
            taken.Remove(spike);
        }

        ChooseFrom(index + 1, costSoFar + costOfNone);
    }

    /// <summary>Saturation hides how bright a spike is, but not which of two is the brighter.</summary>
    private int Reversals(PlanetView planet, Centroid spike) => taken.Count(other =>
        (planet.Magnitude - other.Value.Magnitude) * Math.Sign(spike.FluxDn - other.Key.FluxDn) > TellingMagnitudes);
}

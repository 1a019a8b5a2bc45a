using Vbn.Core.Settings;

namespace Vbn.Core.Dynamics;

/// <summary>Which forces act besides the pull of the Sun, and of any asteroid that has a mass.</summary>
/// <param name="RadiationGmKm3S2">Radiation pressure times the squared distance from the Sun.</param>
/// <param name="Relativity">The Sun's Schwarzschild term.</param>
/// <param name="Oblateness">Each third body's own gravity field, such as its J₂, and not a point mass.</param>
internal sealed record ForceSelection(
    IReadOnlyList<Body> ThirdBodies, double RadiationGmKm3S2, bool Relativity = false, bool Oblateness = false)
{
    /// <summary>Every planet, with the Earth and the Moon apart.</summary>
    public static IReadOnlyList<Body> AllBodies { get; } = [.. Body.Planets, Body.Moon];

    /// <summary>How many times the usual error a step of their integration may make.</summary>
    public double Coarseness { get; init; } = 1;

    /// <summary>Pluto comes with Neptune, so that a list of every planet serves a flight there too.</summary>
    public IEnumerable<Body> Pulling => ThirdBodies.Contains(Body.Neptune) ? ThirdBodies.Union([Body.Pluto]) : ThirdBodies;

    /// <summary>What is wrong with a user's list of third bodies.</summary>
    public static IEnumerable<SettingProblem> Problems(string property, IReadOnlyList<Body> thirdBodies)
    {
        foreach (Body body in thirdBodies.Where(body => body == Body.Sun || body.GmKm3S2 == 0))
        {
            yield return new(property, $"cannot hold {body}; name planets, moon or earth-moon");
        }

        if (thirdBodies.Distinct().Count() < thirdBodies.Count
            || (thirdBodies.Contains(Body.EarthMoon) && (thirdBodies.Contains(Body.Earth) || thirdBodies.Contains(Body.Moon))))
        {
            yield return new(property, "counts a body twice; name each once, and not earth-moon beside earth or moon");
        }
    }
}

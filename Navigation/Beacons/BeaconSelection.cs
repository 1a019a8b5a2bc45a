using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Light;

namespace Vbn.Navigation.Beacons;

/// <summary>Chooses the two planets that fix the position best: Andreis et al. (2024), section II.B.</summary>
internal static class BeaconSelection
{
    /// <summary>The best visible pair, nearer to the Sun first. With fewer than two planets visible, those that are.</summary>
    public static Body[] BestPair(PlanetView[] visible) => Best(visible, (first, second) => Merit(visible[first], visible[second]));

    /// <summary>The beacons that may be chosen, in the ephemeris's order or that of the settings.</summary>
    public static IEnumerable<Body> Candidates(Ephemeris ephemeris, BeaconSettings settings) =>
        settings.Candidates?.Names.SelectMany(name => ephemeris.Beacons.Where(beacon => beacon.Name == name)) ?? ephemeris.Beacons;

    /// <summary>A beacon with the magnitude that the choice goes by.</summary>
    public static PlanetView Judged(Ephemeris ephemeris, BeaconSettings settings, Body beacon, Epoch epoch, Vec3 observerKm)
    {
        var view = PlanetView.From(ephemeris, beacon, epoch, observerKm);
        return SelectionMagnitude.Apparent(settings.MagnitudeLaw, beacon, view.PositionKm, observerKm) is { } magnitude
            ? view with { Magnitude = magnitude }
            : view;
    }

    public static PlanetView[] Visible(Ephemeris ephemeris, BeaconSettings settings, Epoch epoch, Vec3 observerKm) =>
        [.. Candidates(ephemeris, settings).Select(beacon => Judged(ephemeris, settings, beacon, epoch, observerKm))
            .Where(view => view.IsVisible(settings))];

    /// <param name="cost">Of the pair with two indexes.</param>
    public static Body[] Best(IReadOnlyList<PlanetView> visible, Func<int, int, double> cost)
    {
        if (visible.Count < 2)
        {
            return [.. visible.Select(view => view.Body)];
        }

        (int first, int second) = Enumerable.Range(0, visible.Count)
            .SelectMany(later => Enumerable.Range(0, later).Select(earlier => (earlier, later)))
            .MinBy(pair => cost(pair.earlier, pair.later));
        return [visible[first].Body, visible[second].Body];
    }

    /// <summary>J of equation 1, in au², for an angular error of 1 rad. Lower is better.</summary>
    public static double Merit(in PlanetView first, in PlanetView second) => first.With(second).MeritAu2(Angle.FromRadians(1));
}

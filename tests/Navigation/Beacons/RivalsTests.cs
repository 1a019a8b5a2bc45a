using Vbn.Core.Ephemerides;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.State;

namespace Vbn.Tests;

/// <summary>From 20 million km, with a position so uncertain that the Earth's ellipse holds the Moon too.</summary>
public class RivalsTests
{
    private static readonly StateVector Observer = Ephemeris.Bundled.Heliocentric(Body.Earth, Paper.Start)
        + new StateVector(2e7 * (Rotation.EclipticToIcrf * Vec3.UnitZ), default);

    private static readonly PlanetView Earth = PlanetView.From(Ephemeris.Bundled, Body.Earth, Paper.Start, Observer.PositionKm);
    private static readonly Rotation Attitude = Rotation.LookingAt(Earth.Direction, default);
    private static readonly Pixel ToMoon = Paper.Camera.Project(
        Attitude * (Ephemeris.Bundled.Heliocentric(Body.Moon, Paper.Start) - Observer).PositionKm) - Paper.Camera.Centre;

    /// <summary>Both are saturated, and the Moon has come to lie just where the Earth is predicted.</summary>
    private static readonly Centroid OfMoon = new(Paper.Camera.Centre, 900, IsSaturated: true);
    private static readonly Centroid OfEarth = new(Paper.Camera.Centre - ToMoon, 2000, IsSaturated: true);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheSecondSpikeShowsWhichIsTheEarth(bool isThorough)
    {
        Assert.Equal(OfEarth, Search(new(), isThorough, Attitude, OfMoon, OfEarth).Spike);
        Assert.Equal(OfMoon, Search(new() { WaitIfAmbiguous = false }, isThorough, Attitude, OfMoon, OfEarth).Spike);
    }

    [Fact]
    public void ALoneSpikeIsTheEarthAsTheEarthWouldShowBesideTheMoon() => Assert.Equal(OfMoon, Search(new(), true, Attitude, OfMoon).Spike);

    [Fact]
    public void ALoneSpikeWaitsIfTheEarthCouldLieJustOutsideTheImage()
    {
        // The image's edge runs between the spike and where the Earth would be if the spike were the Moon.
        var edge =
            Math.Abs(ToMoon.X) > Math.Abs(ToMoon.Y) ? new Pixel(ToMoon.X > 0 ? 10 : 1013, 511.5) : new(511.5, ToMoon.Y > 0 ? 10 : 1013);
        Rotation turned = Rotation.FromVector(Vec3.UnitZ.Cross(Paper.Camera.Direction(edge))) * Attitude;

        BeaconSearch search = Search(new(), true, turned, OfMoon with { Position = edge });

        Assert.Equal((null, "the spike could as well be moon"), (search.Spike, search.Miss));
    }

    private static BeaconSearch Search(BeaconSettings settings, bool isThorough, Rotation attitude, params Centroid[] spikes) =>
        new BeaconFinder(Ephemeris.Bundled, settings, new(), isThorough).Find(
            Earth, [Earth], new(Paper.Camera, attitude, default, spikes, 13, []), StateEstimate.Round(Paper.Start, Observer, 3e5, 0));
}

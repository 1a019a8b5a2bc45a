using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Settings;

namespace Vbn.Tests;

public class ForceChoiceTests
{
    private const string Four = "venus earth-moon mars jupiter";
    private const string All = "mercury venus earth mars jupiter saturn uranus neptune moon";

    [Theory]
    [InlineData("Precise", true, "", false, All)]
    [InlineData("Precise", false, "", false, All)]
    [InlineData("Paper", true, "", false, Four)]
    [InlineData("Paper", true, "", true, All)]
    [InlineData("Precise", true, "mars", false, "mars")]
    [InlineData("Paper", true, "mars", true, "mars")]
    [InlineData("Precise", true, Four, false, All)]
    [InlineData("Precise", false, Four, false, Four)]
    [InlineData("Paper", true, Four, true, Four)]
    public void TheDefaultSuitsThePlaceAndAListIsObeyed(string profile, bool hasCamera, string given, bool isNearEarth, string expected)
    {
        FlightSettings settings = (hasCamera ? new FlightSettings { Camera = Paper.Scenario.Flight.Camera! } : new FlightSettings()) with
        {
            Profile = Enum.Parse<Profile>(profile),
            Filter = given == "" ? new() : new() { ThirdBodies = new([.. given.Split(' ').Select(Body.Parse)]) },
        };
        Vec3 startKm = Ephemeris.Bundled.Heliocentric(Body.Earth, Paper.Start).PositionKm + (isNearEarth ? 3e5 : 3e7) * Vec3.UnitZ;

        ForceSelection forces = ForceChoice.For(settings, Ephemeris.Bundled, Paper.Start, startKm);

        Assert.Equal(expected, string.Join(' ', forces.ThirdBodies));
        Assert.Equal(profile == "Precise" || expected == All, forces.Oblateness);
    }
}

using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Render;
using Vbn.Render.Settings;

namespace Vbn.Tests;

public class PolarCapTests
{
    [Fact]
    public void UnequalCapsKeepASmallDiscsLightOffAlongItsOwnPole()
    {
        var plain = new SkySettings { Discs = true, StarMagnitudeLimit = 0, PolarCapDeg = 0 };
        SkySettings capped = plain with { PolarCapDeg = 40 };
        Vec3 sight = (Ephemeris.Bundled.Heliocentric(Body.Mars, Paper.Start) - Paper.StartState).PositionKm;
        Vec3 pole = Body.Mars.Properties.Spin!.Pole(Paper.Start);
        var pose = new Pose(Paper.Start, Paper.StartState, Rotation.LookingAt(sight, Sky.PositionAngle(sight.Normalized(), pole)));
        Pixel CentreRadii(SkySettings sky, int sample)
        {
            PlanetTruth mars = new SkyScene(sky, Ephemeris.Bundled).Planets(Paper.Camera, pose, new(1, sample))
                .Single(one => one.Body == Body.Mars);
            return 1 / mars.RadiusPx * mars.Light.Aggregate(default(Pixel), (sum, one) => sum + one.Share * one.Offset);
        }

        // The pole is at the top of the image.
        Pixel[] shifts = [.. Enumerable.Range(0, 8).Select(sample => CentreRadii(capped, sample) - CentreRadii(plain, sample))];
        Assert.InRange(shifts.Max(shift => shift.Y) - shifts.Min(shift => shift.Y), 0.1, 1);
        Assert.All(shifts, shift => Assert.InRange(shift.X, -0.04, 0.04));
    }
}

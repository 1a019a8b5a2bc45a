using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.Core.Light;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Render.Bodies;

namespace Vbn.Tests;

/// <summary>The reference is the renderer's own integral over the disc, which shares no code with the flight side's.</summary>
public class PhotocentreErrorTests
{
    private const double SmallChange = 0.01;

    private static readonly Vec3 Sight = new Vec3(0.3, -0.8, 0.4).Normalized();
    private static readonly PixelJacobian ToRadii = new(Sky.EastAndNorth(Sight).East, Sky.EastAndNorth(Sight).North);
    private static readonly PhotocentreError Usual = new(0.1, 0.06);

    [Theory]
    [InlineData(10)]
    [InlineData(75)]
    [InlineData(140)]
    public void EachAlbedoTermMovesTheLightAsThatPatternDoes(double phaseDeg)
    {
        PlanetView mars = Seen(Body.Mars, phaseDeg);
        List<PixelBias> biases = Usual.Biases(mars, Paper.Start, ToRadii);
        Rotation toBody = Body.Mars.Properties.Spin!.ToBodyFixed(Paper.Start);
        (string Term, int Component, Func<Vec3, double> Pattern)[] terms =
        [
            ("north", 0, at => at.Z), ("poles", 0, at => (3 * at.Z * at.Z - 1) / 2),
            ("turning", 0, at => at.X), ("turning", 1, at => at.Y), ("turning", 2, at => at.X * at.Z), ("turning", 3, at => at.Y * at.Z),
        ];
        Assert.All(terms, term =>
        {
            Pixel marked = Centre(mars, Reflectance.Lambert, normal => 1 + SmallChange * term.Pattern(toBody * normal));
            Pixel shift = biases.Single(bias => (bias.Block, bias.Component) == ($"albedo.mars.{term.Term}", term.Component)).ShiftPx;
            Near.Equal(1 / SmallChange * (marked - Centre(mars, Reflectance.Lambert, _ => 1)), shift, 0.004);
        });
    }

    [Theory]
    [InlineData(10)]
    [InlineData(75)]
    [InlineData(140)]
    public void EveryLawLiesWithinThePhasePriorAndOnItsLine(double phaseDeg)
    {
        PlanetView earth = Seen(Body.Earth, phaseDeg);
        Pixel perExponent = Usual.Biases(earth, Paper.Start, ToRadii).First(bias => bias.Block == "phase.earth").ShiftPx;
        double sigma = Usual.Blocks(Body.Earth).Single(block => block.Name == "phase.earth").Sigmas[0];
        Pixel Shift(Reflectance law) => Centre(earth, law, _ => 1) - Centre(earth, Reflectance.Lambert, _ => 1);

        // The renderer's Minnaert law has k = 0.7.
        Near.Equal(-0.3 * perExponent, Shift(Reflectance.Minnaert), 0.2 * Shift(Reflectance.Minnaert).Length);
        Assert.InRange(Shift(Reflectance.LommelSeeliger).Length / perExponent.Length, 0.5 * sigma, 1.5 * sigma);
    }

    [Fact]
    public void TheSettingsAreWhatTheySay()
    {
        PlanetView earth = Seen(Body.Earth, 2);
        List<PixelBias> biases = Usual.Biases(earth, Paper.Start, ToRadii);
        Dictionary<string, StateBlock> blocks = Usual.Blocks(Body.Earth).ToDictionary(block => block.Name);
        double SigmaRadii(string block) => Math.Sqrt(
            biases.Where(bias => bias.Block == block).Sum(bias => (blocks[block].Sigmas[bias.Component] * bias.ShiftPx).LengthSquared));
        Near.Share(0.1 * LitSphere.PhotocentreRadii(earth.Phase), SigmaRadii("phase.earth"), 0.05);
        Near.Share(0.06 * Sight.Cross(Vec3.UnitZ).Length, SigmaRadii("albedo.earth.north"), 0.02);
        Assert.All(new PhotocentreError(0, 0).Blocks(Body.Earth), block => Assert.Equal(Role.Fixed, block.Role));
    }

    /// <summary>The sidereal days are 23.93 h, 27.32 d and 9.925 h. Venus's is 243 d.</summary>
    [Fact]
    public void PatchesLastAThirdOfEachBodysOwnTurn()
    {
        double Hours(Body body) => Usual.Blocks(body).Single(block => block.Name == $"albedo.{body.Name}.patches").CorrelationTimeS / 3600;

        Near.Share(23.93 / 3, Hours(Body.Earth), 0.001);
        Near.Share(27.32 * 24 / 3, Hours(Body.Moon), 0.001);
        Near.Share(9.925 / 3, Hours(Body.Jupiter), 0.001);
        Near.Share(30 * 24, Hours(Body.Venus), 0.001);
    }

    private static PlanetView Seen(Body body, double phaseDeg)
    {
        Vec3 fromSun = Rotation.FromVector(double.DegreesToRadians(phaseDeg) * Sight.Cross(new(0.2, 0.1, 1)).Normalized()) * Sight;
        return new(body, 2e8 * fromSun, Sight, 0, default);
    }

    private static Pixel Centre(PlanetView planet, Reflectance law, Func<Vec3, double> albedo) =>
        LitDisc.Points(Sight, planet.PositionKm, ToRadii, new(law), albedo)
            .Aggregate(default(Pixel), (sum, one) => sum + one.Share * one.Offset);
}

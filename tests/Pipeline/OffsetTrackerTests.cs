using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Offsets;
using Vbn.Pipeline.Offsets;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Tests;

public class OffsetTrackerTests
{
    private static readonly DirectionSettings Sensor = new() { SigmaArcsec = 0.2 };
    private static readonly Vec3[] BeaconsKm = [new(1e8, 0, 2e7), new(-3e7, 9e7, -4e7), new(2e7, -6e7, 8e7), new(-1e8, -5e7, 0)];

    [Fact]
    public void FiveExactSightingsGiveAllNineOffsets()
    {
        Epoch end = default(Epoch).PlusSeconds(5 * 720);
        double[] offsets = new AsynchronousTriangulation([.. Sightings(5, 0).Select(one => OffsetSighting.Of(
            one.Epoch, null, new(one.BeaconKm, Matrix3.Identity), one.Seen, Sensor, Linearisation.Sighting))]).Offsets();
        Near.Equal(OffsetKm(end), Vec3.From(offsets), 1e-3);
        Near.Equal(new(2e-7, 0, -1e-7), Vec3.From(offsets.AsSpan(6)), 1e-10);
    }

    /// <summary>The reference is batch least squares with the paper's own B of equation 2, in which each sighting stands once.</summary>
    [Theory]
    [InlineData("Set")]
    [InlineData("Sighting")]
    public void NoSightingCountsTwice(string update)
    {
        var sightings = Sightings(40, Angle.FromArcseconds(0.2).Radians);
        var navigator = new OffsetTracker(
            new() { Update = Enum.Parse<OffsetUpdate>(update), AccelerationSigmaKmS2 = 0, Linearisation = Linearisation.Reference },
            Sensor, new AtRest(),
            Ephemeris.Bundled, default);
        sightings.ForEach(one => navigator.Process(one.Epoch, one.BeaconKm, one.Seen));

        List<(double[] Row, double Value)> equations = [];
        foreach ((Epoch epoch, Vec3 beaconKm, Vec3 seen) in sightings)
        {
            (double longitude, double latitude) = (Sky.RightAscension(beaconKm).Radians, Sky.Declination(beaconKm).Radians);
            (double hours, double weight) = (epoch.SecondsSince(sightings[^1].Epoch) / 3600, 1 / Angle.FromArcseconds(0.2).Radians);
            double[] Row(Vec3 block) =>
                [.. new[] { 1, hours, hours * hours / 2 }.SelectMany(factor => new[] { block.X, block.Y, block.Z }.Select(
                value => weight * factor * value / beaconKm.Length))];
            equations.Add((
                Row(new(Math.Sin(longitude), -Math.Cos(longitude), 0)),
                weight * Math.Cos(latitude) * Math.IEEERemainder(Sky.RightAscension(seen).Radians - longitude, Math.Tau)));
            equations.Add((
                Row(new(Math.Cos(longitude) * Math.Sin(latitude), Math.Sin(longitude) * Math.Sin(latitude), -Math.Cos(latitude))),
                weight * (Sky.Declination(seen).Radians - latitude)));
        }

        var rows = Matrix<double>.Build.DenseOfRowArrays(equations.Select(equation => equation.Row));
        Near.Covariance(rows.TransposeThisAndMultiply(rows).Inverse().SubMatrix(0, 3, 0, 3), navigator.Estimate.Covariance, 1e-6);
        Near.Equal(Vec3.From(rows.Solve(Vector<double>.Build.Dense([.. equations.Select(equation => equation.Value)])).AsArray()),
            navigator.Estimate.State.PositionKm, 0.1);
    }

    [Theory]
    [InlineData("Wheel", 5)]
    [InlineData("Diabolo", 3)]
    public void EveryNotionalBeaconHasThePapersParallax(string shape, int onBisector)
    {
        Vec3 referenceKm = Paper.StartState.PositionKm, actualKm = referenceKm + new Vec3(9000, -4000, 100);
        Vec3[] beaconsKm = [.. Enumerable.Range(0, 5).Select(
            index => new NotionalSettings { Shape = Enum.Parse<NotionalShape>(shape) }.BeaconKm(index, Paper.StartState, actualKm))];
        Assert.All(beaconsKm, beaconKm => Assert.Equal(0.48, (beaconKm - referenceKm).AngleTo(beaconKm - actualKm).Degrees, 1e-4));
        Assert.Equal(
            onBisector, beaconsKm.Count(beaconKm => Math.Abs((beaconKm - referenceKm).Length - (beaconKm - actualKm).Length) < 1e-3));
    }

    private static Vec3 OffsetKm(Epoch epoch) =>
        new Vec3(900, -400, 200) + epoch.TdbSeconds * (new Vec3(1e-3, 2e-3, 0) + epoch.TdbSeconds / 2 * new Vec3(2e-7, 0, -1e-7));

    private static List<(Epoch Epoch, Vec3 BeaconKm, Vec3 Seen)> Sightings(int count, double sigmaRad)
    {
        var random = new RandomStream(6);
        return [.. Enumerable.Range(1, count)
            .Select(index => (Epoch: default(Epoch).PlusSeconds(720 * index), BeaconKm: BeaconsKm[index % 4])).Select(
            one => (one.Epoch, one.BeaconKm,
                ((one.BeaconKm - OffsetKm(one.Epoch)).Normalized() + sigmaRad * random.NextGaussianVector()).Normalized()))];
    }

    private sealed class AtRest : IMotion
    {
        public StateVector At(Epoch epoch) => default;
    }
}

using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Camera;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Random;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Techniques;
using Vbn.StarId.Attitude;

namespace Vbn.Tests;

/// <summary>Each parameter is put into a truth that is built here. The residual must vanish once the state holds that value.</summary>
public class ParameterTests
{
    private const double Days = 10;

    private static readonly Epoch Stamp = Paper.Start.PlusSeconds(Days * 86_400);
    private static readonly CameraModel Given = Paper.Camera.With(new(-0.05));
    private static readonly Lens Lens = new(Given);
    private static readonly Alignment Alignment = new();
    private static readonly StateValues Nominal = FilterOf(Paper.Scenario.Flight with { Profile = Profile.Precise }).State;

    public static TheoryData<string, double[], bool> Errors => new()
    {
        { Lens.Focal, [1e-3], false },
        { Lens.Focal, [1e-3], true },
        { Lens.FocalDrift, [1e-4], false },
        { Lens.FocalWander, [1e-3], false },
        { Lens.PrincipalPoint, [8, -6], false },
        { Lens.PrincipalPoint, [0.4, -0.3], true },
        { Lens.Distortion, [0.05, 0], false },
        { Lens.Distortion, [0, 3], true },
        { Alignment.Name, [1e-4, -2e-4, 3e-4], true },
        { Clock.Name, [2000, 0], false },
    };

    [Theory]
    [MemberData(nameof(Errors))]
    public void ASightingIsExplainedByTheTrueValue(string block, double[] values, bool isSupplied)
    {
        StateValues truth = Nominal.With(block, values);
        PixelObservation observation = Sighted(truth, isSupplied, out _);

        Measurement before = observation.Linearised(Nominal, Ephemeris.Bundled);
        Vector<double> foreseen = before.Jacobian * (Vector<double>.Build.Dense(truth.All) - Vector<double>.Build.Dense(Nominal.All));
        double offPx = before.Innovation.L2Norm();

        Assert.InRange(offPx, 0.02, 10);
        Assert.InRange(observation.Linearised(truth, Ephemeris.Bundled).Innovation.L2Norm(), 0, 0.03 * offPx);
        Assert.InRange((before.Innovation - foreseen).L2Norm(), 0, 0.03 * offPx);
    }

    [Fact]
    public void OneFramesStarsGiveTheLensAndTheAlignment()
    {
        StateValues truth = Nominal.With(Lens.Focal, 1e-3).With(Lens.PrincipalPoint, 0.5, -0.4).With(Lens.Distortion, 0.01, 0)
            .With(Alignment.Name, 1e-4, -5e-5, 0);
        Sighted(truth, isSupplied: false, out FramePointing pointing);
        ExtendedKalmanFilter filter =
            FilterOf(Paper.Scenario.Flight with { Profile = Profile.Precise, Parameters = new() { FocalDriftSigmaPerDay = 0 } });

        Assert.Equal([typeof(LensObservation), typeof(AlignmentObservation)], pointing.Calibrations.Select(one => one.GetType()));
        pointing.Calibrations.ToList().ForEach(calibration => filter.Update(calibration));

        Assert.Equal(1e-3, filter.State[Lens.Focal], 1e-5);
        Assert.Equal(0.01, filter.State[Lens.Distortion], 5e-4);
        Near.Equal(new Pixel(0.5, -0.4), new(filter.State[Lens.PrincipalPoint, 0], filter.State[Lens.PrincipalPoint, 1]), 0.03);
        Near.Equal(truth.Vector(Alignment.Name), filter.State.Vector(Alignment.Name), 1.5e-5);
    }

    [Fact]
    public void TheClockGainsAtItsRateAndStrongerSunlightPushesOutwards()
    {
        SpacecraftSettings spacecraft = Paper.Scenario.Flight.Spacecraft!;
        Forces With(double scale) => new(Ephemeris.Bundled, new([], scale * spacecraft.RadiationGmKm3S2));
        var propagator = new Propagator(
            [new OrbitMotion(StateBlock.OfOrbit(Paper.StartState, 1, 1), With(1)), .. new Clock().Dynamics(new()),
                new RadiationScale(spacecraft, new())], []);

        StateValues start = propagator.Layout.Prior.With(Clock.Name, 3, 1e-6).With(RadiationScale.Name, 0.5);
        StateValues end = propagator.Propagate(start, Paper.Start, Stamp).State;

        Assert.Equal(3 + 1e-6 * Days * 86_400, end[Clock.Name], 1e-9);
        Near.Equal(With(1.5).Coast(Paper.StartState, Paper.Start, Stamp).PositionKm, end.Orbit.PositionKm, 1e-3);

        // Both act linearly, so the transition matrix must foresee what they do.
        (StateValues nominal, Matrix<double> transition, _) = propagator.Propagate(propagator.Layout.Prior, Paper.Start, Stamp);
        Vector<double> Of(StateValues values) => Vector<double>.Build.Dense(values.All);
        Vector<double> foreseen = transition * (Of(start) - Of(propagator.Layout.Prior));
        Assert.All((Of(end) - Of(nominal)).Zip(foreseen), pair => Assert.Equal(pair.First, pair.Second, 1e-2 * Math.Abs(pair.First)));
    }

    private static ExtendedKalmanFilter FilterOf(FlightSettings settings) =>
        FlightModel.Of(settings, settings.InitialState!, Ephemeris.Bundled, end: null).NewFilter();

    /// <summary>
    /// Mars off the axis among a grid of stars, through the camera that a state describes, as the given camera sees them.
    /// </summary>
    private static PixelObservation Sighted(StateValues truth, bool isSupplied, out FramePointing pointing)
    {
        double zoom = 1 + truth[Lens.Focal] + Days * truth[Lens.FocalDrift] + truth[Lens.FocalWander];
        var camera = new CameraModel(
            Given.Width, Given.Height, zoom * Given.FocalLengthPx,
            Given.PrincipalPoint + new Pixel(truth[Lens.PrincipalPoint, 0], truth[Lens.PrincipalPoint, 1]),
            new(Given.Distortion.K1 + truth[Lens.Distortion, 0], truth[Lens.Distortion, 1]));
        Epoch epoch = Stamp.PlusSeconds(-truth[Clock.Name]);
        StateVector observer = new Forces(Ephemeris.Bundled, new([], 0)).Coast(truth.Orbit, Stamp, epoch);
        Vec3 sightKm = (Ephemeris.Bundled.Heliocentric(Body.Mars, epoch) - observer).PositionKm;
        Rotation attitude = Rotation.FromVector(new(0.11, -0.13, 0.5)) * Rotation.LookingAt(sightKm, default);

        var random = new RandomStream(1);
        Pixel[] places = [.. Enumerable.Range(0, 400).Select(index => new Pixel(20 + 51 * (index % 20), 20 + 51 * (index / 20)))];
        Centroid[] centroids =
            [.. places.Select(place => new Centroid(place + 0.002 * new Pixel(random.NextGaussian(), random.NextGaussian()), 1))];
        IdentifiedStar[] stars = isSupplied
            ? []
            : [.. places.Select((place, index) => new IdentifiedStar(index, attitude.Inverse() * camera.Direction(place), 5, 0, true))];
        var supplied = new SuppliedAttitude(Rotation.FromVector(truth.Vector(Alignment.Name)) * attitude, 1);
        var state = new StateSnapshot(Stamp, Nominal, Dense.Zeros(Nominal.All.Length, Nominal.All.Length));
        var finder = new PointingFinder(Ephemeris.Bundled, Lens, Alignment, false, false, Paper.Start);
        pointing = finder.Of(new(Given, centroids, stars, [], 10, supplied), state);
        return new(
            Stamp, Body.Mars, camera.Project(attitude * sightKm), PixelCovariance.Round(0.01), pointing.Pointing,
            new() { LightTime = false, Aberration = false })
        {
            Modifiers = [new Clock(), Lens, Alignment],
        };
    }
}

using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Settings;

namespace Vbn.Tests;

/// <summary>A flight a million kilometres over the pole of Uranus, with a kernel of Umbriel.</summary>
public class MoonLeadTests
{
    private const string Lead = "ephemeris.lead.umbriel";

    private static readonly Body Umbriel = Body.Parse("umbriel");

    private static readonly StateVector OverThePole = MadeMoons.Axes(Body.Uranus) * new StateVector(1e6 * Vec3.UnitZ, 5 * Vec3.UnitX);

    private readonly FlightModel model = FlightModel.Of(
        new FlightSettings { Profile = Profile.Precise },
        InitialStateSettings.Of(MadeMoons.Start, OverThePole, 1, 1e-6) with { Centre = "uranus" },
        Ephemeris.Bundled.With([MadeMoons.Circling(Umbriel, 1, isFromPlanet: true)]), MadeMoons.Day(10));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(9)]
    public void ALeadThatWasLearntPutsTheMoonWhereItsKernelHasItLater(double day)
    {
        const double LeadKm = 70;
        ExtendedKalmanFilter filter = model.NewFilter();
        StateValues ahead = filter.Propagator.Propagate(filter.State.With(Lead, [LeadKm]), MadeMoons.Start, MadeMoons.Day(day)).State;
        StateVector listed = FromUranus(MadeMoons.Day(day));
        StateVector moved = FromUranus(MadeMoons.Day(day).PlusSeconds(LeadKm / listed.VelocityKmS.Length)) - listed;

        StateEstimate beside = model.OrbitBeside(new(MadeMoons.Day(day), ahead, filter.Snapshot.Covariance), Umbriel);

        Near.Equal(moved.PositionKm, (ahead.Orbit - beside.State).PositionKm, 0.1);
        Near.Equal(moved.VelocityKmS, (ahead.Orbit - beside.State).VelocityKmS, 1e-6);
    }

    [Fact]
    public void TheMoonIsLeastSureAlongItsPath()
    {
        const double SigmaKm = 30;
        StateVector moon = FromUranus(MadeMoons.Start);
        Matrix3 covarianceKm2 = model.OrbitFrom(model.NewFilter().Snapshot, Umbriel).PositionCovarianceKm2;
        double VarianceKm2(Vec3 along) => along.Normalized().Dot(covarianceKm2 * along.Normalized());

        Near.Share(SigmaKm * SigmaKm, VarianceKm2(moon.VelocityKmS) - VarianceKm2(moon.PositionKm), 0.05);
    }

    private StateVector FromUranus(Epoch epoch) =>
        model.Ephemeris.Heliocentric(Umbriel, epoch) - model.Ephemeris.Heliocentric(Body.Uranus, epoch);
}

using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Observations;

/// <summary>A beacon's direction as the moving spacecraft sees it, a unit ICRF vector, and the deviation of each of its angles.</summary>
internal readonly record struct DirectionSighting(Epoch Epoch, Body Body, Vec3 Direction, Angle Sigma);

/// <summary>Ecliptic azimuth and elevation of a line of sight, in rad: Andreis et al. (2022), equations 3 to 8 and 20 to 23.</summary>
/// <param name="BeaconSigmaKm">The uncertainty of the beacon's position, to add to the noise.</param>
internal sealed record DirectionObservation(DirectionSighting Seen, DirectionSettings Sensor, double BeaconSigmaKm = 0)
    : Observation(Seen.Epoch, Seen.Body)
{
    /// <summary>Keeps the azimuth finite at the pole.</summary>
    private const double LeastCosElevation = 1e-9;

    private static readonly Rotation ToEcliptic = Rotation.EclipticToIcrf.Inverse();

    public override bool IsBearing => true;

    protected override Measurement Predicted(Epoch epoch, in StateVector observer, StateValues state, Ephemeris ephemeris)
    {
        var sight = LineOfSight.To(Body, epoch, observer.PositionKm, ephemeris, Sensor.LightTime);
        double rangeKm = sight.Km.Length;
        Vec3 predicted = ToEcliptic * sight.Km.Normalized();
        Vec3 seen = ToEcliptic * Sensor.WithoutAberration(Seen.Direction, observer.VelocityKmS);
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(predicted);
        double cosElevation = Math.Max(north.Z, LeastCosElevation);

        // The angle between the two projections is the difference of the azimuths, and has no seam at 180°.
        double azimuthRad = Math.Atan2(predicted.X * seen.Y - predicted.Y * seen.X, predicted.X * seen.X + predicted.Y * seen.Y);
        double elevationRad = Sky.Declination(seen).Radians - Sky.Declination(predicted).Radians;
        var measurement = new Measurement(state, [azimuthRad, elevationRad], Noise(rangeKm, cosElevation));

        // The correction for aberration moves the observation, so the velocity enters with the other sign.
        var byDirection = new PixelJacobian(Rotation.EclipticToIcrf * east / cosElevation, Rotation.EclipticToIcrf * north);
        PixelJacobian byBody = byDirection * (1 / rangeKm * sight.ByBody);
        double perKmS = Sensor.Aberration ? 1 / Constants.LightSpeedKmS : 0;
        measurement.AddSightPartials(sight.BodyVelocityKmS - observer.VelocityKmS, byBody.OfX, byBody.OfY);
        measurement.AddVelocityPartials(perKmS * byDirection.OfX, perKmS * byDirection.OfY);
        return measurement;
    }

    /// <summary>Towards ecliptic east and north, in arcseconds.</summary>
    public override double[] Shown(Measurement measurement)
    {
        double cosElevation = Sky.EastAndNorth(ToEcliptic * Seen.Direction).North.Z;
        double arcsecPerRad = Angle.FromRadians(1).Arcseconds;
        return [arcsecPerRad * (cosElevation * measurement.Innovation[0]), arcsecPerRad * measurement.Innovation[1]];
    }

    /// <summary>A residual as a change of the unit ICRF direction.</summary>
    public Vec3 OnSky(Measurement measurement)
    {
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(ToEcliptic * Seen.Direction);
        return Rotation.EclipticToIcrf * (north.Z * measurement.Innovation[0] * east + measurement.Innovation[1] * north);
    }

    private Matrix<double> Noise(double rangeKm, double cosElevation)
    {
        double ofSensor = Math.Pow(Seen.Sigma.Radians, 2), ofBeacon = Math.Pow(BeaconSigmaKm / rangeKm, 2);
        double stretch = 1 / (cosElevation * cosElevation);
        double ofAzimuth = ofSensor * (Sensor.RoundOnSky ? stretch : 1) + ofBeacon * stretch;
        return Matrix<double>.Build.Dense(2, 2, [ofAzimuth, 0, 0, ofSensor + ofBeacon]);
    }
}

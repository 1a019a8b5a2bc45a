using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Offsets;

internal enum Linearisation
{
    /// <summary>About the measured direction. The spacecraft lies on that line, so the equations are exact for any offset.</summary>
    Sighting,

    /// <summary>About the direction from the reference, as Segret et al. have it. It errs by the square of the parallax.</summary>
    Reference,
}

/// <summary>One direction as two equations in the offset δr from a reference, each of unit variance: rows · δr = values.</summary>
/// <param name="Body">Null for a notional beacon.</param>
internal sealed record OffsetSighting(Epoch Epoch, Body? Body, PixelJacobian RowsPerKm, Pixel Values) : IObservation
{
    /// <summary>The offset in acceleration. Those in position and velocity are the state's orbit.</summary>
    public const string Acceleration = "acceleration.offset";

    /// <summary>Keeps the longitude's weight finite at the pole.</summary>
    private const double LeastCosLatitude = 1e-9;

    /// <summary>Equation 2 of Segret et al., with the longitude's row times cos φ, so that a beacon near the pole does no harm.</summary>
    /// <param name="sight">From the reference.</param>
    /// <param name="seen">The measured unit direction, without aberration.</param>
    public static OffsetSighting Of(Epoch epoch, Body? body, LineOfSight sight, Vec3 seen, DirectionSettings sensor, Linearisation about)
    {
        Vec3 expected = sight.Km.Normalized();
        Vec3 tangentPoint = about == Linearisation.Reference ? expected : seen;
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(Rotation.EclipticToIcrf.Inverse() * tangentPoint);
        double sigmaRad = Angle.FromArcseconds(sensor.SigmaArcsec).Radians;
        double eastSigmaRad = sensor.RoundOnSky ? sigmaRad : sigmaRad * Math.Max(north.Z, LeastCosLatitude);
        var whitened = new PixelJacobian(Rotation.EclipticToIcrf * east / eastSigmaRad, Rotation.EclipticToIcrf * north / sigmaRad);
        return new(epoch, body, whitened * (-1 / sight.Km.Length * sight.ByBody), whitened * (seen - expected));
    }

    /// <summary>Its two rows of B, for the nine offsets at another epoch: position, velocity, then acceleration.</summary>
    public IEnumerable<double[]> RowsAt(Epoch epoch)
    {
        double seconds = Epoch.SecondsSince(epoch);
        double[] factors = [1, seconds, seconds * seconds / 2];
        double[] Row(Vec3 perKm) => [.. factors.SelectMany(factor => new[] { factor * perKm.X, factor * perKm.Y, factor * perKm.Z })];
        return [Row(RowsPerKm.OfX), Row(RowsPerKm.OfY)];
    }

    public Measurement Linearised(StateValues state, Ephemeris ephemeris) => LinearisedAt(Epoch, state);

    /// <param name="epoch">At which the state holds.</param>
    public Measurement LinearisedAt(Epoch epoch, StateValues state)
    {
        var measurement = new Measurement(state, Values, PixelCovariance.Round(1));
        double seconds = Epoch.SecondsSince(epoch);
        for (int axis = 0; axis < 3; axis++)
        {
            var perKm = new Pixel(RowsPerKm.OfX[axis], RowsPerKm.OfY[axis]);
            Pixel perKmS = seconds * perKm, perKmS2 = seconds * seconds / 2 * perKm;
            measurement.AddLinearTerm(StateBlock.Orbit, axis, perKm.X, perKm.Y);
            measurement.AddLinearTerm(StateBlock.Orbit, 3 + axis, perKmS.X, perKmS.Y);
            measurement.AddLinearTerm(Acceleration, axis, perKmS2.X, perKmS2.Y);
        }

        if (Body is { } body)
        {
            EphemerisError.AddTo(measurement, body, [-RowsPerKm.OfX, -RowsPerKm.OfY]);
        }

        return measurement;
    }

    /// <summary>How much the sum of the position's variances would fall by it.</summary>
    public double VarianceReductionKm2(StateSnapshot prior)
    {
        Matrix<double> rows = LinearisedAt(Epoch, prior.Values).Jacobian;
        Matrix<double> cross = rows.Times(prior.Covariance);
        Matrix<double> innovationCovariance = cross.TimesTransposed(rows).AddInPlace(Matrix<double>.Build.DenseIdentity(2));
        Matrix<double> withPosition = cross.SubMatrix(0, 2, prior.Layout.PlaceOf(StateBlock.Orbit).Start, 3);
        Matrix<double> whitened = withPosition.ForwardSubstituted(innovationCovariance.LowerRoot());
        return Spans.Dot(whitened.Values(), whitened.Values());
    }
}

using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Pipeline.Stars;
using Vbn.StarId.Attitude;

namespace Vbn.Pipeline.Techniques;

/// <summary>Where a frame looks, and what the frame says of the camera.</summary>
/// <param name="Fit">The attitude that is used: the stars', or else the supplied one, which has no pairs.</param>
/// <param name="StarResiduals">How far each trusted star fell from its place.</param>
/// <param name="Calibrations">Of the lens and the alignment, where the state has them.</param>
internal sealed record FramePointing(
    Pointing Pointing, AttitudeFit Fit, IReadOnlyList<(double Magnitude, double ResidualPx)> StarResiduals,
    IReadOnlyList<IObservation> Calibrations)
{
    /// <summary>A principal point that seems to have moved by less than this is not told apart from the one that was given.</summary>
    public const double NotablePrincipalPointPx = 1;

    /// <summary>How fast a spacecraft's attitude may drift between a frame for the stars and one for the body.</summary>
    private const double DriftArcsecPerS = 2;

    /// <summary>Of the attitude, in rad², so long before or after it was measured.</summary>
    public Matrix3 CovarianceAfter(double ageS)
    {
        double driftRad = Angle.FromArcseconds(DriftArcsecPerS * ageS).Radians;
        return Fit.CovarianceRad2 + driftRad * driftRad * Matrix3.Identity;
    }

    /// <summary>
    /// The attitude and the camera to show to users. Stars fix the direction of each pixel far better than they fix the principal point,
    /// so the boresight stays on the given one unless that is clearly wrong.
    /// </summary>
    public (AttitudeFit Attitude, CameraModel Camera) Reported(CameraModel given)
    {
        CameraModel camera = Pointing.Camera;
        double shiftPx = (camera.PrincipalPoint - given.PrincipalPoint).Length;
        if (shiftPx == 0 || shiftPx >= NotablePrincipalPointPx)
        {
            return (Fit, camera);
        }

        Rotation turn = Rotation.FromVector(camera.Direction(given.PrincipalPoint).Cross(Vec3.UnitZ));
        return (Fit with { Rotation = turn * Fit.Rotation }, camera.With(camera.FocalLengthPx, given.PrincipalPoint, camera.Distortion));
    }
}

/// <summary>Works out a frame's attitude for a state: through its lens, free of aberration, and from the better of two sources.</summary>
/// <param name="start">From which the focal length drifts.</param>
internal sealed class PointingFinder(
    Ephemeris ephemeris, Lens lensStates, Alignment alignment, bool correctsAberration, bool correctsParallax, Epoch start)
{
    /// <summary>A supplied attitude this far from the stars' is a blunder, and says nothing of the tracker's alignment.</summary>
    public const double BlunderDeg = 0.5;

    public FramePointing Of(IdentifiedField field, StateSnapshot state)
    {
        double days = state.Epoch.SecondsSince(start) / Constants.SecondsPerDay;
        LensCorrection lens = lensStates.In(state.Values, days);
        CameraModel camera = lens.Applied(field.Camera);
        FramePointing? ofStars = OfStars(field, camera, lens, state);
        if (field.Supplied is not { } supplied)
        {
            return ofStars ?? throw new InvalidOperationException("A field has stars or a supplied attitude.");
        }

        FramePointing ofTracker = OfTracker(supplied, ofStars?.Pointing.Camera ?? camera, lens, state);
        if (ofStars is null)
        {
            return ofTracker;
        }

        Vec3 turnRad = ofStars.Fit.Rotation.TurnTo(supplied.Rotation);
        if (Angle.FromRadians(turnRad.Length).Degrees > BlunderDeg + Angle.FromArcseconds(5 * supplied.SigmaArcsec).Degrees)
        {
            return ofStars;
        }

        List<IObservation> calibrations = [.. ofStars.Calibrations];
        if (state.Layout.Has(alignment.Name))
        {
            Matrix3 noiseRad2 = ofTracker.Fit.CovarianceRad2 + ofStars.Fit.CovarianceRad2;
            calibrations.Add(new AlignmentObservation(state.Epoch, alignment, lensStates, turnRad, noiseRad2, ofStars.Pointing));
        }

        // Half way out in the field, where the roll counts too.
        double offAxis = Math.Tan(camera.FieldRadius.Radians) / 2;
        double Variance(Vec3 aboutAxes) => aboutAxes.X + aboutAxes.Y + offAxis * offAxis * aboutAxes.Z;
        bool areStarsBetter = Variance(ofStars.Fit.CovarianceRad2.Diagonal) <= Variance(ofTracker.Fit.CovarianceRad2.Diagonal);
        return (areStarsBetter ? ofStars : ofTracker) with { StarResiduals = ofStars.StarResiduals, Calibrations = calibrations };
    }

    private FramePointing OfTracker(SuppliedAttitude supplied, CameraModel camera, LensCorrection lens, StateSnapshot state)
    {
        Vec3 alignmentRad = state.Values.Vector(alignment.Name);
        Rotation attitude = Rotation.FromVector(-alignmentRad) * supplied.Rotation;
        Matrix3 noiseRad2 = Math.Pow(Angle.FromArcseconds(supplied.SigmaArcsec).Radians, 2) * Matrix3.Identity;
        return new(new(camera, attitude) { Lens = lens, AlignmentRad = alignmentRad }, new(attitude, noiseRad2, default, []), [], []);
    }

    private AttitudeFit Corrected(AttitudeFit seen, StateSnapshot state)
    {
        if (!correctsAberration && !correctsParallax)
        {
            return seen;
        }

        StateVector observer = state.Values.Orbit + ephemeris.Barycentric(Body.Sun, state.Epoch);
        return seen.Corrected(correctsAberration ? observer.VelocityKmS : default, correctsParallax ? observer.PositionKm : default);
    }

    private FramePointing? OfStars(IdentifiedField field, CameraModel camera, LensCorrection lens, StateSnapshot state)
    {
        if (field.Attitude.Pairs.Count == 0)
        {
            return null;
        }

        field = camera == field.Camera ? field : FieldRefiner.Reweighted(field, camera);
        IdentifiedStar[] trusted = [.. field.Stars.Where(star => star.IsTrusted)];
        AttitudeFit Through(CameraModel one) =>
            one == field.Camera ? field.Attitude : AttitudeFit.To(IdentifiedField.TrustedPairs(one, field.Centroids, trusted));

        // Aberration and the lens stretch the rows much as a rate does, so the rate is fitted again once they are allowed for.
        if (camera.Shutter.IsRolling && ShutterFit.Of(camera, Corrected(Through(camera), state)) is { } first)
        {
            camera = camera.Turning(first.RateRadS);
        }

        AttitudeFit seen = Through(camera);
        double pixelRad = camera.PixelAngle.Radians;
        (double, double)[] residuals =
            [.. trusted.Zip(seen.Pairs, (star, pair) => (star.Magnitude, Math.Sqrt(pair.ResidualSquared(seen.Rotation)) / pixelRad))];

        AttitudeFit fit = Corrected(seen, state);
        var shutter = ShutterFit.Of(camera, fit);
        fit = shutter is null ? fit : fit with { CovarianceRad2 = shutter.CovarianceRad2 };
        var pointing = new Pointing(camera, fit.Rotation) { Lens = lens };
        if (!lensStates.IsIn(state.Layout))
        {
            return new(pointing, fit, residuals, []);
        }

        var stars = new StarEquations(camera, fit, shutter);
        LensObservation? ofLens = stars.Observation(state.Epoch, lensStates, lens);
        return new(pointing with { TurnByLensRad = stars.TurnByLensRad }, fit, residuals, ofLens is null ? [] : [ofLens]);
    }
}

using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Shapes;

namespace Vbn.Navigation.Surfaces;

/// <summary>A piece of ground in two frames.</summary>
/// <param name="EarlierRay">In the earlier frame's camera.</param>
/// <param name="Ground">It lies on the plane through this, on the shape's axes.</param>
internal readonly record struct GroundTrack(Vec3 EarlierRay, Pixel Later, SurfaceHit Ground);

/// <summary>Where some features should be in a later frame, from where they were in an earlier one.</summary>
/// <param name="Camera">Of the later frame.</param>
internal sealed record TrackGeometry(IReadOnlyList<GroundTrack> Tracks, CameraModel Camera)
{
    /// <summary>The steps of the differences that give the partials: as a share of the range, and in radians.</summary>
    private const double Step = 1e-6;

    /// <summary>Each feature's x and y in turn.</summary>
    public Vector<double> Measured =>
        Vector<double>.Build.DenseOfEnumerable(Tracks.SelectMany(track => (double[])[track.Later.X, track.Later.Y]));

    /// <param name="heightKm">Of the real ground above its plane.</param>
    public Pixel PlaceOf(in GroundTrack track, in ShapePose earlier, in ShapePose later, double heightKm = 0)
    {
        Vec3 eyeKm = earlier.EyeKm, along = earlier.ToCamera.Inverse() * track.EarlierRay;
        (Vec3 pointKm, Vec3 normal) = track.Ground;
        double rangeKm = (normal.Dot(pointKm - eyeKm) + heightKm) / normal.Dot(along);
        return Camera.Project(later.SightKm(eyeKm + rangeKm * along));
    }

    /// <inheritdoc cref="Measured"/>
    public Vector<double> Predicted(in ShapePose earlier, in ShapePose later)
    {
        double[] places = new double[2 * Tracks.Count];
        for (int index = 0; index < Tracks.Count; index++)
        {
            (places[2 * index], places[2 * index + 1]) = PlaceOf(Tracks[index], earlier, later);
        }

        return Vector<double>.Build.Dense(places);
    }

    /// <summary>The predicted places' derivatives by each pose: three columns for its centre, and three for its turn.</summary>
    public (Matrix<double> ByEarlier, Matrix<double> ByLater) Slopes(ShapePose earlier, ShapePose later)
    {
        Vector<double> plain = Predicted(earlier, later);
        double stepKm = Step * later.CentreKm.Length;
        Vec3[] axes = [Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ];
        Matrix<double> Of(Func<Vec3, Vec3, Vector<double>> moved) => Matrix<double>.Build.DenseOfColumnVectors(
            axes.Select(axis => (moved(stepKm * axis, default) - plain) / stepKm)
                .Concat(axes.Select(axis => (moved(default, Step * axis) - plain) / Step)));
        return (
            Of((shiftKm, turnRad) => Predicted(earlier.Moved(shiftKm, turnRad), later)),
            Of((shiftKm, turnRad) => Predicted(earlier, later.Moved(shiftKm, turnRad))));
    }
}

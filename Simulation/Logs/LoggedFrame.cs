using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.State;
using Vbn.Pipeline.Outcomes;
using Vbn.Render;
using Vbn.Simulation.Events;

namespace Vbn.Simulation.Logs;

/// <summary>One case's row of a frame, with what it takes to make that frame again without flying up to it.</summary>
internal sealed record LoggedFrame(FrameRow Row)
{
    /// <summary>Only the case that points the camera has it, and only in a cruise.</summary>
    public FrameAim? Aim { get; init; }

    /// <summary>Null if the frame had none.</summary>
    public LoggedAttitude? Attitude { get; init; }

    /// <summary>Null but in a cruise.</summary>
    public LoggedPrediction? Prediction { get; init; }
}

/// <summary>The attitude that the flight side found.</summary>
/// <param name="Up">The position angle of the camera's −y axis.</param>
/// <param name="Stars">Those that it rests on.</param>
/// <param name="RateRadS">Zero without a rolling shutter.</param>
internal sealed record LoggedAttitude(Vec3 Boresight, Angle Up, int Stars, Vec3 RateRadS)
{
    public Rotation Rotation => Rotation.LookingAt(Boresight, Up);

    public static LoggedAttitude Of(in Rotation attitude, int stars, Vec3 rateRadS)
    {
        (Vec3 east, Vec3 north) = Sky.EastAndNorth(attitude.Boresight);
        Vec3 up = -attitude.Matrix.Row1;
        return new(attitude.Boresight, Angle.FromRadians(Math.Atan2(up.Dot(east), up.Dot(north))), stars, rateRadS);
    }
}

/// <summary>
/// The orbit that a frame was searched with, as its error and the root of its position's covariance. They are on the camera's axes,
/// where a few digits hold what matters across the line of sight, however large the error along it.
/// </summary>
/// <param name="RootDiagonalKm">With the next, the lower-triangular root.</param>
/// <param name="RootBelowKm">Its elements yx, zx and zy.</param>
internal sealed record LoggedPrediction(StateVector Error, Vec3 RootDiagonalKm, Vec3 RootBelowKm)
{
    public static LoggedPrediction Of(StateEstimate estimate, in Pose truth)
    {
        Matrix3 turn = AxesOf(truth).Matrix;
        Matrix3 covariance = turn * estimate.PositionCovarianceKm2 * turn.Transposed();
        Matrix<double> root = Matrix<double>.Build.Dense(3, 3, (row, column) => covariance[row, column]).LowerRoot();
        StateVector error = AxesOf(truth) * (estimate.State - truth.State);
        return new(error, new(root[0, 0], root[1, 1], root[2, 2]), new(root[1, 0], root[2, 0], root[2, 1]));
    }

    /// <summary>
    /// What is added to a prediction beside a body with a shape before it is logged: that body's true offset from its ephemeris. The error
    /// is then of metres, and is kept as finely as a close frame needs. Zero for any other body.
    /// </summary>
    public static StateVector OffsetOf(Body target, Epoch epoch, Ephemeris known, Func<Ephemeris> world) =>
        known.Own(target).Properties.Priors is null ? default : world().Heliocentric(target, epoch) - known.Heliocentric(target, epoch);

    public StateEstimate Restored(Epoch epoch, in Pose truth)
    {
        Rotation toIcrf = AxesOf(truth).Inverse();
        Matrix3 root = toIcrf.Matrix * new Matrix3(
            new(RootDiagonalKm.X, 0, 0), new(RootBelowKm.X, RootDiagonalKm.Y, 0), new(RootBelowKm.Y, RootBelowKm.Z, RootDiagonalKm.Z));
        Matrix3 covariance = root * root.Transposed();
        return new(
            epoch, truth.State + toIcrf * Error,
            Matrix<double>.Build.Dense(6, 6, (row, column) => row < 3 && column < 3 ? covariance[row, column] : 0));
    }

    /// <summary>Without the roll, which would make the numbers jump from one window to the next.</summary>
    private static Rotation AxesOf(in Pose truth) => Rotation.LookingAt(truth.Attitude.Boresight, default);
}

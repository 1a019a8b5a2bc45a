using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Flight;

/// <summary>
/// Steers to places beside a body. It flies the filter ahead, so it allows for every force and error that has been learned.
/// </summary>
internal sealed class CloseGuidance(Navigator navigator, Body body)
{
    private const int MaxIterations = 12;

    /// <summary>A miss is small enough below this share of the goal's distance from the body.</summary>
    private const double ConvergedShare = 1e-4;

    /// <summary>From the body, wherever that really is.</summary>
    public StateEstimate EstimateAt(Epoch epoch) => navigator.Model.OrbitFrom(navigator.SnapshotAt(epoch), body);

    /// <summary>The burn that reaches a place from the body at a later time. For the same time, it is the burn that stops.</summary>
    /// <returns>Null if none was found that misses the body.</returns>
    public Vec3? BurnKmS(Epoch epoch, Epoch until, Vec3 goalKm)
    {
        (Vec3 positionKm, Vec3 velocityKmS) = EstimateAt(epoch).State;
        if (until <= epoch)
        {
            return -velocityKmS;
        }

        // A straight line is the better guess nearby, and the present course from afar.
        Vec3 straightKmS = (goalKm - positionKm) / until.SecondsSince(epoch) - velocityKmS;
        return Refined(straightKmS, until, goalKm) ?? Refined(default, until, goalKm);
    }

    /// <summary>From the body, if nothing more were sighted or commanded. Null if the estimate falls into it.</summary>
    public StateEstimate? Forecast(Epoch until) => Flown(default, until)?.End;

    private Vec3? Refined(Vec3 deltaVKmS, Epoch until, Vec3 goalKm)
    {
        for (int iteration = 0; iteration < MaxIterations && Flown(deltaVKmS, until) is var (end, byBurn); iteration++)
        {
            Vec3 missKm = end.State.PositionKm - goalKm;
            deltaVKmS -= byBurn.Inverse() * missKm;
            if (!double.IsFinite(deltaVKmS.Length))
            {
                return null;
            }

            if (missKm.Length < ConvergedShare * goalKm.Length)
            {
                return deltaVKmS;
            }
        }

        return null;
    }

    /// <returns>The state from the body after a burn now, and how its position changes with the burn. Null for a fall.</returns>
    private (StateEstimate End, Matrix3 ByBurn)? Flown(Vec3 deltaVKmS, Epoch until)
    {
        ExtendedKalmanFilter filter = navigator.FilterCopy();
        Epoch now = filter.Epoch;
        filter.Apply(new(now, deltaVKmS, 0, 0));
        int position = filter.Layout.PlaceOf(StateBlock.Orbit).Start;
        Matrix<double> byBurn = Matrix<double>.Build.DenseIdentity(filter.Layout.Size).SubMatrix(0, filter.Layout.Size, position + 3, 3);
        IEnumerable<Impulse> planned = navigator.Model.Impulses.Where(impulse => impulse.Epoch > now && impulse.Epoch <= until);
        foreach (Impulse impulse in planned.Append(new(until, default, 0, 0)))
        {
            if (!filter.TryPropagateTo(impulse.Epoch, out Matrix<double>? transition))
            {
                return null;
            }

            byBurn = transition is null ? byBurn : transition * byBurn;
            filter.Apply(impulse);
        }

        return (navigator.Model.OrbitFrom(filter.Snapshot, body), Matrix3.From((row, column) => byBurn[position + row, column]));
    }
}

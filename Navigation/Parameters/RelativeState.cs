using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>The spacecraft's state against where a body really is. What the two errors have in common drops out of it.</summary>
internal static class RelativeState
{
    /// <summary>
    /// The state as if a body were just where its ephemeris puts it: the orbit takes over the body's error, with the sign turned. Whatever
    /// is worked out from that orbit and the ephemeris is then right for this body, and so is its covariance.
    /// </summary>
    /// <param name="shifts">What else moves the body.</param>
    public static StateSnapshot Beside(this StateSnapshot state, Body body, params IEnumerable<IBodyShift> shifts)
    {
        Body[] movers = [.. UncertainBodies.MoversOf(body)];
        OriginShift[] moves =
        [
            .. EphemerisError.BlocksOf(body).Where(state.Layout.Has).SelectMany(OriginShift.Of)
                .Concat(shifts.SelectMany(one => one.ShiftsOf(body, state.Epoch)))
                .Where(move => move.IsIn(state.Layout)),
        ];
        if (movers.Length == 0 && moves.Length == 0)
        {
            return state;
        }

        int orbit = state.Layout.PlaceOf(StateBlock.Orbit).Start;
        double[] values = [.. state.Values.All];
        Matrix<double> covariance = Dense.Zeros(values.Length, values.Length).AddInPlace(state.Covariance);
        foreach (OriginShift move in moves)
        {
            int removed = state.Layout.PlaceOf(move.Block).Start + move.Component;
            TakeOver(values, covariance, orbit, removed, move.PerUnit, isTakenOver: move.Block == state.Layout.Anchor);
        }

        // An error that the state does not hold is independent of it.
        foreach (Body mover in movers)
        {
            for (int axis = state.Layout.PlaceOf(EphemerisError.NameOf(mover)).Size; axis < 3; axis++)
            {
                covariance[orbit + axis, orbit + axis] += Math.Pow(mover.Properties.EphemerisSigmaKm, 2);
            }
        }

        return new(state.Epoch, state.Values with { All = values }, covariance);
    }

    /// <summary>The derivatives of the position and velocity from a body's centre by the whole state.</summary>
    public static Matrix<double> Slopes(StateLayout layout, Body body)
    {
        Matrix<double> slopes = Dense.Zeros(6, layout.Size);
        foreach (string block in EphemerisError.BlocksOf(body).Prepend(StateBlock.Orbit))
        {
            (int start, int size) = layout.PlaceOf(block);
            for (int component = 0; component < size; component++)
            {
                slopes[component, start + component] = block == StateBlock.Orbit ? 1 : -1;
            }
        }

        foreach ((int orbit, int anchor) in layout.AnchoredColumns)
        {
            Spans.AddScaled(slopes.ColumnSpan(anchor), 1, slopes.ColumnSpan(orbit));
        }

        return slopes;
    }

    public static bool IsAnchoredTo(this StateLayout layout, Body body) => layout.Anchor == EphemerisError.NameOf(body);

    /// <summary>The orbit becomes itself less what another component moves the body by, and that other becomes an exact zero.</summary>
    /// <param name="isTakenOver">The covariance is already that of the difference.</param>
    private static void TakeOver(double[] values, Matrix<double> covariance, int orbit, int removed, StateVector perUnit, bool isTakenOver)
    {
        foreach ((int component, double slope) in perUnit.ToArray().Index().Where(one => one.Item != 0))
        {
            int kept = orbit + component;
            values[kept] -= slope * values[removed];
            if (!isTakenOver)
            {
                covariance.SetRow(kept, covariance.Row(kept) - slope * covariance.Row(removed));
                covariance.SetColumn(kept, covariance.Column(kept) - slope * covariance.Column(removed));
            }
        }

        values[removed] = 0;
        covariance.ClearRow(removed);
        covariance.ClearColumn(removed);
    }
}

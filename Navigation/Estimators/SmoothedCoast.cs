using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Estimators;

/// <summary>
/// A stretch of a fitted arc with nothing observed in it. It gives the state in its middle from all the arc's observations, as the smoother
/// would have with a node there.
/// </summary>
/// <param name="FilteredCovariance">At the start, from the observations up to then.</param>
/// <param name="Adjoint">At the end: λ = (P⁻)⁻¹ (xˢ − x⁻). Process noise N moves the smoothed state by N λ.</param>
internal sealed record SmoothedCoast(StateSnapshot Start, StateSnapshot End, Matrix<double> FilteredCovariance, Vector<double> Adjoint)
{
    public double Seconds => End.Epoch.SecondsSince(Start.Epoch);

    /// <summary>From the node before one, up to any impulse that the node has.</summary>
    public static SmoothedCoast To(ArcFit fit, int node) =>
        new(fit.Smoothed(node - 1), Arriving(fit, node), fit.Filtered(node - 1).Covariance, AdjointAt(fit, node));

    /// <summary>The smoothed state at a node, before any impulse there.</summary>
    public static StateSnapshot Arriving(ArcFit fit, int node)
    {
        StateSnapshot after = fit.Smoothed(node);
        if (fit.Nodes[node].Impulse is not { } impulse)
        {
            return after;
        }

        int size = after.Layout.Size, velocity = after.Layout.PlaceOf(StateBlock.Orbit).Start + 3;
        Matrix<double> noise = impulse.NoiseIn(after.Layout);
        Vector<double> change = Vector<double>.Build.Dense(size);
        impulse.DeltaVKmS.CopyTo(change.AsArray().AsSpan(velocity));
        change += noise * AdjointAt(fit, node);
        Matrix<double> filtered = fit.Predicted(node).Covariance - noise;
        Matrix<double> covariance = Smoothed(filtered, Matrix<double>.Build.DenseIdentity(size), noise, after.Covariance);
        return new(after.Epoch, after.Values.Plus((-change).AsArray()), covariance);
    }

    /// <returns>Null if the orbit cannot be followed, as it falls into a body.</returns>
    public (SmoothedCoast First, SmoothedCoast Second)? Halves(Propagator propagator)
    {
        Epoch halfway = Start.Epoch.PlusSeconds(Seconds / 2);
        Propagation first = propagator.Advance(Start.Values, Start.Epoch, halfway);
        if (first.Epoch != halfway || propagator.Advance(first.State, halfway, End.Epoch) is not { } second || second.Epoch != End.Epoch)
        {
            return null;
        }

        Vector<double> adjoint = second.Transition.TransposeThisAndMultiply(Adjoint);
        Vector<double> drift = first.Noise * adjoint;
        StateValues reached = second.State.Plus((second.Transition * drift + second.Noise * Adjoint).AsArray());
        StateValues values = first.State.Plus(drift.AsArray()).Plus(ShareOfMiss(End.Values.Minus(reached), second.Transition));

        Matrix<double> filtered = Carried(FilteredCovariance, first.Transition).AddInPlace(first.Noise);
        var middle = new StateSnapshot(halfway, values, Smoothed(filtered, second.Transition, second.Noise, End.Covariance));
        return (this with { End = middle, Adjoint = adjoint }, this with { Start = middle, FilteredCovariance = filtered });
    }

    private static Vector<double> AdjointAt(ArcFit fit, int node)
    {
        StateSnapshot predicted = fit.Predicted(node);
        double[] gained = fit.Smoothed(node).Values.Minus(predicted.Values);
        return Matrix<double>.Build.Dense(1, gained.Length, gained).TimesInverseOf(predicted.Covariance.LowerRoot()).Row(0);
    }

    private static Matrix<double> Carried(Matrix<double> covariance, Matrix<double> by) => by.Times(covariance).TimesTransposed(by);

    /// <summary>
    /// A step of the smoother as a sum of squares, which rounding cannot make negative: (I − GΦ) P (I − GΦ)ᵀ + G (N + Pˢ) Gᵀ.
    /// </summary>
    private static Matrix<double> Smoothed(Matrix<double> filtered, Matrix<double> transition, Matrix<double> noise, Matrix<double> later)
    {
        Matrix<double> predicted = Carried(filtered, transition).AddInPlace(noise);
        Matrix<double> gain = filtered.TimesTransposed(transition).TimesInverseOf(predicted.LowerRoot());
        Matrix<double> kept = Matrix<double>.Build.DenseIdentity(gain.RowCount) - gain.Times(transition);
        return Carried(filtered, kept).AddInPlace(Carried(noise + later, gain)).SymmetriseInPlace();
    }

    /// <summary>
    /// The fit is linearised, so the start does not lead exactly to the end. The miss is carried back along the orbit and faded in by
    /// 3s² − 2s³, which leaves no kink at either end. Halfway, that is ½, and its slope is 3/2.
    /// </summary>
    private double[] ShareOfMiss(double[] miss, Matrix<double> toEnd)
    {
        (int start, int size) = Start.Layout.PlaceOf(StateBlock.Orbit);
        Vector<double> atMiddle = toEnd.SubMatrix(start, size, start, size).Solve(Vector<double>.Build.Dense(miss[start..(start + size)]));
        (Vec3 positionKm, Vec3 velocityKmS) = StateVector.From(atMiddle.AsArray());
        double[] share = Array.ConvertAll(miss, value => value / 2);
        new StateVector(positionKm / 2, velocityKmS / 2 + 1.5 / Seconds * positionKm).CopyTo(share.AsSpan(start));
        return share;
    }
}

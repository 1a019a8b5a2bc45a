using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators.Forms;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Estimators;

/// <summary>
/// The filter: any dynamics, any observation and any covariance form. Inside, the covariance is in the form's units; outside, all is in
/// km and s. Given a reference state, a step is linearised about that and not about the filter's own estimate. A step that breaks
/// down leaves the filter of no further use: the Try forms then say so, and the others take it as bad input.
/// </summary>
internal sealed class ExtendedKalmanFilter
{
    /// <summary>A tenth of the speed of light. Beyond it the models of light give no numbers.</summary>
    private const double RunawayKmS = 30_000;

    private readonly Propagator propagator;
    private readonly Ephemeris ephemeris;
    private readonly ICovarianceForm covariance;
    private readonly double[] units, perUnit;
    private readonly int[] consideredColumns;

    public ExtendedKalmanFilter(Propagator propagator, Epoch start, Ephemeris ephemeris, FilterSettings settings)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(start, propagator.Layout.Blocks[0].Start?.Epoch ?? start);
        this.propagator = propagator;
        this.ephemeris = ephemeris;
        Epoch = start;
        State = Layout.Prior;
        UpdateIterations = settings.UpdateIterations;
        units = [.. Layout.Components.Select(component => settings.UnitOf(component.Block, component.Index))];
        perUnit = Array.ConvertAll(units, unit => 1 / unit);
        consideredColumns = [.. Enumerable.Range(0, Layout.Size).Where(column => Layout.Components[column].Block.Role == Role.Considered)];
        Matrix<double> root = Layout.PriorRoot().MapIndexed((row, _, sigma) => sigma / units[row]);
        covariance = ICovarianceForm.Of(settings.Form, root.TimesTransposed(root));
    }

    private ExtendedKalmanFilter(ExtendedKalmanFilter other, FilterForm form)
    {
        propagator = other.propagator;
        ephemeris = other.ephemeris;
        units = other.units;
        perUnit = other.perUnit;
        consideredColumns = other.consideredColumns;
        covariance = ICovarianceForm.Of(form, other.covariance.Matrix.Clone());
        Epoch = other.Epoch;
        State = other.State;
        Breakdown = other.Breakdown;
    }

    /// <summary>For a covariance analysis that keeps its own covariance.</summary>
    public Propagator Propagator => propagator;

    public StateLayout Layout => propagator.Layout;

    public Epoch Epoch { get; private set; }

    public StateValues State { get; private set; }

    /// <summary>Null unless the orbit has fallen into a body, or run away.</summary>
    public Breakdown? Breakdown { get; private set; }

    /// <summary>How many times an update with no reference is linearised.</summary>
    public int UpdateIterations { get; set; }

    public StateSnapshot Snapshot => new(Epoch, State, covariance.Matrix.Scaled(units, units));

    public StateEstimate Estimate => Snapshot.Orbit;

    /// <summary>Of what the form stores, in its own units.</summary>
    public double ConditionNumber => covariance.ConditionNumber;

    /// <summary>A filter with the same estimate, to carry ahead while this one stays.</summary>
    /// <param name="form">In which the copy holds its covariance.</param>
    public ExtendedKalmanFilter Copy(FilterForm form = default) => new(this, form);

    /// <param name="reference">At the filter's present epoch.</param>
    /// <returns>The transition matrix, or null if no time passed.</returns>
    /// <exception cref="InputException">The orbit falls into a body.</exception>
    public Matrix<double>? PropagateTo(Epoch epoch, StateValues? reference = null) =>
        TryPropagateTo(epoch, out Matrix<double>? transition, reference) ? transition : throw Breakdown!.AsBadInput();

    /// <param name="transition">Null if no time passed.</param>
    /// <param name="reference">At the filter's present epoch.</param>
    /// <returns>False after a <see cref="Breakdown"/>.</returns>
    public bool TryPropagateTo(Epoch epoch, out Matrix<double>? transition, StateValues? reference = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(epoch, Epoch);
        transition = null;
        if (epoch == Epoch || Breakdown is not null)
        {
            return Breakdown is null;
        }

        Propagation step = propagator.Advance(reference ?? State, Epoch, epoch);
        if (step.Epoch != epoch)
        {
            Breakdown = Breakdown.Fall(step.Epoch);
            return false;
        }

        transition = step.Transition;
        State = reference is { } about ? step.State.Plus((transition * OffsetFrom(about)).AsArray()) : step.State;
        Epoch = epoch;
        covariance.Propagate(transition.Scaled(perUnit, units), step.Noise.Scaled(perUnit, perUnit));
        return true;
    }

    /// <summary>At the filter's present epoch.</summary>
    public void Apply(Impulse impulse)
    {
        State = State.With(State.OrbitAt(Epoch) + new StateVector(default, impulse.DeltaVKmS));
        covariance.Propagate(Matrix<double>.Build.DenseIdentity(Layout.Size), impulse.NoiseIn(Layout).Scaled(perUnit, perUnit));
    }

    /// <summary>Forgets the orbit, and takes another that is independent of the rest of the state.</summary>
    /// <param name="orbit">At the filter's present epoch.</param>
    public void ReplaceOrbit(StateEstimate orbit)
    {
        State = State.With(StateBlock.Orbit, orbit.State.ToArray());
        Matrix<double> kept = Matrix<double>.Build.DenseIdentity(Layout.Size);
        (int start, int size) = Layout.PlaceOf(StateBlock.Orbit);
        kept.ClearSubMatrix(start, size, start, size);
        covariance.Propagate(kept, Embedded(orbit.Covariance));
    }

    /// <summary>Adds to the covariance of the position and the velocity.</summary>
    public void AddToOrbit(Matrix<double> orbitNoise) =>
        covariance.Propagate(Matrix<double>.Build.DenseIdentity(Layout.Size), Embedded(orbitNoise));

    /// <inheritdoc cref="TryUpdate"/>
    /// <exception cref="InputException">The estimate runs away.</exception>
    public InnovationCheck Update(IObservation observation, double gateSigma = 0, StateValues? reference = null) =>
        TryUpdate(observation, gateSigma, reference) ?? throw Breakdown!.AsBadInput();

    /// <summary>Corrects the state, unless the gate rejects the observation.</summary>
    /// <param name="gateSigma">0 accepts anything.</param>
    /// <returns>Null after a <see cref="Breakdown"/>.</returns>
    public InnovationCheck? TryUpdate(IObservation observation, double gateSigma = 0, StateValues? reference = null)
    {
        if (Breakdown is not null)
        {
            return null;
        }

        Linear linear = About(observation, reference ?? State);
        Matrix<double> innovationCovariance = InnovationCovariance(linear);
        InnovationCheck check = InnovationCheck.Of(linear.Innovation, innovationCovariance, gateSigma) with
        {
            LogSpread = innovationCovariance.LogDeterminant() - linear.Noise.LogDeterminant(),
        };
        if (!check.IsAccepted)
        {
            return check;
        }

        int iterations = reference is null && observation.IsGated ? UpdateIterations : 1;
        for (int iteration = 1; iteration < iterations; iteration++)
        {
            Vector<double> weighted = InnovationCovariance(linear).Solve(linear.Innovation);
            Vector<double> trial = covariance.Matrix * linear.Jacobian.TransposeThisAndMultiply(weighted);
            linear = About(observation, Corrected(trial));
        }

        Matrix<double>? before = consideredColumns.Length > 0 ? covariance.Matrix : null;
        State = Corrected(covariance.Update(linear.Innovation, linear.Jacobian, linear.Noise));
        if (before is not null)
        {
            RestoreConsidered(before);
        }

        Breakdown = State.Orbit.VelocityKmS.Length < RunawayKmS ? null : Breakdown.Runaway(Epoch);
        return Breakdown is null ? check : null;
    }

    /// <summary>A covariance of the orbit as one of the whole state, in the form's units.</summary>
    private Matrix<double> Embedded(Matrix<double> ofOrbit)
    {
        Matrix<double> whole = Dense.Zeros(Layout.Size, Layout.Size);
        int position = Layout.PlaceOf(StateBlock.Orbit).Start;
        whole.SetSubMatrix(position, position, ofOrbit);
        return whole.Scaled(perUnit, perUnit);
    }

    private Vector<double> OffsetFrom(StateValues reference) => Vector<double>.Build.Dense(State.Minus(reference));

    /// <summary>The tangent at one state, with the innovation that it gives at the filter's own.</summary>
    private Linear About(IObservation observation, StateValues point)
    {
        Measurement measurement = observation.Linearised(point, ephemeris);
        Vector<double> innovation = measurement.Innovation - measurement.Jacobian * OffsetFrom(point);
        double[] ones = [.. Enumerable.Repeat(1.0, innovation.Count)];
        return new(innovation, measurement.Jacobian.Scaled(ones, units), measurement.Noise);
    }

    private Matrix<double> InnovationCovariance(Linear linear) => covariance.Projected(linear.Jacobian).AddInPlace(linear.Noise);

    /// <param name="correction">In the form's units.</param>
    private StateValues Corrected(Vector<double> correction)
    {
        Vector<double> change = correction.PointwiseMultiply(Vector<double>.Build.Dense(units));
        Array.ForEach(consideredColumns, column => change[column] = 0);
        return State.Plus(change.AsArray());
    }

    /// <summary>Schmidt's update differs from Kalman's only in that the considered components keep their own covariance.</summary>
    private void RestoreConsidered(Matrix<double> before)
    {
        Matrix<double> after = covariance.Matrix, lost = Dense.Zeros(Layout.Size, Layout.Size);
        foreach (int row in consideredColumns)
        {
            Array.ForEach(consideredColumns, column => lost[row, column] = before[row, column] - after[row, column]);
        }

        covariance.Propagate(Matrix<double>.Build.DenseIdentity(Layout.Size), lost);
    }

    /// <summary>A measurement with its Jacobian in the form's units.</summary>
    private sealed record Linear(Vector<double> Innovation, Matrix<double> Jacobian, Matrix<double> Noise);
}

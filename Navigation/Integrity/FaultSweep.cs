using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Integrity;

/// <summary>
/// Carries some faults through a filter on its own gains, all at once and with no integration (Friedland 1969). Their errors are a
/// matrix: the estimate less the truth, with a column for each component of each fault.
/// </summary>
internal sealed class FaultSweep
{
    private readonly Ephemeris ephemeris;
    private readonly StateLayout layout;
    private readonly (InputFault Fault, int Component)[] columns;
    private readonly int orbitRow;

    /// <summary>With U the columns' whitened effect on the innovations ν, these are ΣUᵀU and ΣUᵀν.</summary>
    private readonly Matrix<double> information, score;

    public FaultSweep(IEnumerable<InputFault> faults, StateLayout layout, Ephemeris ephemeris)
    {
        this.ephemeris = ephemeris;
        this.layout = layout;
        columns = [.. faults.SelectMany(fault => Enumerable.Range(0, fault.Components).Select(component => (fault, component)))];
        orbitRow = layout.PlaceOf(StateBlock.Orbit).Start;
        information = Dense.Zeros(columns.Length, columns.Length);
        score = Dense.Zeros(columns.Length, 1);
    }

    public int Columns => columns.Length;

    /// <summary>The errors of a filter's prior.</summary>
    /// <param name="isTheStart">False for one that is only a first guess, and meets the start as an observation.</param>
    public Matrix<double> OfPrior(bool isTheStart)
    {
        Matrix<double> errors = Dense.Zeros(layout.Size, columns.Length);
        Subtract(errors, (fault, component) => isTheStart ? fault.OnStart?.Invoke(component) : null);
        Matrix<double> slopes = layout.PriorSlopes();
        foreach ((int column, (InputFault fault, int component)) in columns.Index())
        {
            if (fault.OnPrior?.Invoke(component) is (string block, int index, double size) && layout.PlaceOf(block) is (int start, > 0))
            {
                Spans.AddScaled(errors.ColumnSpan(column), -size, slopes.ColumnSpan(start + index));
            }
        }

        return errors;
    }

    public Matrix<double> Carried(Matrix<double> errors, Coast coast)
    {
        Matrix<double> carried = coast.Transition.Times(errors);
        Subtract(carried, (fault, component) => coast.Seconds > 0 ? fault.OnCoast?.Invoke(coast, component) : null);
        return carried;
    }

    /// <summary>Changes the errors as a node's observations would, and adds up what those say of each fault.</summary>
    /// <param name="used">There is at least one.</param>
    /// <param name="solved">What they are linearised about.</param>
    public void Update(Matrix<double> errors, ArcObservation[] used, StateSnapshot predicted, StateValues solved)
    {
        Measurement[] measurements = Array.ConvertAll(used, one => one.Observation.Linearised(solved, ephemeris));
        Matrix<double> jacobian = measurements.Select(one => one.Jacobian).Aggregate((upper, lower) => upper.Stack(lower));
        Matrix<double> noise = measurements.Select(one => one.Noise).Aggregate((upper, lower) => upper.DiagonalStack(lower));
        Matrix<double> onValues = used.Zip(measurements, OnValues).Aggregate((upper, lower) => upper.Stack(lower));
        Vector<double> innovation = Vector<double>.Build.DenseOfEnumerable(measurements.SelectMany(one => one.Innovation))
            + jacobian * Vector<double>.Build.Dense(solved.Minus(predicted.Values));

        Matrix<double> spread = jacobian.Times(predicted.Covariance);
        Matrix<double> root = spread.TimesTransposed(jacobian).AddInPlace(noise).LowerRoot();
        Matrix<double> shown = onValues.AddInPlace(jacobian.Times(errors), -1).ForwardSubstituted(root);
        Matrix<double> shownTransposed = shown.Transpose();
        information.AddInPlace(shownTransposed.Times(shown));
        score.AddInPlace(shownTransposed.Times(innovation.ToColumnMatrix().ForwardSubstituted(root)));

        Matrix<double> gain = spread.ForwardSubstituted(root).Transpose();
        gain.ClearRows([.. Enumerable.Range(0, layout.Size).Where(row => layout.Components[row].Block.Role == Role.Considered)]);
        errors.AddInPlace(gain.Times(shown));
    }

    /// <summary>From the updates so far.</summary>
    public FaultEvidence EvidenceOf(InputFault fault)
    {
        (int first, int count) = (FirstColumnOf(fault), fault.Components);
        return FaultEvidence.Of(information.SubMatrix(first, count, first, count), score.Column(0, first, count));
    }

    /// <summary>For any fault, the error of the position and the velocity that each of its components would cause.</summary>
    /// <param name="centre">What the orbit is measured from. Null for the Sun.</param>
    public Func<InputFault, StateVector[]> OfOrbit(Matrix<double> errors, Body? centre = null)
    {
        bool isAsHeld = layout.Anchor is null || (centre is { } body && layout.IsAnchoredTo(body));
        StateVector At(int column, int row) => StateVector.From(errors.ColumnSpan(column)[row..]);
        StateVector ErrorOf(int column) => At(column, orbitRow) + (isAsHeld ? default : At(column, layout.AnchoredColumns[0].Anchor));
        return fault => [.. Enumerable.Range(FirstColumnOf(fault), fault.Components).Select(ErrorOf)];
    }

    private int FirstColumnOf(InputFault fault) => Array.FindIndex(columns, column => ReferenceEquals(column.Fault, fault));

    /// <summary>What moves the truth leaves the estimate behind.</summary>
    private void Subtract(Matrix<double> errors, Func<InputFault, int, StateVector?> ofTruth)
    {
        foreach ((int column, (InputFault fault, int component)) in columns.Index())
        {
            if (ofTruth(fault, component) is { } moved)
            {
                Span<double> cells = errors.ColumnSpan(column)[orbitRow..];
                (StateVector.From(cells) - moved).CopyTo(cells);
            }
        }
    }

    /// <summary>What each column adds to the values of one observation.</summary>
    private Matrix<double> OnValues(ArcObservation entry, Measurement measurement)
    {
        Sighted? sighted = entry.Observation is Observation own ? Sighted.Of(entry.Instrument, own, measurement, ephemeris) : null;
        Matrix<double> added = Dense.Zeros(measurement.Innovation.Count, columns.Length);
        foreach ((int column, (InputFault fault, int component)) in columns.Index())
        {
            double[]? values = entry.Observation is StartObservation
                ? fault.OnStart?.Invoke(component).Map(value => -value).ToArray()
                : sighted is null ? null : fault.OnSighting?.Invoke(sighted, component);
            values?.CopyTo(added.ColumnSpan(column));
        }

        return added;
    }
}

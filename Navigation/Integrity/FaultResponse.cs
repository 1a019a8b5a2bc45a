using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Integrity;

/// <summary>
/// What each of some faults would do to a fit: how far it would move the estimate at each node, and how much of it would show in the
/// innovations. The faults are swept through the fit's last pass, forwards and back.
/// </summary>
internal sealed class FaultResponse : IDisposable
{
    private readonly ArcFit fit;
    private readonly StateLayout layout;
    private readonly FaultSweep sweep;

    /// <summary>At each node: as filtered at first, and in the end as smoothed.</summary>
    private readonly RecordStore stored;

    /// <param name="fit">Its covariances must be those of its last pass, with nothing added.</param>
    public FaultResponse(ArcFit fit, IEnumerable<InputFault> faults, Ephemeris ephemeris, ScratchSpace scratch)
    {
        this.fit = fit;
        layout = fit.Final.Layout;
        sweep = new(faults, layout, ephemeris);
        stored = new(scratch, fit.Nodes.Count, layout.Size * sweep.Columns);
        Smooth(Filter());
    }

    public FaultEvidence EvidenceOf(InputFault fault) => sweep.EvidenceOf(fault);

    /// <summary>For any fault, the error of the smoothed position and velocity that each of its components would cause.</summary>
    public Func<InputFault, StateVector[]> ErrorsAt(int node, Body? centre = null) => sweep.OfOrbit(Read(node), centre);

    public void Dispose() => stored.Dispose();

    /// <returns>The errors at the last node.</returns>
    private Matrix<double> Filter()
    {
        Matrix<double> errors = sweep.OfPrior(isTheStart: fit.GivenStart is null);
        for (int node = 0; node < fit.Nodes.Count; node++)
        {
            errors = node == 0 ? errors : Carried(errors, node);
            if (Array.FindAll(fit.Nodes[node].Observations, one => one.IsUsed) is [_, ..] used)
            {
                sweep.Update(errors, used, fit.Predicted(node), fit.Smoothed(node).Values);
            }

            Write(node, errors);
        }

        return errors;
    }

    private void Smooth(Matrix<double> later)
    {
        for (int node = fit.Nodes.Count - 1; node > 0; node--)
        {
            Matrix<double> filtered = Read(node - 1);
            Matrix<double> learnt = later.AddInPlace(Carried(filtered, node), -1);
            later = filtered.AddInPlace(fit.SmootherGain(node).Times(learnt));
            Write(node - 1, later);
        }
    }

    /// <summary>From just after the node before to just before this one's observations.</summary>
    private Matrix<double> Carried(Matrix<double> errors, int node) =>
        sweep.Carried(errors, new(fit.Nodes[node - 1].Epoch, fit.Nodes[node].Epoch, fit.Transition(node), layout));

    private void Write(int node, Matrix<double> errors)
    {
        errors.Values().CopyTo(stored.Buffer, 0);
        stored.Write(node);
    }

    private Matrix<double> Read(int node)
    {
        stored.Read(node);
        return Matrix<double>.Build.Dense(layout.Size, sweep.Columns, [.. stored.Buffer]);
    }
}

using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Arc;

/// <summary>The protection level that a flight would end with if its sightings were just as predicted. It keeps nothing by node.</summary>
internal static class ProtectionForecast
{
    /// <param name="nodes">As a navigator of that model logged them.</param>
    /// <returns>Null if nothing was sighted, or the orbit falls into a body.</returns>
    public static EndProtection? Of(FlightModel model, IReadOnlyList<ArcNode> nodes, Epoch end)
    {
        ArcNode[] sighted = [.. nodes.Where(node => node.Observations.Any(one => one.IsUsed))];
        if (sighted.Length == 0)
        {
            return null;
        }

        InputFault[] doubted = [.. PossibleFaults.Of(model, sighted).Where(fault => model.Settings.Integrity.Doubts(fault.Input))];
        ExtendedKalmanFilter filter = model.NewFilter();
        var sweep = new FaultSweep(doubted, filter.State.Layout, model.Ephemeris);
        Matrix<double> errors = sweep.OfPrior(isTheStart: true);
        foreach (ArcNode node in nodes.Append(new(end, [])))
        {
            Epoch before = filter.Epoch;
            if (!filter.TryPropagateTo(node.Epoch > before ? node.Epoch : before, out Matrix<double>? transition))
            {
                return null;
            }

            errors = transition is null ? errors : sweep.Carried(errors, new(before, filter.Epoch, transition, filter.State.Layout));
            if (node.Impulse is { } impulse)
            {
                filter.Apply(impulse);
            }

            if (Array.FindAll(node.Observations, one => one.IsUsed) is [_, ..] used)
            {
                StateSnapshot predicted = filter.Snapshot;
                sweep.Update(errors, used, predicted, predicted.Values);
                Array.ForEach(used, one => filter.TryUpdate(one.Observation, gateSigma: 0, predicted.Values));
            }
        }

        // Only real residuals can show whether errors repeat.
        var bounds = new FaultBounds(Array.ConvertAll(doubted, fault => new FaultSize(fault, sweep.EvidenceOf(fault))), noiseFactor: 1);
        return bounds.AtEnd(filter.Snapshot.Orbit, sweep.OfOrbit(errors));
    }
}

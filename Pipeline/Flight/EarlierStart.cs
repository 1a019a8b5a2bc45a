using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Flight;

/// <summary>Lets a filter, which only goes forwards, take readings from before its start.</summary>
internal static class EarlierStart
{
    /// <summary>The model, begun no later than an epoch and its own start. If need be, its first estimate is carried back there.</summary>
    /// <returns>Null if that falls into a body on the way.</returns>
    public static FlightModel? BegunBy(FlightModel model, Epoch first)
    {
        first = first < model.Start.Epoch ? first : model.Start.Epoch;
        StateEstimate? guess = model.IsGuessTheStart ? null : model.FirstGuess;
        StateEstimate known = guess ?? model.StartEstimate;
        if (known.Epoch.SecondsSince(first) <= Navigator.TimeRoundingS)
        {
            return model.IsGuessTheStart ? model.BegunFrom(known) : model;
        }

        if (PlainFlight.Carried(model, known, first) is not { } plain)
        {
            return null;
        }

        // The errors of the forces and the burns on the way blur the earlier state as they would a later one.
        FlightModel exact = model.BegunFrom(plain with { Covariance = Dense.Zeros(6, 6) });
        Matrix<double> blurred = known.Covariance + exact.OrbitAsGiven(new Navigator(exact).SnapshotAt(known.Epoch)).Covariance;
        StateEstimate carried = PlainFlight.Carried(model, known with { Covariance = blurred }, first) ?? plain;
        return model.BegunFrom(carried) with { IsGuessTheStart = guess is null };
    }
}

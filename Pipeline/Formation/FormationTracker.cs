using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Formation;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Formation;

/// <summary>
/// Beats in, the states of a whole formation out. Every spacecraft has the same measurements, so one filter stands for them all.
/// </summary>
internal sealed class FormationTracker
{
    private readonly FormationSensors sensors;
    private readonly Heartbeat heartbeat;
    private readonly FormationLayout layout;
    private readonly UnscentedFilter filter;
    private double timeS;

    /// <param name="start">Of each spacecraft, at time 0.</param>
    public FormationTracker(
        FormationSensors sensors, UnscentedSettings settings, IReadOnlyList<StateVector> start, double sigmaKm, double sigmaKmS)
    {
        this.sensors = sensors;
        heartbeat = new(sensors.Radio);
        layout = new(start, sigmaKm, sigmaKmS, Math.Sqrt(heartbeat.VarianceKm2));
        filter = new(layout.Layout.Prior.All, layout.PriorCovariance(), settings);
    }

    /// <summary>What the heartbeat alone believes the clock to have gained.</summary>
    public double ClockAheadS => heartbeat.AheadS;

    /// <param name="craft">From 0.</param>
    public StateEstimate EstimateOf(int craft) => layout.EstimateOf(craft, timeS, filter.State, filter.Covariance);

    /// <returns>The normalised innovation squared, over the number of measurements.</returns>
    public double Process(Beat beat)
    {
        double varianceBeforeKm2 = heartbeat.VarianceKm2;
        heartbeat.Update(beat);
        Matrix<double> processNoise = layout.ClockNoise(heartbeat.VarianceKm2 - varianceBeforeKm2);
        filter.Propagate(states => FormationDynamics.Move(layout, states, timeS, beat.TimeS), processNoise);
        timeS = beat.TimeS;

        var observations = new ObservationSet(layout, beat.Observations(sensors, heartbeat.AheadS));
        InnovationCheck check = filter.Update(observations.Predict, observations.Values, observations.Noise);
        return check.NormalisedSquare / observations.Values.Count;
    }
}

using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Simulation.Events;
using Vbn.Simulation.Logs;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Forecasts;

/// <summary>Turns a frame that was rendered and measured into a forecast of others like it.</summary>
internal static class RenderedForecast
{
    /// <param name="found">All that the front end offered. What is not of the body that it was taken for is left out.</param>
    public static CaseForecast Of(
        FrameProcessed frame, CaseStep step, List<IObservation> found, CruiseScenario scenario, FlightModel model, StateSnapshot state)
    {
        bool addsAttitude = model.Context.Preset.FitsSpots || model.Settings.Measurement.NoiseFromFrame
            || scenario.World.Truth.TrackerSigmaArcsec > 0;
        Vec3 attitudeRad2 = addsAttitude ? step.Step.Attitude?.CovarianceRad2.Diagonal ?? default : default;
        double pixelRad = model.CameraNamed(frame.Label.Camera).Camera.PixelAngle.Radians;

        // The shares are those of a body near the axis, where a turn about x or y moves it by the focal length.
        ExpectedObservation WithShares(IObservation observation)
        {
            if (observation is not ImageObservation sighting)
            {
                return new(observation);
            }

            Matrix<double> noise = observation.Linearised(state.Values, model.Ephemeris).Noise;
            double noiseRad2 = (noise[0, 0] + noise[1, 1]) * pixelRad * pixelRad;
            double rangeKm = (model.Ephemeris.Heliocentric(sighting.Body, state.Epoch) - state.Values.Orbit).PositionKm.Length;
            double attitudeShare = Math.Min(1, (attitudeRad2.X + attitudeRad2.Y) / noiseRad2);
            double beaconSigmaRad = observation is PixelObservation ? scenario.Beacons.EphemerisSigmaKm / rangeKm : 0;
            double ephemerisShare = 2 * beaconSigmaRad * beaconSigmaRad / noiseRad2;
            return new(observation, attitudeShare, Math.Min(1 - attitudeShare, ephemerisShare));
        }

        ExpectedObservation[] observations = [.. FrameJudge.TrueOf(found, frame, step.Step).Select(WithShares)];
        return new(observations, FrameJudge.TargetFault(frame, step), TrueRows.Of(frame, step, model.Ephemeris));
    }
}

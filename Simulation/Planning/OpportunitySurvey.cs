using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Simulation.Forecasts;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Planning;

/// <summary>Flies the nominal path, cuts the free time into opportunities, and finds what each beacon would tell in each.</summary>
internal sealed class OpportunitySurvey(CruiseScenario scenario, NominalFlight flight, CameraStore cameras)
{
    /// <summary>About this many share the free time. On a leg of 100 days, that is six in each turn of the Earth.</summary>
    private const int UsualCount = 600;

    /// <summary>Of more free stretches than this, only every second or third is used, which bounds the time and the memory.</summary>
    private const int MaxStretches = 1200;

    /// <summary>Near a body, an opportunity lasts while the range changes by this share.</summary>
    private const double RangeShare = 0.05;

    /// <summary>Lengths vary by this share in steps of the golden ratio, so that no planet's rotation keeps time with them.</summary>
    private const double LengthSpread = 0.5, GoldenRatio = 1.618033988749895;

    /// <summary>A rendered frame stands for a body in at most this many opportunities.</summary>
    private const int OpportunitiesPerRender = 150;

    /// <summary>Exposures are tried in steps of this factor, down to the default's share of the usual one.</summary>
    private const double ExposureStep = 2, ShortestShare = 0.25;

    /// <summary>One frame's noise is only an estimate, so another exposure must cut the variance to this share to be preferred.</summary>
    private const double ClearlyBetterShare = 0.5;

    private readonly CameraForecast forecast =
        new(flight.Scenario, flight.Model, cameras, flight.Scenario.AimedCamera, OpportunitiesPerRender) { IsRough = true };
    private readonly double[] exposuresMs = ExposuresMs(scenario);

    private FlightModel Model => flight.Model;

    /// <summary>In time order, up to a time. The last is at that time, and has no options.</summary>
    public List<Opportunity> Until(Epoch end)
    {
        double visitS = Opportunity.VisitS(1, scenario.Schedule);
        List<Stretch> usable = FreeTime.Before(end, scenario).FindAll(stretch => stretch.Seconds >= visitS);
        List<Stretch> free = [.. usable.Where((_, index) => index % (usable.Count / MaxStretches + 1) == 0)];
        double usualS = free.Sum(stretch => stretch.Seconds) / UsualCount;
        List<Opportunity> found = [];
        foreach (Stretch stretch in free)
        {
            for (Epoch from = stretch.From; from < stretch.To; from = found[^1].Time.To)
            {
                (Matrix<double> transition, Matrix<double> noise) = AdvanceTo(from);
                double spread = 1 + LengthSpread * (found.Count * GoldenRatio % 1 - 0.5);
                double lengthS = Math.Max(visitS + Opportunity.RoundingS, spread * Math.Min(usualS, SecondsOfSameRange()));
                Epoch to = stretch.To.SecondsSince(from) < lengthS + visitS ? stretch.To : from.PlusSeconds(lengthS);
                found.Add(new(new(from, to), transition, noise, [.. VisibleUntil(to).Select(Best).OfType<Option>()]));
            }
        }

        (Matrix<double> toEnd, Matrix<double> lastNoise) = AdvanceTo(end);
        return [.. found, new(new(end, end), toEnd, lastNoise, [])];
    }

    /// <summary>The nearest to the scenario's own comes first.</summary>
    private static double[] ExposuresMs(CruiseScenario scenario)
    {
        double usualMs = scenario.AimedCamera.Rendering.Optics.ExposureMs;
        double longestMs = scenario.Plan?.LongestExposureMs ?? Math.Max(usualMs, scenario.Plan?.ShortestExposureMs ?? 0);
        double shortestMs = scenario.Plan?.ShortestExposureMs ?? Math.Min(longestMs, ShortestShare * usualMs);
        int steps = (int)Math.Floor(Math.Log(longestMs / shortestMs, ExposureStep) + 1e-9);
        IEnumerable<double> ladder = Enumerable.Range(0, steps + 1).Select(step => longestMs / Math.Pow(ExposureStep, step));
        return [.. ladder.OrderBy(exposureMs => Math.Abs(Math.Log(exposureMs / usualMs)))];
    }

    private (Matrix<double> Transition, Matrix<double> Noise) AdvanceTo(Epoch epoch)
    {
        Matrix<double> transition = Matrix<double>.Build.DenseIdentity(flight.Layout.Size);
        Matrix<double> noise = Dense.Zeros(flight.Layout.Size, flight.Layout.Size);
        foreach (LinearStep step in flight.AdvanceTo(epoch))
        {
            transition = step.Transition.Times(transition);
            noise = step.Transition.Times(noise).TimesTransposed(step.Transition).AddInPlace(step.Noise);
        }

        return (transition, noise);
    }

    private double SecondsOfSameRange() => Model.Ephemeris.Beacons
        .Select(body => Model.Ephemeris.Heliocentric(body, flight.Epoch) - flight.State.Orbit)
        .Min(relative => RangeShare * relative.PositionKm.Length / relative.VelocityKmS.Length);

    /// <summary>Bright enough and far enough from the Sun, both now and at a time soon after, and of a size that can be measured.</summary>
    private IEnumerable<PlanetView> VisibleUntil(Epoch until)
    {
        StateEstimate here = StateEstimate.Round(flight.Epoch, flight.State.Orbit, 0, 0);
        Vec3 laterKm = here.State.PositionKm + until.SecondsSince(flight.Epoch) * here.State.VelocityKmS;
        BeaconSettings limits = Model.Settings.Beacons;
        return BeaconSelection.Visible(Model.Ephemeris, limits, flight.Epoch, here.State.PositionKm)
            .Where(beacon => BeaconSelection.Judged(Model.Ephemeris, limits, beacon.Body, until, laterKm).IsVisible(limits))
            .Where(beacon => Model.AimedCamera?.CanMeasure(beacon, here) == true);
    }

    /// <summary>
    /// At the exposure that measures the beacon best. Null if none shows it. Another planet in the field is far from the axis, where the
    /// lens is least certain, so a plan does not count on it.
    /// </summary>
    private Option? Best(PlanetView beacon)
    {
        Option? best = null;
        double leastVariance = double.PositiveInfinity;
        foreach (double exposureMs in exposuresMs)
        {
            Measurement? sighting = forecast.Of(new(flight.Epoch, beacon.Body, exposureMs), flight.State).Observations
                .FirstOrDefault(expected => expected.IsOf(beacon.Body))?.Observation.Linearised(flight.State, Model.Ephemeris);
            if (sighting?.Noise.Trace() < ClearlyBetterShare * leastVariance)
            {
                leastVariance = sighting.Noise.Trace();
                best = new(beacon, exposureMs, sighting.Jacobian.ForwardSubstituted(sighting.Noise.LowerRoot()));
            }
        }

        return best;
    }
}

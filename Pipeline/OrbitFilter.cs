using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>The filter of a cruise, with its forces, manoeuvres and thrust. A navigator feeds it the sightings of one sensor.</summary>
internal sealed class OrbitFilter
{
    /// <summary>A time that went through text may come back this much early, and still counts as the filter's own.</summary>
    public const double TimeRoundingS = 1e-3;

    private const int NonlinearIterations = 3;

    private readonly IOrbitSettings settings;
    private readonly Ephemeris ephemeris;

    /// <param name="smoother">Is given each step, if the trajectory is to be smoothed afterwards.</param>
    /// <param name="precise">Null in the paper's profile, and for directions.</param>
    public OrbitFilter(
        IOrbitSettings settings, InitialStateSettings initial, Ephemeris ephemeris, Smoother? smoother, PreciseSettings? precise)
    {
        (this.settings, this.ephemeris, Biases) = (settings, ephemeris, new(ephemeris, precise));
        IReadOnlyList<Body> thirdBodies = precise?.AllPlanets == true ? [.. Body.Planets, Body.Moon] : settings.Filter.ThirdBodies.Bodies;
        var coast = new CruiseDynamics(
            new(ephemeris, new(thirdBodies, settings.Spacecraft?.RadiationGmKm3S2 ?? 0, Relativity: precise?.AllPlanets == true)),
            settings.Filter.Accelerations);
        LowThrustDynamics? powered = settings is { Thrust: { } thrust, Spacecraft: { } spacecraft } ? new(coast, spacecraft, thrust) : null;
        (double, double)[] start =
        [
            .. initial.SunCentred(ephemeris).ToArray()
                .Select((value, index) => (value, index < 3 ? initial.SigmaPositionKm : initial.SigmaVelocityKmS)),
            .. settings.Filter.Accelerations.SelectMany(process => Enumerable.Repeat((0.0, process.Sigma), 3)),
            .. powered?.Start ?? [],
        ];
        Core = new(powered ?? (IDynamics)coast, initial.Epoch, start, Biases.Processes, settings.Filter) { Smoother = smoother };
        Monitor = new(settings.Filter.RecoverAfter, initial.Epoch);
        if (precise is not null)
        {
            IterateUpdates();
        }
    }

    public ExtendedKalmanFilter Core { get; }

    public SightingBiases Biases { get; }

    public DivergenceMonitor Monitor { get; }

    public StateEstimate EstimateAt(Epoch epoch)
    {
        PropagateTo(epoch);
        return Core.Estimate;
    }

    public void PropagateTo(Epoch epoch)
    {
        foreach (ManoeuvreSettings manoeuvre in ManoeuvreSettings.Between(settings.Manoeuvres, Core.Epoch, epoch))
        {
            Core.PropagateTo(manoeuvre.Epoch);
            Core.Disturb(manoeuvre.DeltaVMS / 1000, 0, manoeuvre.SigmaMS / 1000);
        }

        // A first sighting at the initial epoch may seem a rounding error before it.
        Core.PropagateTo(epoch > Core.Epoch ? epoch : Core.Epoch);
    }

    /// <summary>The pair of least J, by the filter's own estimate.</summary>
    public Body[] BestPair(Epoch epoch) => BeaconSelection.BestPair(ephemeris, settings.Beacons, epoch, EstimateAt(epoch).State.PositionKm);

    /// <summary>Lets a measurement see the biases of its beacon.</summary>
    /// <param name="offsetOf">What the measurement's two components gain by an error in the direction.</param>
    public Measurement WithBiases(
        Measurement measurement, IEnumerable<(int Index, Vec3 ErrorRad)> biases, double[] state, Func<Vec3, (double, double)> offsetOf)
    {
        foreach ((int index, Vec3 errorRad) in biases)
        {
            int column = Core.FirstBias + index;
            (measurement.Jacobian[0, column], measurement.Jacobian[1, column]) = offsetOf(errorRad);
            measurement.Innovation.Subtract(state[column] * measurement.Jacobian.Column(column), measurement.Innovation);
        }

        return measurement;
    }

    /// <summary>Widens the covariance by the doubt that the monitor found, if it found any.</summary>
    public bool Recover((double SigmaKm, double SigmaKmS)? doubt)
    {
        if (doubt is (double sigmaKm, double sigmaKmS))
        {
            // One linearisation does not hold over so wide a doubt, and the filter would diverge again.
            IterateUpdates();
            Core.Disturb(default, sigmaKm, sigmaKmS);
        }

        return doubt is not null;
    }

    private void IterateUpdates() => Core.UpdateIterations = Math.Max(Core.UpdateIterations, NonlinearIterations);
}

using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Arrival;

/// <summary>One case's stops beside its target, over its samples. A figure that no sample has is NaN.</summary>
internal sealed class RendezvousStatistics(RendezvousPlan plan, Epoch start)
{
    private const int KeptResults = 1000, FewestFor99 = 100;

    private readonly List<double> totalsMS = [];
    private readonly TargetErrorSums errorSums = new();
    private readonly Dictionary<int, (double SumMS, int Count)> burns = [];
    private Vec3 missSquares, claims;
    private double neesSum;
    private int claimCount;

    public RendezvousPlan Plan => plan;

    public int Samples => totalsMS.Count;

    /// <summary>The samples that lasted until the arrival.</summary>
    public int Arrivals { get; private set; }

    public int ImpactCount { get; private set; }

    /// <summary>The first few, each with its sample.</summary>
    public List<(int Sample, NearestGround Where)> Impacts { get; } = [];

    public int SkippedBurns { get; private set; }

    /// <summary>Of all the samples. Null before the first.</summary>
    public NearestGround? Nearest { get; private set; }

    public double LargestStrayKm { get; private set; } = double.NaN;

    public List<Vec3> MissesKm { get; } = [];

    public List<IReadOnlyList<Vec3>> PathsKm { get; } = [];

    /// <summary>On each of the body's axes, and about the station, so a bias counts.</summary>
    public Vec3 Delivery3SigmaKm => 3 * (missSquares / Arrivals).Map(Math.Sqrt);

    public Vec3 Claimed3SigmaKm => 3 * (claims / claimCount).Map(Math.Sqrt);

    public double MeanNees => neesSum / Arrivals;

    public double MeanDeltaVMS => totalsMS.Average();

    public double LargestDeltaVMS => totalsMS.Max();

    /// <summary>Null with so few samples that none need lie beyond it.</summary>
    public double? DeltaV99MS => Samples < FewestFor99 ? null : totalsMS.QuantileCustom(0.99, QuantileDefinition.R7);

    public IEnumerable<TargetError> Errors => errorSums.RootMeanSquares;

    /// <summary>Each over the samples that flew it.</summary>
    public IEnumerable<(Waypoint Burn, double MeanMS)> Burns =>
        plan.Waypoints(start).Select((burn, index) => (burn, burns.GetValueOrDefault(index) is var one ? one.SumMS / one.Count : 0));

    public static RendezvousStatistics? For(IScenario scenario, Ephemeris ephemeris) =>
        scenario is CruiseScenario { Transfer: { Rendezvous: { } settings } transfer } cruise
            ? new(new(transfer, settings, ephemeris), cruise.Start)
            : null;

    public static double Worst(Vec3 onAxes) => Math.Max(onAxes.X, Math.Max(onAxes.Y, onAxes.Z));

    public void Add(int sample, RendezvousResult result)
    {
        totalsMS.Add(result.TotalDeltaVMS);
        errorSums.Add(result.Errors);
        SkippedBurns += result.DeltaVMS.Count(double.IsNaN);
        foreach ((int index, double deltaVMS) in result.DeltaVMS.Index().Where(entry => double.IsFinite(entry.Item)))
        {
            (double sumMS, int count) = burns.GetValueOrDefault(index);
            burns[index] = (sumMS + deltaVMS, count + 1);
        }

        Nearest = Nearest?.HeightKm <= result.Nearest.HeightKm ? Nearest : result.Nearest;
        LargestStrayKm = double.MaxNumber(LargestStrayKm, result.StrayKm);
        PathsKm.AddRange(result.PathKm.Count > 0 ? [result.PathKm] : []);
        if (result.Nearest.IsImpact && ImpactCount++ < KeptResults)
        {
            Impacts.Add((sample, result.Nearest));
        }

        if (double.IsFinite(result.ClaimKm2.Diagonal.Length))
        {
            claims += result.ClaimKm2.Diagonal;
            claimCount++;
        }

        if (double.IsFinite(result.MissKm.Length))
        {
            Arrivals++;
            missSquares += result.MissKm.Map(km => km * km);
            neesSum += result.Nees;
            MissesKm.AddRange(Arrivals <= KeptResults ? [result.MissKm] : []);
        }
    }
}

using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Targeting;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Simulation.Arrival;

/// <summary>One case's arrivals over its samples. Of each sample it keeps the total Δv, and of the first few the whole result.</summary>
internal sealed class ArrivalStatistics(EncounterSettings transfer, Aim aim, Ephemeris world)
{
    private const int KeptResults = 1000, FewestFor99 = 100;

    private readonly List<double> totalsMS = [];

    private readonly TargetErrorSums errorSums = new();
    private readonly double[] deltaVSumsMS = new double[transfer.Corrections.Entries.Count];
    private Matrix3 missProducts, claims;
    private Vec3 missSum;
    private double excessSumKmS;
    private int claimCount;

    public EncounterSettings Transfer => transfer;

    public Aim Aim => aim;

    public int Samples => totalsMS.Count;

    /// <summary>The samples that passed the body, or hit it. The others were captured.</summary>
    public int Flybys { get; private set; }

    public int Impacts { get; private set; }

    /// <summary>Corrections that could not be worked out, over all samples.</summary>
    public int SkippedCorrections { get; private set; }

    public double LowestPeriapsisKm { get; private set; } = double.NaN;

    public List<Vec3> Misses { get; } = [];

    /// <summary>About the aim point, so a bias counts.</summary>
    public Matrix3 Delivery => 1.0 / Flybys * missProducts;

    public Matrix3 Claim => 1.0 / claimCount * claims;

    public Vec3 MeanMiss => missSum / Flybys;

    public double ExcessSpeedKmS => excessSumKmS / Flybys;

    public double MeanDeltaVMS => totalsMS.Average();

    /// <summary>Between the two samples that lie nearest to that share. Null with so few that none need lie beyond it.</summary>
    public double? DeltaV99MS => Samples < FewestFor99 ? null : totalsMS.QuantileCustom(0.99, QuantileDefinition.R7);

    public double LargestDeltaVMS => totalsMS.Max();

    public IEnumerable<double> MeanOfEachCorrectionMS => deltaVSumsMS.Select(sum => sum / Samples);

    /// <summary>Root mean squares.</summary>
    public IEnumerable<TargetError> Errors => errorSums.RootMeanSquares;

    public static ArrivalStatistics? For(IScenario scenario, Ephemeris ephemeris) =>
        scenario is CruiseScenario { Transfer: { Rendezvous: null } transfer } cruise
            ? new(transfer, transfer.AimIn(ephemeris), cruise.World.Truth.WorldOf(ephemeris, cruise.Start))
            : null;

    /// <summary>Of B·T and B·R in km, and of the time in s.</summary>
    public static Vec3 ThreeSigma(in Matrix3 covariance) => 3 * covariance.Diagonal.Map(Math.Sqrt);

    public void Add(ArrivalResult result)
    {
        totalsMS.Add(result.TotalDeltaVMS);
        SkippedCorrections += result.DeltaVMS.Count(double.IsNaN);
        foreach ((int index, double deltaVMS) in result.DeltaVMS.Index().Where(entry => double.IsFinite(entry.Item)))
        {
            deltaVSumsMS[index] += deltaVMS;
        }

        if (double.IsFinite(result.Claim.Determinant))
        {
            claims += result.Claim;
            claimCount++;
        }

        if (double.IsFinite(result.Miss.Length))
        {
            AddFlyby(result);
        }

        errorSums.Add(result.Errors);
    }

    private void AddFlyby(ArrivalResult result)
    {
        Flybys++;
        Impacts += result.PeriapsisKm < world.Own(aim.Body).RadiusKm ? 1 : 0;
        LowestPeriapsisKm = double.MinNumber(LowestPeriapsisKm, result.PeriapsisKm);
        missSum += result.Miss;
        missProducts += Matrix3.Outer(result.Miss, result.Miss);
        excessSumKmS += result.ExcessSpeedKmS;
        if (Misses.Count < KeptResults)
        {
            Misses.Add(result.Miss);
        }
    }
}

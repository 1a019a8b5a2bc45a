using MathNet.Numerics.Distributions;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.Checks;

namespace Vbn.Navigation.Integrity;

/// <summary>The sizes of one fault that are plausible, and that the data leave possible.</summary>
internal sealed class FaultSize
{
    /// <summary>A case is ruled out if it lies over so many deviations from what the data say, and over this share of itself.</summary>
    private const double ExcludingSigmas = 3.5, CaseShare = 0.05;

    private readonly FaultEvidence evidence;
    private readonly double[] cases;

    /// <summary>The rungs that the bound must cover, each up to so many deviations of a standard Gaussian.</summary>
    private readonly List<(double Sigma, double CoveredSigmas)> covered = [];

    public FaultSize(InputFault fault, FaultEvidence evidence)
    {
        this.evidence = evidence;
        Fault = fault;
        (double information, double score) = (evidence.Information[0], evidence.Score[0] * evidence.Axes[0, 0]);
        cases = [.. fault.Cases.Where(size => IsPossible(size, information, score))];
        double ofCases = cases.Select(size => 2 * size * score - size * size * information).Append(0).Max();
        Gain = fault.HasAnySize ? Math.Max(ofCases, evidence.Gain) : ofCases;

        // Each rung may use half the risk that the wider ones have left. One that weighs less than that needs no cover.
        double risk = ProtectionLevel.MissChance;
        foreach ((double sigma, double weight) in fault.HasAnySize ? evidence.Rungs : [])
        {
            if (weight > risk / 2)
            {
                covered.Add((sigma, -Normal.InvCDF(0, 1, risk / 2 / weight)));
            }

            risk -= Math.Min(weight, risk / 2);
        }
    }

    public InputFault Fault { get; }

    /// <summary>How much it would lower the fit's cost to allow for the fault.</summary>
    public double Gain { get; }

    /// <summary>A bound on the error, for the position or the velocity, that holds 99 times in 100 if this is the one fault.</summary>
    /// <param name="errors">What each component causes at a size of 1.</param>
    /// <param name="covariance">Of the error without a fault. Zero gives what the fault alone could do.</param>
    public double Bound(ReadOnlySpan<Vec3> errors, in Matrix3 covariance)
    {
        double bound = cases.Length == 0 ? 0 : ProtectionLevel.Radius(cases.Max(Math.Abs) * errors[0], covariance);
        Span<Vec3> alongAxes = stackalloc Vec3[errors.Length];
        for (int axis = 0; axis < errors.Length; axis++)
        {
            for (int component = 0; component < errors.Length; component++)
            {
                alongAxes[axis] += evidence.Axes.At(component, axis) * errors[component];
            }
        }

        foreach ((double sigma, double coveredSigmas) in covered)
        {
            Vec3 mean = Vec3.Zero;
            Matrix3 widened = covariance;
            for (int axis = 0; axis < errors.Length; axis++)
            {
                double variance = evidence.VarianceAt(sigma, axis);
                mean += variance * evidence.Score[axis] * alongAxes[axis];
                widened += variance * Matrix3.Outer(alongAxes[axis], alongAxes[axis]);
            }

            bound = Math.Max(bound, ProtectionLevel.Radius(mean, widened, coveredSigmas));
        }

        return bound;
    }

    /// <summary>The share allows for what a linear model of so large a fault gets wrong.</summary>
    private static bool IsPossible(double size, double information, double score) =>
        Math.Abs(size * information - score) <= ExcludingSigmas * Math.Sqrt(information) + CaseShare * Math.Abs(size) * information;
}

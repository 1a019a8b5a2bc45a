using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Estimators;

/// <summary>A burn that the observations suggest.</summary>
/// <param name="Significance">How much it would lower χ².</param>
/// <param name="GapS">The time between the two nodes that it lies between.</param>
/// <param name="Gradient">With <paramref name="Information"/>, as in an <see cref="OrbitJump"/>, for a Δv in km/s.</param>
internal sealed record SuggestedBurn(Epoch Epoch, double Significance, double GapS, Vector<double> Gradient, Matrix<double> Information);

/// <summary>What a pass finds of jumps in the orbit: at its start, at its impulses, and where none is known.</summary>
internal sealed class JumpScan
{
    /// <summary>A long gap is tried for a burn at this spacing, at no more than <see cref="MostTrialsInGap"/> times.</summary>
    private const double TrialSpacingS = Constants.SecondsPerDay / 4;

    private const int MostTrialsInGap = 20;

    /// <summary>How much χ² would fall without the prior on the start.</summary>
    public double StartSignificance { get; set; }

    /// <summary>The likeliest. Null on an arc of one instant.</summary>
    public SuggestedBurn? Burn { get; private set; }

    /// <summary>The estimated error of each manoeuvre, in time order.</summary>
    public List<(Impulse Impulse, Vec3 ErrorKmS, Vec3 SigmaKmS)> Manoeuvres { get; } = [];

    /// <summary>The nodes come last first.</summary>
    public void Add(IReadOnlyList<ArcNode> nodes, int node, OrbitJump jump)
    {
        if (node == 0)
        {
            StartSignificance = jump.Significance;
            return;
        }

        if (nodes[node].Impulse is { Name: not null } manoeuvre)
        {
            (Vec3 errorKmS, Vec3 sigmaKmS) = jump.ErrorOf(manoeuvre);
            Manoeuvres.Insert(0, (manoeuvre, errorKmS, sigmaKmS));
        }

        double gapS = nodes[node].Epoch.SecondsSince(nodes[node - 1].Epoch);
        int trials = (int)Math.Min(Math.Ceiling(gapS / TrialSpacingS), MostTrialsInGap);
        for (int trial = 0; trial < trials; trial++)
        {
            double secondsBefore = gapS * (trial + 0.5) / trials;
            (Vector<double> gradient, Matrix<double> information, double significance) = jump.Burn(secondsBefore);
            if (significance > (Burn?.Significance ?? 0))
            {
                Burn = new(nodes[node].Epoch.PlusSeconds(-secondsBefore), significance, gapS, gradient, information);
            }
        }
    }
}

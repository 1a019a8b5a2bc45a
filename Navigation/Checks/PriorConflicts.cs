using MathNet.Numerics.LinearAlgebra;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Checks;

/// <summary>Finds the parameters that the observations pull away from their priors, harder than chance would.</summary>
internal static class PriorConflicts
{
    private const double SignificantSigmas = 3.5;

    /// <summary>Observations that remove less than this share of a prior's variance say nothing above rounding.</summary>
    private const double LeastShareLearnt = 1e-9;

    /// <summary>
    /// A constant with prior variance p and posterior variance q has an estimate m of variance p − q, and would be m p / (p − q) with no
    /// prior. A block is in conflict if m is significant and freeing it would move the position by more than one deviation.
    /// </summary>
    public static IEnumerable<StateBlock> In(StateSnapshot final) =>
        final.Layout.Blocks.Where(block => block.Name != StateBlock.Orbit && block.Role == Role.Estimated
            && Enumerable.Range(0, block.Size).Any(component => Conflicts(final, block, component)));

    private static bool Conflicts(StateSnapshot final, StateBlock block, int component)
    {
        double prior = Math.Pow(block.Sigmas[component], 2);
        double learnt = prior - Math.Pow(final.Sigma(block.Name, component), 2);
        double pull = Math.Abs(final.Values[block.Name, component] - (block.Prior?[component] ?? 0));
        if (!(learnt > LeastShareLearnt * prior) || pull < SignificantSigmas * Math.Sqrt(learnt))
        {
            return false;
        }

        Matrix<double> cross = final.CovarianceOf(StateBlock.Orbit, block.Name);
        return Enumerable.Range(0, 3).Any(axis => Math.Abs(cross[axis, component]) * pull / learnt > final.Sigma(StateBlock.Orbit, axis));
    }
}

using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;

namespace Vbn.Navigation.Formation;

/// <summary>A formation's state from one instant's measurements alone, by the method of Levenberg and Marquardt.</summary>
/// <param name="Covariance">Zero for what was not solved for.</param>
internal sealed record PointSolution(double[] State, Matrix<double> Covariance)
{
    private const int MaxSteps = 300;

    /// <summary>A step that gains less than this in χ² ends the search.</summary>
    private const double LeastGain = 1e-6;

    /// <summary>Rounding in a precise link's range can hide a gain of this much, so a search that sticks within it has ended too.</summary>
    private const double HiddenGain = 1e-3;
    /// <summary>
    /// Of unknowns that are scaled to unit information. The search begins all but undamped, and is stuck once it reaches the most.
    /// </summary>
    private const double LeastDamping = 1e-24, FirstDamping = 1e-9, MostDamping = 1e6;

    /// <summary>The damping falls by this factor after a step that helps, and rises by it after one that does not.</summary>
    private const double DampingFactor = 10;

    /// <summary>Null if the search does not settle, or the measurements do not fix the state.</summary>
    /// <param name="guess">A state that no measurement depends on stays as it is here.</param>
    /// <param name="pivotKm">The station or body whose distance is known far better than its direction.</param>
    public static PointSolution? Of(ObservationSet observations, double[] guess, Vec3 pivotKm)
    {
        Matrix<double> noiseRoot = observations.Noise.LowerRoot();
        Vector<double> Residuals(double[] at) => observations.Residuals(at).ForwardSubstituted(noiseRoot);
        Matrix<double> Jacobian(double[] at) => observations.Jacobian(at).ForwardSubstituted(noiseRoot);

        double[] state = guess;
        Vector<double> residuals = Residuals(guess);
        double damping = FirstDamping;
        for (int step = 0; step < MaxSteps; step++)
        {
            Matrix<double> transposedJacobian = Jacobian(state).Transpose();
            Vector<double> descent = transposedJacobian * residuals;
            Matrix<double> undampedRoot = CovarianceRoot(transposedJacobian, damping: 0);
            double expectedGain = Math.Pow(undampedRoot.TransposeThisAndMultiply(descent).L2Norm(), 2);
            bool isStuck = damping >= MostDamping;
            if (expectedGain < (isStuck ? HiddenGain : LeastGain))
            {
                return new(state, SecondOrderCovariance(state, undampedRoot, Jacobian));
            }

            if (isStuck)
            {
                break;
            }

            for (damping /= DampingFactor; damping < MostDamping; damping = Math.Max(DampingFactor * damping, LeastDamping))
            {
                Matrix<double> root = CovarianceRoot(transposedJacobian, damping);
                Vector<double> change = root * root.TransposeThisAndMultiply(descent);
                double[] trial = Moved(observations.Layout, state, change, pivotKm);
                Vector<double> trialResiduals = Residuals(trial);
                if (trialResiduals.L2Norm() >= residuals.L2Norm())
                {
                    // A second solution, for what the linear model missed, bends the step along the valley. Else the search creeps.
                    Vector<double> nonlinearPart = trialResiduals - residuals + transposedJacobian.TransposeThisAndMultiply(change);
                    Vector<double> correction = root * root.TransposeThisAndMultiply(transposedJacobian * nonlinearPart);
                    trial = Moved(observations.Layout, state, change + correction, pivotKm);
                    trialResiduals = Residuals(trial);
                }

                if (trialResiduals.L2Norm() < residuals.L2Norm())
                {
                    state = trial;
                    residuals = trialResiduals;
                    break;
                }
            }
        }

        return null;
    }

    /// <summary>L, where L Lᵀ is the inverse of JᵀJ + damping × diag(JᵀJ). An unknown that is not measured gets a row of zeros.</summary>
    private static Matrix<double> CovarianceRoot(Matrix<double> transposedJacobian, double damping)
    {
        // Each unknown is scaled by how strongly it is measured, which does what the paper's scaling by the range does.
        Vector<double> information = transposedJacobian.TimesTransposed(transposedJacobian).Diagonal();
        double[] scales = information.Map(square => square > 0 ? 1 / Math.Sqrt(square) : 0).AsArray();
        Matrix<double> scaled = transposedJacobian.Scaled(scales, [.. Enumerable.Repeat(1.0, transposedJacobian.ColumnCount)]);
        Matrix<double> dampingRoot = Diagonal([.. scales.Select(scale => scale > 0 ? Math.Sqrt(damping) : 1)]);

        // By reflections, as the normal equations lose the weakest direction when the links are precise.
        Matrix<double> informationRoot = Dense.RootOfSum(scaled, dampingRoot);
        return Diagonal(scales).ForwardSubstituted(informationRoot).Transpose();
    }

    private static Matrix<double> Diagonal(double[] values) => Matrix<double>.Build.DenseOfDiagonalArray(values);

    /// <summary>
    /// The errors lie on a curved shell, which leaves the linear covariance far too thin. With the linear error L u, the equations bend
    /// by ½ Σ Hₐᵦ uₐ uᵦ, and the solution takes that in as it does noise. This adds its mean square for a Gaussian u.
    /// </summary>
    /// <param name="root">L.</param>
    /// <param name="jacobianAt">Of measurements with unit variance.</param>
    private static Matrix<double> SecondOrderCovariance(double[] state, Matrix<double> root, Func<double[], Matrix<double>> jacobianAt)
    {
        const double StepSigmas = 1e-3;
        Matrix<double> jacobian = jacobianAt(state);
        Matrix<double> covariance = root.TimesTransposed(root);
        Matrix<double> gain = root.TimesTransposed(jacobian.Times(root));
        Matrix<double> meanBend = Dense.Zeros(state.Length, 1);
        for (int axis = 0; axis < state.Length; axis++)
        {
            double[] moved = [.. state];
            Spans.AddScaled(moved, StepSigmas, root.ColumnSpan(axis));
            Matrix<double> jacobianChange = jacobianAt(moved).AddInPlace(jacobian, -1);
            Matrix<double> bends = gain.Times(jacobianChange.Times(root)) / StepSigmas;
            covariance.AddInPlace(bends.TimesTransposed(bends), 0.5);
            Spans.AddScaled(meanBend.Values(), 0.5, bends.ColumnSpan(axis));
        }

        return covariance.AddInPlace(meanBend.TimesTransposed(meanBend));
    }

    /// <summary>
    /// The whole formation swings about the pivot. A straight step of that size would leave the range's narrow valley at once.
    /// </summary>
    private static double[] Moved(FormationLayout layout, double[] state, Vector<double> step, Vec3 pivotKm)
    {
        Vec3 armKm = layout.Craft(state, 0).PositionKm - pivotKm;
        Vec3 stepKm = layout.Craft(step.AsArray(), 0).PositionKm;
        Vec3 straightKm = armKm + stepKm;
        double intendedRangeKm = armKm.Length + stepKm.Dot(armKm.Normalized());
        Vec3 bendKm = intendedRangeKm * straightKm.Normalized() - straightKm;
        double[] moved = (Vector<double>.Build.Dense(state) + step).AsArray();
        for (int craft = 0; craft < layout.Crafts; craft++)
        {
            layout.SetCraft(moved, craft, layout.Craft(moved, craft) + new StateVector(bendKm, default));
        }

        return moved;
    }
}

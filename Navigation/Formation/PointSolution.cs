using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>A formation's state from one instant's measurements alone, by the method of Levenberg and Marquardt.</summary>
/// <param name="Covariance">Zero for what was not solved for.</param>
internal sealed record PointSolution(double[] State, Matrix<double> Covariance)
{
    private const int MaxSteps = 300;

    /// <summary>A step that gains less than this in χ² ends the search.</summary>
    private const double LeastGain = 1e-6;

    /// <summary>Rounding in a precise link's range can hide a gain of this much, so a search that sticks within it has ended too.</summary>
    private const double HiddenGain = 1e-3;
    private const double LeastDamping = 1e-24, FirstDamping = 1e-9, MostDamping = 1e6;

    /// <summary>Null if the search does not settle, or the measurements do not fix the state.</summary>
    /// <param name="guess">A state that no measurement depends on stays as it is here.</param>
    /// <param name="pivotKm">The station or body whose distance is known far better than its direction.</param>
    public static PointSolution? Of(ObservationSet observations, double[] guess, Vec3 pivotKm)
    {
        Matrix<double> noiseRoot = observations.Noise.LowerRoot();
        Vector<double> Residuals(double[] at) => observations.Residuals(at).ForwardSubstituted(noiseRoot);
        Matrix<double> Jacobian(double[] at) => observations.Jacobian(at).ForwardSubstituted(noiseRoot);

        (double[] state, Vector<double> residuals, double damping) = (guess, Residuals(guess), FirstDamping);
        for (int step = 0; step < MaxSteps; step++)
        {
            // Each unknown is scaled by how strongly it is measured, which does what the paper's scaling by the range does.
            Matrix<double> jacobian = Jacobian(state).Transpose();
            double[] scales = jacobian.TimesTransposed(jacobian).Diagonal().Map(square => square > 0 ? 1 / Math.Sqrt(square) : 0).AsArray();
            Matrix<double> scaled = jacobian.Scaled(scales, [.. Enumerable.Repeat(1.0, jacobian.ColumnCount)]);

            // By reflections, as the normal equations lose the weakest direction when the links are precise.
            Matrix<double> RootOfInverse(double added) => Diagonal(scales)
                .ForwardSubstituted(Dense.RootOfSum(scaled, Diagonal([.. scales.Select(scale => scale > 0 ? Math.Sqrt(added) : 1)]))).Transpose();

            Vector<double> downhill = jacobian * residuals;
            Matrix<double> root = RootOfInverse(0);
            double gain = Math.Pow(root.TransposeThisAndMultiply(downhill).L2Norm(), 2);
            if (gain < (damping < MostDamping ? LeastGain : HiddenGain))
            {
                return new(state, SecondOrderCovariance(state, root, Jacobian));
            }

            if (damping >= MostDamping)
            {
                break;
            }

            for (damping /= 10; damping < MostDamping; damping = Math.Max(10 * damping, LeastDamping))
            {
                root = RootOfInverse(damping);
                Vector<double> stride = root * root.TransposeThisAndMultiply(downhill);
                double[] trial = Moved(observations.Layout, state, stride, pivotKm);
                Vector<double> left = Residuals(trial);
                if (left.L2Norm() >= residuals.L2Norm())
                {
                    // A second solution, for what the line did not foresee, bends the step along the valley. Else the search creeps.
                    Vector<double> unforeseen = left - residuals + jacobian.TransposeThisAndMultiply(stride);
                    trial = Moved(observations.Layout, state, stride + root * root.TransposeThisAndMultiply(jacobian * unforeseen), pivotKm);
                    left = Residuals(trial);
                }

                if (left.L2Norm() < residuals.L2Norm())
                {
                    (state, residuals) = (trial, left);
                    break;
                }
            }
        }

        return null;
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
        Matrix<double> jacobian = jacobianAt(state), covariance = root.TimesTransposed(root);
        Matrix<double> gain = root.TimesTransposed(jacobian.Times(root)), meanBend = Dense.Zeros(state.Length, 1);
        for (int axis = 0; axis < state.Length; axis++)
        {
            double[] moved = [.. state];
            Spans.AddScaled(moved, StepSigmas, root.ColumnSpan(axis));
            Matrix<double> bends = gain.Times(jacobianAt(moved).AddInPlace(jacobian, -1).Times(root)) / StepSigmas;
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
        Vec3 bendKm = (armKm.Length + stepKm.Dot(armKm.Normalized())) * (armKm + stepKm).Normalized() - (armKm + stepKm);
        double[] moved = (Vector<double>.Build.Dense(state) + step).AsArray();
        for (int craft = 0; craft < layout.Crafts; craft++)
        {
            layout.SetCraft(moved, craft, layout.Craft(moved, craft) + new StateVector(bendKm, default));
        }

        return moved;
    }
}

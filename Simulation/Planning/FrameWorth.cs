using MathNet.Numerics.LinearAlgebra;
using Vbn.Navigation.Algebra;

namespace Vbn.Simulation.Planning;

/// <summary>By how much one more frame of an option would lower the goal's variance.</summary>
/// <param name="Place">Of its opportunity, in time order.</param>
internal readonly record struct Worth(int Place, Option Option, double Gain);

/// <summary>
/// Values every option at once, given all the frames that are already chosen, earlier or later. A filter runs forwards, and the adjoints
/// of Bryson and Frazier's smoother run back. With P the filter's covariance, the smoothed one is P − PΛP, and its covariance with the
/// goal is Pλ. One more frame then takes λᵀPHᵀ (H (P − PΛP) Hᵀ + I)⁻¹ HPλ off the goal's covariance.
/// </summary>
/// <param name="goal">The goal's components, as rows over the state at the last opportunity.</param>
internal sealed class FrameWorth(IReadOnlyList<Opportunity> opportunities, Matrix<double> prior, Matrix<double> goal)
{
    private readonly Matrix<double>[] transposedTransitions = [.. opportunities.Select(one => one.Transition.Transpose())];

    /// <summary>With the frames that are chosen.</summary>
    public Matrix<double> GoalCovariance() => goal.Times(Forward().Final).TimesTransposed(goal);

    public List<Worth> OfEachOption()
    {
        List<Filtered> filtered = Forward().Steps;
        Matrix<double> toGoal = goal.Transpose();
        Matrix<double> information = Dense.Zeros(prior.RowCount, prior.RowCount);
        List<Worth> worths = [];
        for (int place = opportunities.Count - 1; place >= 0; place--)
        {
            foreach ((Option option, Matrix<double> cross) in opportunities[place].Options.Zip(filtered[place].Crosses))
            {
                worths.Add(new(place, option, Gain(option.Jacobian, cross, information, toGoal)));
            }

            if (filtered[place].Update is (Matrix<double> gain, Matrix<double> jacobian))
            {
                // Both adjoints pass back through I − KH, and Λ gains HᵀS⁻¹H.
                Matrix<double> transposed = jacobian.Transpose();
                toGoal.AddInPlace(transposed.Times(gain.Transpose().Times(toGoal)), -1);
                information.AddInPlace(information.Times(gain).Times(jacobian), -1);
                information.AddInPlace(transposed.Times(jacobian.Clone().AddInPlace(gain.Transpose().Times(information), -1)));
            }

            toGoal = transposedTransitions[place].Times(toGoal);
            information = Sandwiched(information, transposedTransitions[place]);
        }

        return worths;
    }

    /// <summary>A M Aᵀ, for a symmetric M and a sparse A.</summary>
    private static Matrix<double> Sandwiched(Matrix<double> middle, Matrix<double> outer) =>
        middle.TimesTransposed(outer).Transpose().TimesTransposed(outer).SymmetriseInPlace();

    private static Matrix<double> PlusIdentity(Matrix<double> square) =>
        square.AddInPlace(Matrix<double>.Build.DenseIdentity(square.RowCount));

    /// <param name="cross">P Hᵀ.</param>
    private static double Gain(Matrix<double> jacobian, Matrix<double> cross, Matrix<double> information, Matrix<double> toGoal)
    {
        Matrix<double> transposed = cross.Transpose();
        Matrix<double> innovation = PlusIdentity(jacobian.Times(cross).AddInPlace(transposed.Times(information.Times(cross)), -1));
        double gain = transposed.Times(toGoal).ForwardSubstituted(innovation.LowerRoot()).Values().Sum(value => value * value);

        // Rounding can spoil the difference while the orbit is all but unknown.
        return double.IsFinite(gain) ? gain : 0;
    }

    private (List<Filtered> Steps, Matrix<double> Final) Forward()
    {
        List<Filtered> steps = [];
        Matrix<double> covariance = prior;
        foreach (Opportunity opportunity in opportunities)
        {
            covariance = Sandwiched(covariance, opportunity.Transition).AddInPlace(opportunity.Noise);
            Matrix<double>[] taken =
                [.. opportunity.Options.Where(option => option.Frames > 0).Select(option => Math.Sqrt(option.Frames) * option.Jacobian)];
            WhitenedUpdate? update = null;
            if (taken.Length > 0)
            {
                Matrix<double> jacobian = taken.Aggregate((above, below) => above.Stack(below));
                Matrix<double> cross = covariance.TimesTransposed(jacobian);
                Matrix<double> root = PlusIdentity(jacobian.Times(cross)).LowerRoot();
                update = new(cross.Transpose().ForwardSubstituted(root).Transpose(), jacobian.ForwardSubstituted(root));
                covariance.AddInPlace(update.Gain.TimesTransposed(update.Gain), -1);
            }

            steps.Add(new(update, [.. opportunity.Options.Select(option => covariance.TimesTransposed(option.Jacobian))]));
        }

        return (steps, covariance);
    }

    /// <summary>K and H for innovations that are scaled to a covariance of I.</summary>
    private sealed record WhitenedUpdate(Matrix<double> Gain, Matrix<double> Jacobian);

    /// <param name="Update">Null where no frame is taken.</param>
    /// <param name="Crosses">P Hᵀ for each option, after that update.</param>
    private sealed record Filtered(WhitenedUpdate? Update, Matrix<double>[] Crosses);
}

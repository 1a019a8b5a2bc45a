using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Dynamics;

/// <summary>
/// Noise for what a linearised step leaves out near a body, where a position that is δ off at a range r errs in its pull by a further
/// 3 GM δ² / r⁴. Without it, a filter that passes low over a body is far too sure of its energy.
/// </summary>
internal sealed class CurvedGravity(Forces forces, IReadOnlyList<Body> bodies, Ephemeris ephemeris)
{
    /// <summary>A step that this term moves by less than a metre is linear enough.</summary>
    private const double NegligibleKm = 1e-3;

    /// <summary>The term grows as the square of an error, so only the longest axes of the covariance count.</summary>
    private const int Axes = 3;

    /// <summary>A probe of the second derivative goes no farther than this share of the range, so that it passes the body too.</summary>
    private const double ProbeShare = 0.01;

    /// <summary>The mean square of the second-order error of a step, by divided differences along the covariance's axes.</summary>
    /// <returns>Of the position and the velocity at its end. Null where it is negligible, or where a probe falls into a body.</returns>
    public Matrix<double>? Over(StateEstimate start, StateEstimate end)
    {
        double stepS = end.Epoch.SecondsSince(start.Epoch);
        double rangeKm = Math.Min(NearestKm(start), NearestKm(end));
        double sigmaKm = Math.Max(SigmaKm(start), SigmaKm(end));

        // A series in δ / r means nothing for an error as large as the range.
        if (Math.Max(PullKmS2(start), PullKmS2(end)) * stepS * stepS / 2 < NegligibleKm || sigmaKm > rangeKm)
        {
            return null;
        }

        Vector<double> Flown(Vector<double> error) => Vector<double>.Build.Dense(
            (forces.TryCoast(start.State + StateVector.From([.. error]), start.Epoch, end.Epoch) ?? IMotion.NoState).ToArray());
        Vector<double> middle = Flown(Vector<double>.Build.Dense(6));
        double scale = Math.Min(1, ProbeShare * rangeKm / sigmaKm);
        Vector<double> Bend(Vector<double> error) =>
            ((Flown(scale * error) + Flown(-scale * error)) / 2 - middle) / (scale * scale);

        // For unit Gaussians u, the error is Σ aᵢ uᵢ² + Σ cᵢⱼ uᵢ uⱼ. Its mean square is (Σ aᵢ)² + 2 Σ aᵢ² + Σ cᵢⱼ².
        Vector<double>[] axes = LongestAxes(start.Covariance, stepS);
        Vector<double>[] bends = Array.ConvertAll(axes, Bend);
        Vector<double> mean = bends.Aggregate((sum, bend) => sum + bend);
        Matrix<double> noise = mean.OuterProduct(mean);
        for (int first = 0; first < Axes; first++)
        {
            noise += 2 * bends[first].OuterProduct(bends[first]);
            for (int second = first + 1; second < Axes; second++)
            {
                Vector<double> mixed = Bend(axes[first] + axes[second]) - bends[first] - bends[second];
                noise += mixed.OuterProduct(mixed);
            }
        }

        return double.IsFinite(noise.Trace()) ? noise : null;
    }

    private static double SigmaKm(StateEstimate estimate) => estimate.SigmaIn(Rotation.Identity).PositionKm.Length;

    /// <summary>Each is one deviation long. A velocity counts as the distance that it makes in the step.</summary>
    private static Vector<double>[] LongestAxes(Matrix<double> covariance, double stepS)
    {
        Matrix<double> toKm = Matrix<double>.Build.DenseDiagonal(6, 6, index => index < 3 ? 1 : stepS);
        var ascending = (toKm * covariance * toKm).Evd(Symmetricity.Symmetric);
        Matrix<double> axes = toKm.Inverse() * ascending.EigenVectors * ascending.D.PointwiseAbs().PointwiseSqrt();
        return [.. axes.EnumerateColumns().TakeLast(Axes)];
    }

    private double RangeKm(StateEstimate estimate, Body body) =>
        (estimate.State - ephemeris.Heliocentric(body, estimate.Epoch)).PositionKm.Length;

    private double NearestKm(StateEstimate estimate) => bodies.Min(body => RangeKm(estimate, body));

    /// <summary>The size of the term, for an error of one deviation.</summary>
    private double PullKmS2(StateEstimate estimate) =>
        bodies.Sum(body => 3 * body.GmKm3S2 * Math.Pow(SigmaKm(estimate), 2) / Math.Pow(RangeKm(estimate, body), 4));
}

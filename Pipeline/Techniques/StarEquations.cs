using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.StarId.Attitude;

namespace Vbn.Pipeline.Techniques;

/// <summary>
/// The normal equations of one frame's stars for the terms of the lens, with the frame's attitude eliminated. A change δ of the lens moves
/// each measured direction d by B δ, and the best attitude turns by (Σ (I − ddᵀ))⁻¹ Σ d × B δ to follow. A rolling shutter's rate follows
/// too, and is eliminated in turn.
/// </summary>
internal sealed class StarEquations
{
    private const int Terms = LensCorrection.Terms;

    /// <summary>With fewer, too few residuals are left to tell the stars' noise.</summary>
    private const int FewestStars = 10;

    private readonly Matrix<double> information = Dense.Zeros(Terms, Terms);
    private readonly double[] gradient = new double[Terms];
    private readonly double weightedSquares;
    private readonly int stars, eliminated = 3;

    public StarEquations(CameraModel camera, AttitudeFit fit, ShutterFit? shutter = null)
    {
        stars = fit.Pairs.Count;
        var slopes = new LensSlopes(camera);
        double[] products = information.Values();
        Matrix3 ofAttitude = default;
        Vec3[] torques = new Vec3[Terms], delayedTorques = new Vec3[Terms];
        Span<Vec3> moves = stackalloc Vec3[Terms];
        foreach ((int star, (Vec3 measured, Vec3 reference, double weight, _)) in fit.Pairs.Index())
        {
            Vec3 residual = measured - fit.Rotation * reference;
            weightedSquares += weight * residual.LengthSquared;
            ofAttitude += weight * Matrix3.Across(measured);
            Pixel place = camera.Project(measured);
            (Vec3 perX, Vec3 perY) = DirectionPerPixel(camera.ProjectionJacobian(measured));
            for (int term = 0; term < Terms; term++)
            {
                // The centroid stays where it is, so its direction moves against the projection.
                Pixel shift = slopes.Of(term, measured, place);
                moves[term] = -(shift.X * perX + shift.Y * perY);
                Vec3 torque = weight * measured.Cross(moves[term]);
                torques[term] += torque;
                delayedTorques[term] += shutter is null ? default : shutter.DelaysS[star] * torque;
                gradient[term] -= weight * moves[term].Dot(residual);
                for (int other = 0; other <= term; other++)
                {
                    products[other * Terms + term] += weight * moves[term].Dot(moves[other]);
                }
            }
        }

        Matrix3 inverse = ofAttitude.Inverse();
        TurnByLensRad = Array.ConvertAll(torques, torque => inverse * torque);
        Eliminate(torques, TurnByLensRad);
        if (shutter is not null)
        {
            Vec3[] ofRate = [.. delayedTorques.Zip(torques, (delayed, torque) => delayed - torque * shutter.TurnByRate)];
            Vec3[] ratesRadS = Array.ConvertAll(ofRate, torque => shutter.InverseInformation * torque);
            Eliminate(ofRate, ratesRadS);
            TurnByLensRad = [.. TurnByLensRad.Zip(ratesRadS, (turn, rate) => turn - shutter.TurnByRate * rate)];
            eliminated += 3;
        }
    }

    /// <summary>How the attitude turns for each term.</summary>
    public Vec3[] TurnByLensRad { get; }

    /// <summary>Null if the stars are too few. Their noise is what is left after the best lens for this frame alone.</summary>
    public LensObservation? Observation(Epoch epoch, Lens lens, LensCorrection about)
    {
        Matrix<double> root = information.LowerRoot();
        if (stars < FewestStars || root.Diagonal().Minimum() <= 0)
        {
            return null;
        }

        Vector<double> explained = Vector<double>.Build.Dense(gradient).ForwardSubstituted(root);
        double variance = (weightedSquares - explained * explained) / (2 * stars - eliminated - Terms);
        if (!(variance > 0))
        {
            return null;
        }

        double sigma = Math.Sqrt(variance);
        return new(epoch, lens, about, root.Transpose() / sigma, (explained / sigma).AsArray());
    }

    /// <summary>Takes out of the information what some other unknowns can follow.</summary>
    /// <param name="responses">Of those unknowns to each term's torque.</param>
    private void Eliminate(Vec3[] torques, Vec3[] responses)
    {
        for (int term = 0; term < Terms; term++)
        {
            for (int other = 0; other <= term; other++)
            {
                information[term, other] -= torques[term].Dot(responses[other]);
                information[other, term] = information[term, other];
            }
        }
    }

    /// <summary>The pseudo-inverse of the projection's Jacobian, by its columns.</summary>
    private static (Vec3 PerX, Vec3 PerY) DirectionPerPixel(in PixelJacobian jacobian)
    {
        (double xx, double xy, double yy) = jacobian.Map(1);
        double determinant = xx * yy - xy * xy;
        return ((yy * jacobian.OfX - xy * jacobian.OfY) / determinant, (xx * jacobian.OfY - xy * jacobian.OfX) / determinant);
    }
}

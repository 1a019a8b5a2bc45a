using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.StarId.Attitude;

namespace Vbn.StarId.Lens;

/// <summary>How well one frame's stars fix the lens and the attitude at each place in it. One instance serves one thread.</summary>
internal sealed class LensUncertainty
{
    private readonly LensPartials partials;
    private readonly double[,] covariance;
    private readonly Pixel[] row;

    public LensUncertainty(CameraModel camera, in Rotation attitude, IReadOnlyList<StarSighting> stars, LensPrior prior)
    {
        partials = new(camera, LensPrior.Terms);
        row = new Pixel[partials.Count];
        Matrix<double> information = partials.Products(stars, attitude).SubMatrix(0, partials.Count, 0, partials.Count);
        for (int term = 0; term < LensPrior.Terms.Length; term++)
        {
            information[term, term] += prior.WeightOf(LensPrior.Terms[term]);
        }

        covariance = (prior.NoisePx * prior.NoisePx * information.Inverse()).ToArray();
    }

    /// <summary>The RMS length of the error of the pixel that is predicted for a direction in the camera's frame.</summary>
    public double RmsPxAt(Vec3 direction)
    {
        partials.Fill(direction, row);
        double variance = 0;
        for (int first = 0; first < row.Length; first++)
        {
            for (int second = 0; second < row.Length; second++)
            {
                variance += covariance[first, second] * (row[first].X * row[second].X + row[first].Y * row[second].Y);
            }
        }

        return Math.Sqrt(variance);
    }
}

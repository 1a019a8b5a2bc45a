using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.StarId.Attitude;

namespace Vbn.StarId.Lens;

/// <summary>How a star's pixel moves with a step of each term, and then with small turns about the camera's three axes.</summary>
internal sealed class LensPartials
{
    public const int Turns = 3;

    private readonly CameraModel camera;
    private readonly CameraModel[] nudged;

    public LensPartials(CameraModel camera, LensTerm[] terms)
    {
        this.camera = camera;
        Steps = Array.ConvertAll(terms, term => camera.StepOf(term));
        nudged = [.. terms.Select((term, place) => camera.Changed([term], [Steps[place]]))];
    }

    public double[] Steps { get; }

    public int Count => nudged.Length + Turns;

    /// <param name="direction">In the camera's frame.</param>
    /// <returns>The pixel itself.</returns>
    public Pixel Fill(Vec3 direction, Span<Pixel> partials)
    {
        Pixel predicted = camera.Project(direction);
        for (int term = 0; term < nudged.Length; term++)
        {
            partials[term] = nudged[term].Project(direction) - predicted;
        }

        PixelJacobian byTurn = camera.ProjectionJacobian(direction) * Matrix3.Cross(-direction);
        double stepRad = LensTerms.StepPx * camera.PixelAngle.Radians;
        for (int axis = 0; axis < Turns; axis++)
        {
            partials[nudged.Length + axis] = stepRad * new Pixel(byTurn.OfX[axis], byTurn.OfY[axis]);
        }

        return predicted;
    }

    /// <summary>The sums over the stars of the products of the partials with one another, with the residuals as one more.</summary>
    public Matrix<double> Products(IReadOnlyList<StarSighting> stars, in Rotation attitude)
    {
        int size = Count + 1;
        double[] sums = new double[size * size];
        Span<Pixel> row = stackalloc Pixel[size];
        foreach (StarSighting star in stars)
        {
            row[Count] = star.Position - Fill(attitude * star.Direction, row);
            for (int first = 0; first < size; first++)
            {
                (double x, double y) = row[first];
                Span<double> upToDiagonal = sums.AsSpan(first * size, first + 1);
                for (int second = 0; second < upToDiagonal.Length; second++)
                {
                    upToDiagonal[second] += x * row[second].X + y * row[second].Y;
                }
            }
        }

        return Matrix<double>.Build.Dense(size, size, (first, second) => sums[Math.Max(first, second) * size + Math.Min(first, second)]);
    }
}

using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.StarId.Attitude;

namespace Vbn.StarId.Lens;

/// <summary>A camera fitted to the stars of one frame or many, each frame with an attitude of its own.</summary>
/// <param name="Covariance">
/// Of <paramref name="Terms"/>, in their order and in the units of the camera's own values, with the noise taken from the residuals.
/// </param>
/// <param name="RmsPx">On each axis.</param>
internal sealed record LensFit(CameraModel Camera, LensTerm[] Terms, Matrix<double> Covariance, double RmsPx)
{
    private const int MaxIterations = 12;
    private const int MaxHalvings = 6;
    private const double WidestRadiusDeg = 88;

    /// <summary>A step that would gain less than this share of one residual's variance ends the fit.</summary>
    private const double SettledShare = 1e-2;

    public IReadOnlyDictionary<LensTerm, double> Sigmas =>
        Terms.Index().ToDictionary(term => term.Item, term => Math.Sqrt(Covariance[term.Index, term.Index]));

    /// <summary>
    /// Gauss–Newton on the pixel residuals, with each attitude eliminated as its frame is added. Null if it does not hold together.
    /// </summary>
    public static LensFit? Of(
        CameraModel camera, IReadOnlyList<IReadOnlyList<StarSighting>> frames, LensTerm[] terms, LensPrior? prior = null)
    {
        int count = terms.Length;
        double freedom = frames.Sum(frame => 2 * frame.Count - LensPartials.Turns) - (prior is null ? count : 1);
        if (freedom <= 0 || !IsSound(camera))
        {
            return null;
        }

        for (int iteration = 1; ; iteration++)
        {
            var partials = new LensPartials(camera, terms);
            if (ReducedProducts(camera, partials, frames) is not { } products)
            {
                return null;
            }

            Matrix<double> information = products.SubMatrix(0, count, 0, count);
            Vector<double> gradient = products.Column(count, 0, count);
            for (int term = 0; prior is not null && term < count; term++)
            {
                double weight = prior.WeightOf(terms[term]);
                information[term, term] += weight;
                gradient[term] += weight * prior.PullOn(camera, terms[term]) / partials.Steps[term];
            }

            Matrix<double> inverse = information.Inverse();
            Vector<double> change = inverse * gradient;
            double variance = Math.Max(0, products[count, count]) / freedom;
            bool isSettled = gradient * change < SettledShare * Math.Max(variance, Math.Pow(prior?.NoisePx ?? 0, 2));
            CameraModel? next = Stepped(camera, terms, [.. change.Zip(partials.Steps, (steps, step) => steps * step)]);
            if (isSettled || iteration == MaxIterations || next is null)
            {
                Matrix<double> scale = Matrix<double>.Build.DenseOfDiagonalArray(partials.Steps);
                return new(isSettled ? next ?? camera : camera, terms, variance * scale * inverse * scale, Math.Sqrt(variance));
            }

            camera = next;
        }
    }

    /// <summary>The attitude that fits best.</summary>
    public static Rotation Attitude(CameraModel camera, IReadOnlyList<StarSighting> stars) =>
        Wahba.Solve(stars.Select(star => star.Through(camera)));

    /// <summary>Measured less predicted, under the attitude that fits best.</summary>
    public static Pixel[] Residuals(CameraModel camera, IReadOnlyList<StarSighting> stars)
    {
        Rotation attitude = Attitude(camera, stars);
        return [.. stars.Select(star => star.Position - camera.Project(attitude * star.Direction))];
    }

    /// <summary>It gives every pixel a direction, and its axis is no further from the image than a crop would put it.</summary>
    public static bool IsSound(CameraModel camera) =>
        camera.IsWhole && camera.FocalLengthPx.Y > 0 && camera.FieldRadius.Degrees < WidestRadiusDeg
        && CameraSettings.IsNearImage(camera.PrincipalPoint.X, camera.Width)
        && CameraSettings.IsNearImage(camera.PrincipalPoint.Y, camera.Height);

    /// <summary>As much of a change as leaves the camera sound. Null if none does.</summary>
    private static CameraModel? Stepped(CameraModel camera, LensTerm[] terms, double[] amounts)
    {
        for (int halving = 0; halving <= MaxHalvings && amounts.All(double.IsFinite); halving++)
        {
            CameraModel next = camera.Changed(terms, amounts);
            if (IsSound(next))
            {
                return next;
            }

            amounts = Array.ConvertAll(amounts, amount => amount / 2);
        }

        return null;
    }

    /// <summary>The products of the terms and the residuals, after each frame's attitude has taken what it can.</summary>
    private static Matrix<double>? ReducedProducts(
        CameraModel camera, LensPartials partials, IReadOnlyList<IReadOnlyList<StarSighting>> frames)
    {
        int firstTurn = partials.Steps.Length;
        int Place(int kept) => kept < firstTurn ? kept : partials.Count;

        var sum = Matrix<double>.Build.Dense(firstTurn + 1, firstTurn + 1);
        foreach (IReadOnlyList<StarSighting> stars in frames)
        {
            VectorPair[] pairs = [.. stars.Select(star => star.Through(camera))];
            if (pairs.Any(pair => double.IsNaN(pair.Measured.Z)))
            {
                return null;
            }

            Matrix<double> all = partials.Products(stars, Wahba.Solve(pairs));
            Vec3 WithTurns(int kept) => new(all[firstTurn, Place(kept)], all[firstTurn + 1, Place(kept)], all[firstTurn + 2, Place(kept)]);
            Matrix3 turnsInverse = Matrix3.From((row, column) => all[firstTurn + row, firstTurn + column]).Inverse();
            sum.MapIndexedInplace(
                (row, column, before) => before + all[Place(row), Place(column)] - WithTurns(row).Dot(turnsInverse * WithTurns(column)),
                Zeros.Include);
        }

        return double.IsFinite(sum[firstTurn, firstTurn]) ? sum : null;
    }
}

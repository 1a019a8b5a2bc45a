using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;

namespace Vbn.ImageProcessing.Surfaces;

/// <summary>
/// The normal equations of one square of a picture against its model. The square has a brightness of its own, for the markings, and a
/// small shift of its own, for the relief. Those are eliminated, and what is left is about the pose and the reflectance.
/// </summary>
internal sealed class ShadingPatch
{
    /// <summary>The unknowns that all patches share: the shift in km, the turn in radians, and the terms of the reflectance.</summary>
    public const int PoseTerms = 6, SharedTerms = PoseTerms + ShadingModel.Terms;

    /// <summary>Then the patch's own shift in px and its gain, and last the residual.</summary>
    public const int Columns = SharedTerms + 4;

    private const int Own = SharedTerms, Residual = Columns - 1;

    /// <summary>The deviation of a patch's albedo, as a share. It hardly pulls.</summary>
    private const double GainSigma = 0.5;

    /// <summary>The lower triangle.</summary>
    private readonly double[] products = new double[Columns * Columns];
    private double sumDn, sumDn2;

    public required Pixel Position { get; init; }

    /// <summary>The ground that counts most in it, on the shape's axes.</summary>
    public required Vec3 PointKm { get; init; }

    /// <summary>How far that ground moves in the image if it is 1 km higher.</summary>
    public required Pixel ByHeightPx { get; init; }

    /// <summary>1 on the limb, and 0 on ground that faces the camera.</summary>
    public required double LimbShare { get; init; }

    public required double ShiftSigmaPx { get; init; }

    public int Cells { get; private set; }

    /// <summary>The squares of the picture about its own mean here.</summary>
    public double SpreadDn2 => sumDn2 - sumDn * sumDn / Cells;

    /// <summary>The squares of the residuals that its own gain and shift leave.</summary>
    public double MisfitDn2
    {
        get
        {
            Vec3 right = OwnRow(Residual);
            return Math.Max(0, At(Residual, Residual) - right.Dot(OwnInverse(At(Residual, Residual) / Cells) * right));
        }
    }

    public void Add(ReadOnlySpan<double> row, double observedDn)
    {
        for (int column = 0; column < Columns; column++)
        {
            Spans.AddScaled(products.AsSpan(column * Columns, column + 1), row[column], row[..(column + 1)]);
        }

        sumDn += observedDn;
        sumDn2 += observedDn * observedDn;
        Cells++;
    }

    /// <param name="varianceDn2">Of a cell, as if cells were independent.</param>
    public PatchEquations Reduced(double varianceDn2)
    {
        Matrix3 inverse = OwnInverse(varianceDn2);
        double Left(int row, int column) => (At(row, column) - OwnRow(row).Dot(inverse * OwnRow(column))) / varianceDn2;
        MatrixBuilder<double> build = Matrix<double>.Build;
        return new(
            build.Dense(SharedTerms, SharedTerms, Left), Vector<double>.Build.Dense(SharedTerms, row => Left(row, Residual)),
            build.Dense(SharedTerms, 2, (row, axis) => Left(row, Own + axis)),
            new(Left(Own, Own), Left(Own, Own + 1), Left(Own + 1, Own + 1)), new(Left(Own, Residual), Left(Own + 1, Residual)));
    }

    private double At(int row, int column) => row >= column ? products[row * Columns + column] : products[column * Columns + row];

    private Vec3 OwnRow(int row) => new(At(row, Own), At(row, Own + 1), At(row, Own + 2));

    private Matrix3 OwnInverse(double varianceDn2)
    {
        var sigmas = new Vec3(ShiftSigmaPx, ShiftSigmaPx, GainSigma);
        Matrix3 priors = Matrix3.OfDiagonal(sigmas.Map(sigma => varianceDn2 / (sigma * sigma)));
        return (new Matrix3(OwnRow(Own), OwnRow(Own + 1), OwnRow(Own + 2)) + priors).Inverse();
    }
}

/// <summary>What one patch says of the shared unknowns.</summary>
/// <param name="ScoreByShift">What a shift of the picture there adds to the score, for each pixel across and down.</param>
/// <param name="ShiftInformation">
/// The inverse of the covariance of that shift, with the relief in it. It is singular on a plain edge.
/// </param>
/// <param name="ShiftScore">That, times the shift that the patch shows.</param>
internal sealed record PatchEquations(
    Matrix<double> Information, Vector<double> Score, Matrix<double> ScoreByShift, PixelCovariance ShiftInformation, Pixel ShiftScore)
{
    /// <summary>The direction in which the patch tells a shift best, the shift along it, and the deviation of that.</summary>
    public (Pixel Direction, double ShiftPx, double SigmaPx) Strongest(Vector<double> step)
    {
        (double xx, double xy, double yy) = ShiftInformation;
        double angle = Math.Atan2(2 * xy, xx - yy) / 2;
        double information = (xx + yy) / 2 + double.Hypot((xx - yy) / 2, xy);
        Vector<double> explained = ScoreByShift.TransposeThisAndMultiply(step);
        Pixel left = ShiftScore - new Pixel(explained[0], explained[1]);
        var direction = new Pixel(Math.Cos(angle), Math.Sin(angle));
        return information > 0
            ? (direction, (direction.X * left.X + direction.Y * left.Y) / information, 1 / Math.Sqrt(information))
            : (direction, 0, double.PositiveInfinity);
    }
}

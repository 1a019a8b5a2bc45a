using MathNet.Numerics.LinearAlgebra;
using Vbn.Core.Geometry;

namespace Vbn.ImageProcessing.Surfaces;

/// <summary>
/// A drawn shape, blurred, with the reflectance that suits a picture best. The terms are Lambert's law, Lommel and Seeliger's, the square
/// of Lambert's, which darkens a rough terminator, further blur, and the sky.
/// </summary>
internal sealed class ShadingModel
{
    public const int Terms = 5;

    private const int BlurTerm = 3, SkyTerm = 4;

    /// <summary>Keeps terms that one picture cannot tell apart from growing against each other.</summary>
    private const double RidgeShare = 1e-5;

    private readonly CellImage matte, lunar;
    private readonly double blurCells;
    private readonly double[] weights;

    /// <param name="observed">As blurred as the drawing will be, with the optics' blur.</param>
    public ShadingModel(ShapeImage drawn, CellImage observed, double blurCells)
    {
        this.blurCells = blurCells;
        matte = drawn.Matte.Blurred(blurCells);
        lunar = drawn.Lunar.Blurred(blurCells);
        weights = Fitted(observed);
        Light = Blend(matte, lunar);
    }

    /// <summary>Above the sky, in counts, and without the further blur.</summary>
    public CellImage Light { get; }

    /// <summary>By how much the variance of the blur should grow, in cells².</summary>
    public double MoreBlurCells2 => weights[0] + weights[1] > 0 ? 2 * weights[BlurTerm] / (weights[0] + weights[1]) : 0;

    /// <summary>Another drawing, with the same reflectance.</summary>
    public CellImage LightOf(ShapeImage other) => Blend(other.Matte.Blurred(blurCells), other.Lunar.Blurred(blurCells));

    /// <summary>Fills in the terms at a cell that is not on the border.</summary>
    /// <returns>The model's count there.</returns>
    public double At(int column, int row, Span<double> terms)
    {
        FillTerms(column, row, terms);
        return Spans.Dot(weights, terms);
    }

    private void FillTerms(int column, int row, Span<double> terms)
    {
        terms[0] = matte[column, row];
        terms[1] = lunar[column, row];
        terms[2] = terms[0] * terms[0];
        terms[BlurTerm] = lunar.Laplacian(column, row);
        terms[SkyTerm] = 1;
    }

    private CellImage Blend(CellImage ofMatte, CellImage ofLunar)
    {
        float[] light = new float[ofMatte.Values.Length];
        for (int cell = 0; cell < light.Length; cell++)
        {
            light[cell] =
                (float)((weights[0] + weights[2] * ofMatte.Values[cell]) * ofMatte.Values[cell] + weights[1] * ofLunar.Values[cell]);
        }

        return new(ofMatte.Grid, light);
    }

    private double[] Fitted(CellImage observed)
    {
        double[] products = new double[Terms * Terms], right = new double[Terms];
        Span<double> terms = stackalloc double[Terms];
        for (int row = 1; row < observed.Grid.Rows - 1; row++)
        {
            for (int column = 1; column < observed.Grid.Columns - 1; column++)
            {
                if (float.IsNaN(observed[column, row]))
                {
                    continue;
                }

                FillTerms(column, row, terms);
                for (int term = 0; term < Terms; term++)
                {
                    right[term] += terms[term] * observed[column, row];
                    Spans.AddScaled(products.AsSpan(term * Terms, Terms), terms[term], terms);
                }
            }
        }

        Matrix<double> normal = Matrix<double>.Build.Dense(Terms, Terms, products);
        normal.SetDiagonal((1 + RidgeShare) * normal.Diagonal() + RidgeShare);
        return normal.Solve(Vector<double>.Build.Dense(right)).AsArray();
    }
}

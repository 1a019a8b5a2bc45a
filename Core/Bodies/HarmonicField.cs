using System.Numerics;
using Vbn.Core.Geometry;

namespace Vbn.Core.Bodies;

/// <summary>
/// A field of fully normalised spherical harmonics on the body's own axes. It is summed in direction cosines, so the poles are no
/// special case: each term is Aₙₘ(z) Re[(C − iS)(x + iy)ᵐ], where Aₙₘ is the m-th derivative of a Legendre polynomial, normalised.
/// </summary>
internal sealed class HarmonicField : IGravityField
{
    /// <summary>A degree whose (R / r)ⁿ is under this adds nothing that an integrator could see.</summary>
    private const double NegligibleShare = 1e-12;

    private readonly double referenceRadiusKm;
    private readonly Term[][] byOrder;

    /// <param name="coefficients">C + iS, by degree and then by order. Degrees 0 and 1 are passed over.</param>
    public HarmonicField(double referenceRadiusKm, IReadOnlyList<Complex[]> coefficients)
    {
        this.referenceRadiusKm = referenceRadiusKm;
        Degree = coefficients.Count - 1;
        byOrder = [.. Enumerable.Range(0, Degree + 1).Select(order => Enumerable.Range(order, Degree + 1 - order)
            .Select(degree => Term.Of(degree, order, degree < 2 ? 0 : coefficients[degree][order])).ToArray())];
    }

    public int Degree { get; }

    public double ReachKm => ZonalField.ReachRadii * referenceRadiusKm;

    /// <summary>The factors of the recursion Aₙ = a z Aₙ₋₁ − b Aₙ₋₂ within one order m.</summary>
    public static (double OfLast, double OfLastButOne) RecursionOf(double n, double m) => (
        n > m ? Math.Sqrt((4 * n * n - 1) / (n * n - m * m)) : 0,
        n > m + 1 ? Math.Sqrt((2 * n + 1) * ((n - 1) * (n - 1) - m * m) / ((2 * n - 3) * (n * n - m * m))) : 0);

    /// <summary>From the first term of an order to that of the next.</summary>
    public static double DiagonalStep(int order) => Math.Sqrt((order == 0 ? 2 : 1) * (2 * order + 3.0) / (2 * order + 2));

    public Vec3 AccelerationKmS2(double gmKm3S2, Vec3 fromBodyKm, Spin? spin, Epoch epoch) =>
        PointMass.Pull(gmKm3S2, fromBodyKm) + OfHarmonics(gmKm3S2, fromBodyKm, spin?.ToBodyFixed(epoch) ?? Rotation.Identity);

    /// <summary>The gradient is that of the point mass and J₂.</summary>
    public Vec3 AccelerationKmS2(double gmKm3S2, Vec3 fromBodyKm, Spin? spin, Epoch epoch, ref Matrix3 gradientPerS2)
    {
        Rotation toBody = spin?.ToBodyFixed(epoch) ?? Rotation.Identity;
        double j2 = -Math.Sqrt(5) * byOrder[0][2].Conjugate.Real;
        double strengthKm5S2 = gmKm3S2 * j2 * referenceRadiusKm * referenceRadiusKm;
        gradientPerS2 += ZonalField.BulgeGradientPerS2(strengthKm5S2, fromBodyKm, toBody.Inverse() * Vec3.UnitZ);
        return PointMass.Pull(gmKm3S2, fromBodyKm, ref gradientPerS2) + OfHarmonics(gmKm3S2, fromBodyKm, toBody);
    }

    private Vec3 OfHarmonics(double gmKm3S2, Vec3 fromBodyKm, Rotation toBody)
    {
        Vec3 up = toBody * fromBodyKm.Normalized();

        // The series diverges inside its sphere, which a trial orbit may cross.
        double ratio = Math.Min(referenceRadiusKm / fromBodyKm.Length, 1 + 1.0 / Degree);
        int lastDegree = ratio < 1 ? (int)Math.Min(Degree, Math.Log(NegligibleShare) / Math.Log(ratio)) : Degree;
        Complex turn = 1, turnBefore = 0;
        double diagonal = 1, radial = 0;
        Vec3 byCosines = default;
        for (int order = 0; order <= lastDegree; order++)
        {
            (Complex sum, Complex bySine, Complex weighted) = SumOfOrder(order, lastDegree, diagonal, ratio, up.Z);
            Complex sideways = order * sum * turnBefore;
            byCosines += new Vec3(sideways.Real, -sideways.Imaginary, (bySine * turn).Real);
            radial -= (weighted * turn).Real;
            (turnBefore, turn) = (turn, turn * new Complex(up.X, up.Y));
            diagonal *= ratio * DiagonalStep(order);
        }

        Vec3 onBodyAxes = byCosines + (radial - byCosines.Dot(up)) * up;
        return gmKm3S2 / fromBodyKm.LengthSquared * (toBody.Inverse() * onBodyAxes);
    }

    /// <summary>Σ (R / r)ⁿ Aₙₘ (C − iS) over the degrees; its derivative by z; and the same sum with each term times n + 1.</summary>
    /// <param name="diagonal">(R / r)ᵐ Aₘₘ.</param>
    private (Complex Sum, Complex BySine, Complex Weighted) SumOfOrder(int order, int lastDegree, double diagonal, double ratio, double z)
    {
        Term[] terms = byOrder[order];
        double value = diagonal, before = 0, slope = 0, slopeBefore = 0;
        Complex sum = 0, bySine = 0, weighted = 0;
        for (int degree = order; degree <= lastDegree; degree++)
        {
            Term term = terms[degree - order];
            if (degree > order)
            {
                double first = ratio * term.OfLast, second = ratio * ratio * term.OfLastButOne;
                (slopeBefore, slope) = (slope, first * (value + z * slope) - second * slopeBefore);
                (before, value) = (value, first * z * value - second * before);
            }

            sum += value * term.Conjugate;
            bySine += slope * term.Conjugate;
            weighted += (degree + 1) * value * term.Conjugate;
        }

        return (sum, bySine, weighted);
    }

    /// <summary>C − iS, and the factors of its recursion.</summary>
    private readonly record struct Term(Complex Conjugate, double OfLast, double OfLastButOne)
    {
        public static Term Of(int degree, int order, Complex coefficient)
        {
            (double ofLast, double ofLastButOne) = RecursionOf(degree, order);
            return new(Complex.Conjugate(coefficient), ofLast, ofLastButOne);
        }
    }
}

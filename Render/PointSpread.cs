using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using Vbn.Core;
using Vbn.Render.Bodies;
using Vbn.Render.Sensor;
using Vbn.Render.Settings;

namespace Vbn.Render;

/// <summary>How the optics spread a point: a Gaussian core, perhaps stretched and wider off the axis, and Moffat wings.</summary>
internal sealed class PointSpread(OpticsSettings optics, CameraModel camera)
{
    /// <summary>Wings reach far, so they are cut off at a few hundredths of the read noise.</summary>
    private const double FaintestWingElectrons = 0.3;

    /// <summary>Above this, a source is drawn more finely, as its tails stand out of the noise.</summary>
    private const double BrightElectrons = 20_000;

    /// <summary>A limit on the work of blurring a disc.</summary>
    private const double MaxWingSigmaPx = 30;

    /// <summary>The shares of the wings' light at which they are split into Gaussians, the widest first.</summary>
    private static readonly double[] WingBins = [0, 0.04, 0.3, 1];

    private readonly Pixel longAxis = new(
        Math.Cos(double.DegreesToRadians(optics.ElongationAngleDeg)), Math.Sin(double.DegreesToRadians(optics.ElongationAngleDeg)));
    private readonly double cornerPx = camera.Centre.Length;

    /// <param name="blurPx2">A further variance of the core, along x and along y.</param>
    public void Draw(LightMap light, Pixel centre, double electrons, Pixel blurPx2 = default)
    {
        Pixel field = 1 / cornerPx * (centre - camera.PrincipalPoint);
        double sigmaPx = optics.DefocusPx * (1 + optics.CornerDefocus * field.LengthSquared), core = (1 - optics.WingShare) * electrons;

        // An ellipse is a round spot blurred along one axis, here by Gauss–Hermite quadrature.
        Pixel stretch = sigmaPx * Math.Sqrt(optics.Elongation * optics.Elongation - 1) * longAxis;
        ReadOnlySpan<(double Place, double Share)> parts = optics.Elongation == 1 ? [(0, 1)]
            : electrons < BrightElectrons ? [(-1, 0.5), (1, 0.5)]
            : [(-Math.Sqrt(3), 1 / 6.0), (0, 2 / 3.0), (Math.Sqrt(3), 1 / 6.0)];
        var sigmasPx = new Pixel(Math.Sqrt(sigmaPx * sigmaPx + blurPx2.X), Math.Sqrt(sigmaPx * sigmaPx + blurPx2.Y));
        foreach ((double place, double share) in parts)
        {
            light.AddSpot(centre + place * stretch, sigmasPx, share * core);
        }

        if (optics.WingShare > 0)
        {
            DrawWings(light, centre + optics.ComaPx * field, optics.WingShare * electrons,
                electrons < BrightElectrons ? [0] : [-0.288675, 0.288675]);
        }
    }

    /// <summary>The same blur as a sum of Gaussians, which can be applied to a whole disc at once.</summary>
    /// <param name="smear">Gives the places that the image moves through, for a core of some deviation.</param>
    public List<BlurPart> PartsAt(Pixel centre, Func<double, IEnumerable<BlurPart>> smear)
    {
        Pixel field = 1 / cornerPx * (centre - camera.PrincipalPoint);
        double sigmaPx = optics.DefocusPx * (1 + optics.CornerDefocus * field.LengthSquared);
        Pixel stretch = sigmaPx * Math.Sqrt(optics.Elongation * optics.Elongation - 1) * longAxis;
        double[] places = optics.Elongation == 1 ? [0] : [-1, 1];
        List<BlurPart> parts = [.. places.Select(place => new BlurPart(place * stretch, sigmaPx, (1 - optics.WingShare) / places.Length))];

        // Moffat's profile is a mixture of Gaussians whose variances are scale² / 2t, with t drawn from a gamma distribution.
        for (int bin = 1; bin < WingBins.Length && optics.WingShare > 0; bin++)
        {
            double t = Gamma.InvCDF(optics.WingPower - 1, 1, (WingBins[bin - 1] + WingBins[bin]) / 2);
            double wingSigmaPx = Math.Min(MaxWingSigmaPx, optics.WingScalePx * Math.Sqrt(optics.Elongation / (2 * t)));
            parts.Add(new(optics.ComaPx * field, wingSigmaPx, optics.WingShare * (WingBins[bin] - WingBins[bin - 1])));
        }

        BlurPart[] steps = [.. smear(sigmaPx)];
        return
        [
            .. from part in parts
               from step in steps
               select new BlurPart(part.Offset + step.Offset, double.Hypot(part.SigmaPx, step.SigmaPx), part.Share * step.Share),
        ];
    }

    /// <param name="samples">Where to sample each pixel, on each axis.</param>
    private void DrawWings(LightMap light, Pixel centre, double electrons, ReadOnlySpan<double> samples)
    {
        double scale = optics.WingScalePx, power = optics.WingPower,
            peak = electrons * (power - 1) / (Math.PI * scale * scale * optics.Elongation);
        if (peak < FaintestWingElectrons)
        {
            return;
        }

        double reachPx = optics.Elongation * scale * Math.Sqrt(Math.Pow(peak / FaintestWingElectrons, 1 / power) - 1);
        (double squeeze, double perSample) = (1 - 1 / (optics.Elongation * optics.Elongation), peak / (samples.Length * samples.Length));
        int bottom = (int)Math.Floor(Math.Min(camera.Height - 1, centre.Y + reachPx));
        for (int y = Math.Max(0, (int)Math.Ceiling(centre.Y - reachPx)); y <= bottom; y++)
        {
            double halfRow = Math.Sqrt(double.MaxNative(0, reachPx * reachPx - (y - centre.Y) * (y - centre.Y)));
            int left = Math.Max(0, (int)Math.Ceiling(centre.X - halfRow));
            int pixels = (int)Math.Floor(double.MinNative(camera.Width - 1, centre.X + halfRow)) - left + 1;
            for (int first = 0; first < pixels; first += Vector256<double>.Count)
            {
                Vector256<double> columns = Vector256<double>.Indices + Vector256.Create((double)(left + first));
                Vector256<double> sum = default;
                foreach (double down in samples)
                {
                    double dy = y + down - centre.Y;
                    foreach (double right in samples)
                    {
                        Vector256<double> dx = columns + Vector256.Create(right) - Vector256.Create(centre.X);
                        Vector256<double> along = dx * longAxis.X + Vector256.Create(dy * longAxis.Y);
                        Vector256<double> radiusSquared = dx * dx + Vector256.Create(dy * dy) - squeeze * along * along;
                        sum += ToMinusPower(Vector256<double>.One + radiusSquared / (scale * scale), power);
                    }
                }

                sum.CopyTo(light.RowShares[first..]);
            }

            if (pixels > 0)
            {
                light.AddRow(y * camera.Width + left, perSample, light.RowShares[..pixels]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> ToMinusPower(Vector256<double> falloff, double power) => power == 3
        ? Vector256<double>.One / (falloff * falloff * falloff)
        : Vector256.Create(
            Math.Pow(falloff[0], -power), Math.Pow(falloff[1], -power), Math.Pow(falloff[2], -power), Math.Pow(falloff[3], -power));
}

using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using Vbn.Core;
using Vbn.Core.Random;
using Vbn.Render.Settings;

namespace Vbn.Render.Sensor;

/// <summary>Turns the light of a dark sky into counts: pixel response, shot, dark and read noise, quantisation and saturation.</summary>
internal sealed class Detector
{
    /// <summary>A pixel's response is one of this many quantiles of a Gaussian, picked by a hash of its place.</summary>
    private const int ResponseLevels = 4096;

    /// <summary>A larger dark count is as good as Gaussian, which spares a sum over thousands of terms.</summary>
    private const double MaxPoissonDarkElectrons = 1e4;

    private const int BatchPixels = 256;

    private readonly DetectorSettings settings;
    private readonly int saturationDn;
    private readonly double darkElectrons, gaussianSigmaE;
    private readonly double[] responses;
    private readonly CountSampler unlitPixels;
    private readonly CountSampler? darkCounts;

    public Detector(DetectorSettings settings, double exposureMs, int saturationDn)
    {
        (this.settings, this.saturationDn) = (settings, saturationDn);
        darkElectrons = settings.DarkEPerS * exposureMs / 1000;
        responses = [.. Enumerable.Range(0, ResponseLevels)
            .Select(level => Math.Max(0, 1 + settings.ResponseSpread * Normal.InvCDF(0, 1, (level + 0.5) / ResponseLevels)))];

        bool isPoisson = settings.ShotNoise && darkElectrons is > 0 and < MaxPoissonDarkElectrons;
        gaussianSigmaE = double.Hypot(settings.ReadNoiseE, settings.ShotNoise && !isPoisson ? Math.Sqrt(darkElectrons) : 0);
        (double Electrons, double Chance)[] darkLevels = [(darkElectrons, 1)];
        if (isPoisson)
        {
            darkLevels = [.. Enumerable.Range(0, (int)(darkElectrons + 9 * Math.Sqrt(darkElectrons)) + 15)
                .Select(count => ((double)count, Poisson.PMF(darkElectrons, count)))];
            double total = 0;
            darkCounts = new([.. darkLevels[..^1].Select(level => total += level.Chance), 1]);
        }

        unlitPixels = new(UnlitDistribution(Array.FindAll(darkLevels, level => level.Chance > 1e-18)));
    }

    public void Read(LightMap light, RandomKey key, Frame frame)
    {
        RandomStream noise = key.Stream(RandomPurpose.PixelNoise);
        unlitPixels.Fill(frame.Pixels, noise.NextBits());

        ulong responseKey = (key with { Frame = 0 }).Hash(RandomPurpose.PixelResponse);
        for (int first = 0; first < light.LitPixels.Count; first += BatchPixels)
        {
            ReadOnlySpan<int> rest = light.LitPixels.AsSpan(first);
            ReadLit(light, rest[..Math.Min(BatchPixels, rest.Length)], responseKey, ref noise, frame.Pixels);
        }
    }

    /// <summary>The means come first, so that fetching them is not held up by the draws' unpredictable branches.</summary>
    private void ReadLit(LightMap light, ReadOnlySpan<int> pixels, ulong responseKey, ref RandomStream noise, ushort[] counts)
    {
        Span<double> means = stackalloc double[BatchPixels], chancesOfZero = stackalloc double[BatchPixels];
        for (int lit = 0; lit < pixels.Length; lit++)
        {
            means[lit] = light[pixels[lit]] * responses[RandomStream.Mix(responseKey + (ulong)pixels[lit]) % ResponseLevels];
        }

        for (int lit = 0; lit < pixels.Length; lit += Vector256<double>.Count)
        {
            Vector256.Exp(-Vector256.Create<double>(means[lit..])).CopyTo(chancesOfZero[lit..]);
        }

        (double roundingDn, double dnPerElectron) = (settings.BiasDn + 0.5, 1 / settings.GainEPerDn);
        for (int lit = 0; lit < pixels.Length; lit++)
        {
            double fromLight = settings.ShotNoise ? noise.NextPoisson(means[lit], chancesOfZero[lit]) : means[lit];

            // A pixel that no photon reached is an unlit one, and already has its value.
            if (fromLight != 0)
            {
                double electrons = fromLight + (darkCounts?.Next(ref noise) ?? darkElectrons) + gaussianSigmaE * noise.NextGaussian();
                double countDn = double.ClampNative(roundingDn + electrons * dnPerElectron, 0, saturationDn);
                counts[pixels[lit]] = (ushort)double.ConvertToIntegerNative<int>(countDn);
            }
        }
    }

    /// <summary>The chance of each count or less where no light falls: Poisson dark current under Gaussian read noise, rounded.</summary>
    private double[] UnlitDistribution((double Electrons, double Chance)[] darkLevels)
    {
        double[] cumulative = new double[saturationDn + 1];
        for (int count = 0; count < saturationDn; count++)
        {
            double edgeE = (count + 0.5 - settings.BiasDn) * settings.GainEPerDn;
            cumulative[count] = edgeE > darkLevels[^1].Electrons + 9 * gaussianSigmaE
                ? 1
                : darkLevels.Sum(level => level.Chance * ChanceBelow(edgeE - level.Electrons, gaussianSigmaE));
        }

        cumulative[saturationDn] = 1;
        return cumulative;
    }

    private static double ChanceBelow(double offset, double sigma) => sigma > 0 ? Normal.CDF(0, sigma, offset) : offset > 0 ? 1 : 0;
}

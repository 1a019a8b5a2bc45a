using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Vbn.Core;
using Vbn.Core.Random;
using Vbn.Render.Settings;

namespace Vbn.Render.Sensor;

/// <summary>
/// Turns light into counts where every pixel has its own level, as under a glowing sky or with row and column noise. A pixel's shot and
/// read noise are one draw, with their mean, variance and skew. One instance serves one thread.
/// </summary>
internal sealed class FloodedDetector(int width, int height)
{
    /// <summary>Below this read noise single electrons show, so each pixel's are counted.</summary>
    private const double CountingNoiseE = 1;

    /// <summary>Rows are padded to whole groups.</summary>
    private readonly int stride = (width + GaussianSampler.Group - 1) / GaussianSampler.Group * GaussianSampler.Group;

    /// <summary>Of the pixels' response, in deviations. They are kept for as long as the sample lasts.</summary>
    private (ulong Key, float[] Sigmas) responses = (0, []);

    public void Read(LightMap light, RenderSettings rendering, RandomKey key, Frame frame)
    {
        DetectorSettings settings = rendering.Detector;
        RandomKey ofSample = key with { Frame = 0 };
        float[] responseSigmas = ResponsesOf(ofSample.Hash(RandomPurpose.PixelResponse));
        float[] columnSigmas = new float[stride], electrons = new float[stride], draws = new float[stride];
        ushort[] counts = new ushort[stride];
        new GaussianSampler(ofSample.Hash(RandomPurpose.ColumnNoise)).Fill(columnSigmas);
        RandomStream rows = key.Stream(RandomPurpose.RowNoise);
        RandomStream photons = key.Stream(RandomPurpose.PixelNoise);
        var noise = new GaussianSampler(photons.NextBits());
        float darkElectrons = (float)(settings.DarkEPerS * rendering.Optics.ExposureMs / 1000);
        bool isCounted = settings.ShotNoise && settings.ReadNoiseE < CountingNoiseE;
        for (int y = 0; y < height; y++)
        {
            light.Image.Slice(y * width, width).CopyTo(electrons);
            Respond(electrons, responseSigmas.AsSpan(y * stride, stride), (float)settings.ResponseSpread, darkElectrons);
            for (int x = 0; isCounted && x < width; x++)
            {
                electrons[x] = (float)photons.NextPoisson(electrons[x], Math.Exp(-electrons[x]));
            }

            noise.Fill(draws);
            AddNoise(electrons, draws, settings.ShotNoise && !isCounted ? 1 : 0, (float)(settings.ReadNoiseE * settings.ReadNoiseE));
            Convert(electrons, columnSigmas, settings.RowNoiseE * rows.NextGaussian(), rendering, counts);
            counts.AsSpan(0, width).CopyTo(frame.Row(y));
        }
    }

    private static Span<Vector256<float>> Groups(Span<float> row) => MemoryMarshal.Cast<float, Vector256<float>>(row);

    private static void Respond(Span<float> row, Span<float> responseSigmas, float spread, float darkElectrons)
    {
        // Far beyond any full well, and small enough that its square is finite.
        const float MostElectrons = 1e15f;
        Span<Vector256<float>> electrons = Groups(row), sigmas = Groups(responseSigmas);
        for (int group = 0; group < electrons.Length; group++)
        {
            Vector256<float> detected = electrons[group] * (Vector256<float>.One + sigmas[group] * spread);
            electrons[group] = Vector256.ClampNative(detected, default, Vector256.Create(MostElectrons)) + Vector256.Create(darkElectrons);
        }
    }

    /// <summary>The skew is the first term of Cornish and Fisher's expansion.</summary>
    /// <param name="shotShare">1 if the electrons have shot noise, and else 0.</param>
    private static void AddNoise(Span<float> row, Span<float> standard, float shotShare, float readVariance)
    {
        Span<Vector256<float>> electrons = Groups(row), draws = Groups(standard);
        var floor = Vector256.Create(Math.Max(1e-12f, readVariance));
        for (int group = 0; group < electrons.Length; group++)
        {
            Vector256<float> shot = electrons[group] * shotShare;
            Vector256<float> variance = shot + floor;
            Vector256<float> skew = shot / (variance * 6) * (draws[group] * draws[group] - Vector256<float>.One);
            electrons[group] += Vector256.Sqrt(variance) * draws[group] + skew;
        }
    }

    private static void Convert(
        Span<float> row, Span<float> columnSigmas, double rowElectrons, RenderSettings rendering, Span<ushort> counts)
    {
        DetectorSettings settings = rendering.Detector;
        Span<Vector256<float>> electrons = Groups(row), columns = Groups(columnSigmas);
        Span<Vector256<ushort>> pairs = MemoryMarshal.Cast<ushort, Vector256<ushort>>(counts);
        float dnPerElectron = (float)(1 / settings.GainEPerDn);
        float columnDn = (float)settings.ColumnNoiseE * dnPerElectron;
        var roundingDn = Vector256.Create((float)(settings.BiasDn + 0.5 + rowElectrons * dnPerElectron));
        var saturationDn = Vector256.Create((float)rendering.SaturationDn);
        Vector256<uint> Counts(Vector256<float> charge, Vector256<float> column) => Vector256.ConvertToInt32Native(
            Vector256.ClampNative(roundingDn + charge * dnPerElectron + column * columnDn, default, saturationDn)).AsUInt32();

        for (int pair = 0; pair < pairs.Length; pair++)
        {
            int first = 2 * pair;
            pairs[pair] = Vector256.Narrow(Counts(electrons[first], columns[first]), Counts(electrons[first + 1], columns[first + 1]));
        }
    }

    private float[] ResponsesOf(ulong key)
    {
        if (responses.Key != key || responses.Sigmas.Length == 0)
        {
            responses = (key, responses.Sigmas.Length == 0 ? new float[stride * height] : responses.Sigmas);
            new GaussianSampler(key).Fill(responses.Sigmas);
        }

        return responses.Sigmas;
    }
}

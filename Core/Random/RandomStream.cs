using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Vbn.Core.Random;

/// <summary>xoshiro256++ (Blackman and Vigna 2021). A mutable value: pass it by reference.</summary>
internal struct RandomStream
{
    private const int Layers = 256;

    /// <summary>Where the tail begins in a ziggurat of 256 layers: Marsaglia and Tsang (2000).</summary>
    private const double TailStart = 3.6541528853610088;

    /// <summary>Inversion takes a step for each count, so from this mean on a Poisson count is drawn by rejection.</summary>
    private const double LargePoissonMean = 20;

    /// <summary>From this mean on, a Poisson count has a skew under 0.001, and is drawn as a Gaussian.</summary>
    private const double GaussianPoissonMean = 1e6;
    private static readonly double[] LayerEdges = BuildLayers();
    private static readonly double[] Reciprocals = [.. Enumerable.Range(0, 64).Select(count => 1.0 / count)];

    private ulong s0, s1, s2, s3;

    public RandomStream(ulong seed)
    {
        s0 = Mix(seed);
        s1 = Mix(s0);
        s2 = Mix(s1);
        s3 = Mix(s2);
    }

    /// <summary>One step of SplitMix64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong value)
    {
        value += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform on the open interval (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    public double NextUniform(double low, double high) => low + (high - low) * NextUniform();

    public int NextBelow(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Standard normal, by the ziggurat of Marsaglia and Tsang (2000). The layer and the place in it take separate bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextGaussian()
    {
        ulong bits = NextBits();
        int layer = (int)bits & (Layers - 1);
        double x = ((long)bits >> 11) * (1.0 / (1L << 52)) * LayerEdges[layer];
        return Math.Abs(x) < LayerEdges[layer + 1] ? x : NextGaussianAtEdge(layer, x);
    }

    public Vec3 NextGaussianVector() => new(NextGaussian(), NextGaussian(), NextGaussian());

    /// <summary>A Poisson count.</summary>
    /// <param name="chanceOfZero">exp(−mean), which the caller computes many at a time.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextPoisson(double mean, double chanceOfZero) => mean switch
    {
        < LargePoissonMean => NextSmallPoisson(mean, chanceOfZero),
        < GaussianPoissonMean => NextLargePoisson(mean),
        _ => Math.Round(mean + Math.Sqrt(mean) * NextGaussian()),
    };

    private static double Bell(double x) => Math.Exp(-x * x / 2);

    /// <summary>The widths of layers of equal area under the bell curve. The lowest one includes the tail.</summary>
    private static double[] BuildLayers()
    {
        double area = TailStart * Bell(TailStart) + Math.Sqrt(Math.PI / 2) * SpecialFunctions.Erfc(TailStart / Math.Sqrt(2));
        double[] edges = new double[Layers + 1];
        (edges[0], edges[1]) = (area / Bell(TailStart), TailStart);
        for (int layer = 2; layer < Layers; layer++)
        {
            edges[layer] = Math.Sqrt(-2 * Math.Log(area / edges[layer - 1] + Bell(edges[layer - 1])));
        }

        return edges;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double NextGaussianAtEdge(int layer, double x)
    {
        if (layer > 0)
        {
            return NextUniform(Bell(LayerEdges[layer]), Bell(LayerEdges[layer + 1])) < Bell(x) ? x : NextGaussian();
        }

        double beyond;
        do
        {
            beyond = -Math.Log(NextUniform()) / TailStart;
        }
        while (-2 * Math.Log(NextUniform()) < beyond * beyond);
        return Math.CopySign(TailStart + beyond, x);
    }

    /// <summary>By inversion.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextSmallPoisson(double mean, double chanceOfZero)
    {
        double left = NextUniform();
        int count = 0;
        double chance = chanceOfZero;
        while (left > chance && chance > 0)
        {
            left -= chance;
            count++;
            chance *= mean * (count < Reciprocals.Length ? Reciprocals[count] : 1.0 / count);
        }

        return count;
    }

    /// <summary>Transformed rejection, algorithm PTRS of Hörmann (1993), with its symbols.</summary>
    private double NextLargePoisson(double mean)
    {
        double b = 0.931 + 2.53 * Math.Sqrt(mean), a = -0.059 + 0.02483 * b;
        while (true)
        {
            double u = NextUniform() - 0.5, v = NextUniform(), us = 0.5 - Math.Abs(u);
            double k = Math.Floor((2 * a / us + b) * u + mean + 0.43);
            if (us >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2))
            {
                return k;
            }

            if (k is >= 0 and < int.MaxValue && (us >= 0.013 || v <= us)
                && Math.Log(v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (us * us) + b))
                    <= k * Math.Log(mean) - mean - SpecialFunctions.FactorialLn((int)k))
            {
                return k;
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Vbn.Core.Random;

namespace Vbn.Render.Bodies;

/// <summary>
/// The ground that a shape model leaves out: hills, craters and boulders of every size, and mottling. It is a function of place, in
/// octaves, so a mesh can take the coarse ones as heights and a pixel the fine ones as slopes.
/// </summary>
/// <param name="reliefKm">About the RMS height of all the octaves.</param>
internal sealed class Terrain(ulong seed, double radiusKm, double reliefKm)
{
    public const int Octaves = 16;

    /// <summary>
    /// The first octave's cells are this many radii wide. The ratio of two octaves is not 2, so that they do not line up.
    /// </summary>
    private const double WidestRadii = 0.6, Lacunarity = 2.13;

    /// <summary>Hills are this steep at the most. Those wider than the second many reliefs are all as high, and share the relief.</summary>
    private const double HillSlope = 0.06, KneeReliefs = 10;

    /// <summary>The RMS of lattice values in ±1, once they are blended.</summary>
    private const double NoiseRms = 0.37;

    /// <summary>The chances that a cell has one, and the widest cells that may, in reliefs.</summary>
    private const float CraterChance = 0.35f, BoulderChance = 0.15f, WidestCraterReliefs = 60, WidestBoulderReliefs = 12;

    /// <summary>In radii: a crater's depth, the height of its rim and the reach of its ejecta; and a boulder's height.</summary>
    private const float CraterDepth = 0.25f, RimHeight = 0.06f, EjectaReach = 1.5f, BoulderHeight = 0.8f;

    /// <summary>Odd multipliers give every point of the lattice its own key.</summary>
    private const ulong StrideX = 0x9E3779B97F4A7C15, StrideY = 0xC2B2AE3D27D4EB4F, StrideZ = 0x165667B19E3779F9;

    private readonly (float WidthKm, float HillKm)[] octaves = OctavesOf(radiusKm, reliefKm);
    private readonly float widestCraterKm = (float)(WidestCraterReliefs * reliefKm);
    private readonly float widestBoulderKm = (float)(WidestBoulderReliefs * reliefKm);

    /// <summary>How many octaves, with a fraction, have cells at least so wide.</summary>
    public double OctavesDownTo(double widthKm) => Math.Clamp(1 + Math.Log(WidestRadii * radiusKm / widthKm, Lacunarity), 0, Octaves);

    /// <summary>What some octaves add at a point. The last fades in by its fraction.</summary>
    /// <param name="up">The normal of the ground beneath them.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Ground At(Vector3 pointKm, Vector3 up, int firstOctave, double endOctave)
    {
        Vector4 sum = default;
        float mottling = 0;
        for (int octave = firstOctave; octave < endOctave; octave++)
        {
            (float widthKm, float hillKm) = octaves[octave];
            float fade = (float)Math.Min(1, endOctave - octave);
            Vector3 point = pointKm / widthKm + new Vector3(0.37f * octave);
            Vector3 corner = Vector3.Round(point, MidpointRounding.ToNegativeInfinity);
            ulong key =
                seed + (ulong)octave + (ulong)(long)corner.X * StrideX + (ulong)(long)corner.Y * StrideY + (ulong)(long)corner.Z * StrideZ;
            (Vector4 hills, float mottle) = Noise(key, point - corner);
            Vector4 inCells = hillKm / widthKm * hills + Landform(key, point - corner, up, widthKm);
            sum += fade * new Vector4(1, 1, 1, widthKm) * inCells;
            mottling += fade * mottle / (float)NoiseRms;
        }

        return new(sum.W, sum.AsVector3(), mottling);
    }

    private static (float, float)[] OctavesOf(double radiusKm, double reliefKm)
    {
        double[] widthsKm = [.. Enumerable.Range(0, Octaves).Select(octave => WidestRadii * radiusKm / Math.Pow(Lacunarity, octave))];
        double highestKm = reliefKm / Math.Sqrt(1 + widthsKm.Count(widthKm => widthKm > KneeReliefs * reliefKm));
        return Array.ConvertAll(widthsKm, widthKm => ((float)widthKm, (float)(Math.Min(highestKm, HillSlope * widthKm) / NoiseRms)));
    }

    /// <summary>Two blends of random values at a cell's corners: the first with its gradient, in x, y and z, and itself in w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector4 Hills, float Mottle) Noise(ulong key, Vector3 inCell)
    {
        Vector3 blend = inCell * inCell * (new Vector3(3) - 2 * inCell);
        Vector3 rate = 6 * inCell * (Vector3.One - inCell);
        (Vector4 nearHills, Vector4 nearMottles) = Face(key);
        (Vector4 farHills, Vector4 farMottles) = Face(key + StrideZ);
        var acrossX = new Vector4(1 - blend.X, blend.X, 1 - blend.X, blend.X);
        var acrossY = new Vector4(1 - blend.Y, 1 - blend.Y, blend.Y, blend.Y);
        Vector4 hills = nearHills + blend.Z * (farHills - nearHills);
        return (
            new(rate.X * Vector4.Dot(hills, new Vector4(-1, 1, -1, 1) * acrossY),
                rate.Y * Vector4.Dot(hills, new Vector4(-1, -1, 1, 1) * acrossX),
                rate.Z * Vector4.Dot(farHills - nearHills, acrossX * acrossY),
                Vector4.Dot(hills, acrossX * acrossY)),
            Vector4.Dot(nearMottles + blend.Z * (farMottles - nearMottles), acrossX * acrossY));
    }

    /// <summary>Two values in ±1 at each of four corners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector4 First, Vector4 Second) Face(ulong key)
    {
        ulong a = RandomStream.Mix(key), b = RandomStream.Mix(key + StrideX);
        ulong c = RandomStream.Mix(key + StrideY), d = RandomStream.Mix(key + StrideX + StrideY);
        return (
            new Vector4((int)a, (int)b, (int)c, (int)d) / int.MaxValue,
            new Vector4((int)(a >> 32), (int)(b >> 32), (int)(c >> 32), (int)(d >> 32)) / int.MaxValue);
    }

    /// <summary>
    /// A cell may hold a ball, and where the ground cuts that there is a crater or a boulder. Gives its gradient and its height, in cells.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector4 Landform(ulong key, Vector3 inCell, Vector3 up, float widthKm)
    {
        ulong bits = RandomStream.Mix(~key);
        float Share(int part) => (bits >> (12 * part) & 0xFFF) / 4096f;
        bool isCrater = Share(0) < CraterChance && widthKm <= widestCraterKm;
        bool isBoulder = Share(0) >= 1 - BoulderChance && widthKm <= widestBoulderKm;
        if (!isCrater && !isBoulder)
        {
            return default;
        }

        float ballRadius = (isCrater ? 0.25f : 0.15f) * (1 + Share(1));
        Vector3 fromCentre = inCell - new Vector3(ballRadius) - (1 - 2 * ballRadius) * new Vector3(Share(2), Share(3), Share(4));
        if (fromCentre.LengthSquared() >= ballRadius * ballRadius)
        {
            return default;
        }

        float above = Vector3.Dot(fromCentre, up);
        Vector3 sideways = fromCentre - above * up;
        float radius = MathF.Sqrt(ballRadius * ballRadius - above * above) / (isCrater ? EjectaReach : 1);
        float squared = sideways.LengthSquared() / (radius * radius);
        (float height, float bySquared) = isCrater ? Crater(squared) : Boulder(squared);
        return new(2 * bySquared / radius * sideways, radius * height);
    }

    /// <summary>The height at a squared distance from the middle, all in radii, and its derivative by that square.</summary>
    private static (float Height, float BySquared) Crater(float squared)
    {
        const float Span = EjectaReach * EjectaReach - 1;
        float left = (EjectaReach * EjectaReach - squared) / Span;
        return squared < 1
            ? (RimHeight - CraterDepth * (1 - squared), CraterDepth)
            : (RimHeight * left * left, -2 * RimHeight * left / Span);
    }

    /// <inheritdoc cref="Crater"/>
    private static (float Height, float BySquared) Boulder(float squared) =>
        (BoulderHeight * (1 - squared * squared), -2 * BoulderHeight * squared);
}

/// <param name="Slope">The gradient of the height.</param>
/// <param name="Mottling">The sum of a random value of unit deviation for each octave.</param>
internal readonly record struct Ground(float HeightKm, Vector3 Slope, float Mottling);

using System.Diagnostics;
using Vbn.Core;
using Vbn.Core.Random;
using Vbn.StarId;

namespace Vbn.Benchmarks;

/// <summary>
/// Counts the attitudes that the whole search of <c>solve --fov</c> finds in dots thrown at random. Every one would be wrong.
/// </summary>
internal static class FalseSolves
{
    private const int FieldsOfView = 5;
    private const int FieldsPerLine = 250;
    private const int FewestDots = 6, MostDots = 300;
    private static readonly (int Width, int Height)[] Sizes = [(512, 512), (1280, 960)];

    public static int Run(int fields, double narrowestDeg, double widestDeg)
    {
        var search = new LensSearch(new(), default, null);
        var clock = Stopwatch.StartNew();
        int solved = 0;
        int searched = 0;
        foreach (bool isSolved in OrderedParallel.Map(Enumerable.Range(0, fields), Environment.ProcessorCount, IsSolved))
        {
            solved += isSolved ? 1 : 0;
            searched++;
            if (searched % FieldsPerLine == 0 || searched == fields)
            {
                Console.WriteLine($"{solved} of {searched} random fields of {narrowestDeg}° to {widestDeg}° were solved, "
                    + $"in {clock.Elapsed.TotalSeconds:F0} s.");
            }
        }

        return solved == 0 ? 0 : 1;

        bool IsSolved(int field)
        {
            RandomStream random = new RandomKey((long)narrowestDeg, field).Stream(RandomPurpose.RandomPose);
            (int width, int height) = Sizes[random.NextBelow(Sizes.Length)];
            double fieldDeg = narrowestDeg * Math.Pow(widestDeg / narrowestDeg, random.NextBelow(FieldsOfView) / (FieldsOfView - 1.0));

            // Dots brighten as stars do, so that their fluxes give nothing away.
            Centroid[] dots =
            [
                .. Enumerable.Range(1, (int)(FewestDots * Math.Pow(MostDots / FewestDots, random.NextUniform())))
                    .Select(rank =>
                        new Centroid(new(random.NextUniform(0, width - 1), random.NextUniform(0, height - 1)), 1e5 / Math.Pow(rank, 0.85))),
            ];
            return search.Find(fieldDeg, width, height, dots, default) is not null;
        }
    }
}

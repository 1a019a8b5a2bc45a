using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vbn.Core;

namespace Vbn.StarId;

/// <summary>Groups of four bright stars that can share a frame, by shape. Safe to share between threads.</summary>
internal sealed class QuadIndex
{
    /// <summary>
    /// A star is used unless this many brighter ones already lie in a third of a field around it. That evens out the Milky Way.
    /// </summary>
    private const int StarsNearby = 4;
    private const double DeeperThanPairsMagnitudes = 1;
    private const double MaxSpanShare = 0.7;

    /// <summary>
    /// An index of fewer stars, as of one region, can afford quads as long as the field. A sparse field may have no others.
    /// </summary>
    private const int FewStars = 2000;
    private const double FewStarsSpanShare = 1;

    /// <summary>A wide field's catalogue is far deeper than a check needs, so it is cut to this many stars a field.</summary>
    private const double BrightStarsPerField = 90;

    /// <summary>Quads are filed by their three shortest shares, each in this many bins.</summary>
    private const int Bins = 64;

    /// <summary>A share is stored as a whole number, of which this is the whole.</summary>
    private const double Whole = ushort.MaxValue;

    private readonly Quad[] quads;
    private readonly int[] cellStart;

    /// <summary>A cell holds hundreds of quads. Their last two shares are kept apart too, to be ruled out many at a time.</summary>
    private readonly byte[] fourthShares, fifthShares;

    public QuadIndex(StarIndex index, IByteCache? cache)
    {
        OnboardCatalog catalog = index.Catalog;
        double sideRad = Math.Sqrt(index.Camera.FieldOfViewX.Radians * index.Camera.FieldOfViewY.Radians);
        Vec3[] deepEnough = catalog.DirectionsTo(index.IndexMagnitude + DeeperThanPairsMagnitudes);
        Directions = deepEnough.Length <= Quad.MaxStars ? deepEnough : deepEnough[..Quad.MaxStars];
        MaxSpan = (index.Region is not null && Directions.Length < FewStars ? FewStarsSpanShare : MaxSpanShare) * sideRad;
        quads = cache.ArrayOf(() => $"quads 3 {sideRad:R} {catalog.Fingerprint(Directions)}", () => AllQuads(catalog, sideRad));
        cellStart = CellStarts(quads);
        fourthShares = new byte[quads.Length + Vector256<byte>.Count];
        fifthShares = new byte[fourthShares.Length];
        for (int quad = 0; quad < quads.Length; quad++)
        {
            fourthShares[quad] = quads[quad].RoughShare(3);
            fifthShares[quad] = quads[quad].RoughShare(4);
        }

        int bright = (int)Math.Min(Directions.Length, BrightStarsPerField * 4 * Math.PI / (sideRad * sideRad));
        BrightStars = new(catalog.Stars[..bright], catalog.Epoch);
    }

    /// <summary>The longest separation within any quad.</summary>
    public double MaxSpan { get; }

    /// <summary>By the star's index in the onboard catalogue.</summary>
    public Vec3[] Directions { get; }

    /// <summary>The first of <see cref="Directions"/>, against which a match is checked.</summary>
    public SkyGrid BrightStars { get; }

    public int[] StarsOf(int quad) => [quads[quad].Star(0), quads[quad].Star(1), quads[quad].Star(2), quads[quad].Star(3)];

    /// <summary>
    /// Replaces the contents of <paramref name="found"/> by the quads whose shares are within a tolerance of these, and whose size is
    /// within a factor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindLike(in QuadEdges shape, double tolerance, double sizeFactor, List<int> found)
    {
        found.Clear();
        var range = new ShapeRange(SharesOf(shape), (int)(tolerance * Whole), shape[^1] / MaxSpan * Whole, sizeFactor);
        for (int first = Bin(range.RoughLeast(0)); first <= Bin(range.RoughMost(0)); first++)
        {
            for (int second = Bin(range.RoughLeast(1)); second <= Bin(range.RoughMost(1)); second++)
            {
                int row = (first * Bins + second) * Bins;
                AddWithin(range, cellStart[row + Bin(range.RoughLeast(2))], cellStart[row + Bin(range.RoughMost(2)) + 1], found);
            }
        }
    }

    private static int Bin(byte roughShare) => roughShare / ((byte.MaxValue + 1) / Bins);

    private static int Cell(in Quad quad) => (Bin(quad.RoughShare(0)) * Bins + Bin(quad.RoughShare(1))) * Bins + Bin(quad.RoughShare(2));

    /// <summary>Where each cell begins, once the quads are in the order of their cells.</summary>
    private static int[] CellStarts(ReadOnlySpan<Quad> all)
    {
        int[] starts = new int[Bins * Bins * Bins + 1];
        foreach (ref readonly Quad quad in all)
        {
            starts[Cell(quad) + 1]++;
        }

        for (int cell = 1; cell < starts.Length; cell++)
        {
            starts[cell] += starts[cell - 1];
        }

        return starts;
    }

    private Shares SharesOf(in QuadEdges shape)
    {
        Shares shares = default;
        for (int edge = 0; edge < QuadEdges.Count - 1; edge++)
        {
            shares[edge] = (ushort)(shape[edge] * Whole);
        }

        shares[^1] = (ushort)(Math.Min(1, shape[^1] / MaxSpan) * Whole);
        return shares;
    }

    private Shares SharesOf(int first, int second, int third, int fourth) =>
        SharesOf(QuadEdges.Of(Directions[first], Directions[second], Directions[third], Directions[fourth]).Shape());

    /// <summary>Two rough shares rule out most of a run of quads, the others most of the rest, and the stars themselves decide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWithin(in ShapeRange range, int start, int end, List<int> found)
    {
        for (int first = start; first < end; first += Vector256<byte>.Count)
        {
            Vector256<byte> passing = Passing(fourthShares, first, range.RoughLeast(3), range.RoughMost(3))
                & Passing(fifthShares, first, range.RoughLeast(4), range.RoughMost(4));
            for (uint lanes = passing.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                int index = first + BitOperations.TrailingZeroCount(lanes);
                if (index < end && range.MayHold(quads[index]) && range.Holds(ExactShares(quads[index])))
                {
                    found.Add(index);
                }
            }
        }
    }

    /// <summary>Which of the 32 shares from one on lie in a window. One below it wraps round to far above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> Passing(byte[] shares, int first, byte least, byte most) =>
        Vector256.LessThanOrEqual(Vector256.Create(shares, first) - Vector256.Create(least), Vector256.Create((byte)(most - least)));

    private Shares ExactShares(in Quad quad) => SharesOf(quad.Star(0), quad.Star(1), quad.Star(2), quad.Star(3));

    /// <summary>They are counted first and sorted in place, as a growing list and a sorted copy would take four times the memory.</summary>
    private Quad[] AllQuads(OnboardCatalog catalog, double sideRad)
    {
        List<(int Star, int[] Near)> groups = StarsWithBrighterNeighbours(catalog, sideRad);
        int count = 0;
        groups.ForEach(group => ForEachCloseThree(group.Near, (_, _, _) => count++));

        var all = new Quad[count];
        int next = 0;
        foreach ((int star, int[] near) in groups)
        {
            ForEachCloseThree(near, (first, second, third) =>
            {
                Shares shares = SharesOf(star, first, second, third);
                all[next++] = new([star, first, second, third], shares);
            });
        }

        SortByCell(all);
        return all;
    }

    /// <summary>The stars that are used, each with the used ones before it that it can share a quad with. So each quad comes once.</summary>
    private List<(int Star, int[] Near)> StarsWithBrighterNeighbours(OnboardCatalog catalog, double sideRad)
    {
        var grid = new SkyGrid(catalog.Stars[..Directions.Length], catalog.Epoch);
        bool[] isUsed = new bool[Directions.Length];
        List<(int, int[])> groups = [];
        List<int> near = [];
        for (int star = 0; star < Directions.Length; star++)
        {
            grid.FindWithin(Directions[star], Angle.FromRadians(sideRad / Math.Sqrt(3 * Math.PI)), near);
            if (near.Count(other => isUsed[other]) < StarsNearby)
            {
                grid.FindWithin(Directions[star], Angle.FromRadians(MaxSpan), near);
                near.RemoveAll(other => !isUsed[other]);
                isUsed[star] = true;
                groups.Add((star, [.. near]));
            }
        }

        return groups;
    }

    private void ForEachCloseThree(int[] near, Action<int, int, int> take)
    {
        bool AreClose(int one, int other) => (Directions[one] - Directions[other]).LengthSquared <= MaxSpan * MaxSpan;

        for (int first = 0; first < near.Length; first++)
        {
            for (int second = first + 1; second < near.Length; second++)
            {
                if (!AreClose(near[first], near[second]))
                {
                    continue;
                }

                foreach (int third in near.AsSpan(second + 1))
                {
                    if (AreClose(near[first], third) && AreClose(near[second], third))
                    {
                        take(near[first], near[second], third);
                    }
                }
            }
        }
    }

    /// <summary>Within a cell they keep their order, the brightest first.</summary>
    private static void SortByCell(Quad[] all)
    {
        int[] next = CellStarts(all);
        int[] places = Array.ConvertAll(all, quad => next[Cell(quad)]++);
        for (int index = 0; index < all.Length; index++)
        {
            // Each swap puts one quad in its place for good.
            for (int place = places[index]; place != index; place = places[index])
            {
                (all[index], all[place]) = (all[place], all[index]);
                (places[index], places[place]) = (places[place], place);
            }
        }
    }

    /// <summary>A shape: five shares of the longest side, and that side as a share of <see cref="MaxSpan"/>.</summary>
    [InlineArray(QuadEdges.Count)]
    private struct Shares
    {
        private ushort element;
    }

    /// <summary>The shapes that a search accepts.</summary>
    private readonly struct ShapeRange
    {
        private readonly InlineArray6<int> least, most;
        private readonly InlineArray6<byte> roughLeast, roughMost;

        /// <param name="slack">How far each of the five shares may be off.</param>
        /// <param name="span">The wanted size, in the units of the last share.</param>
        public ShapeRange(in Shares wanted, int slack, double span, double sizeFactor)
        {
            for (int edge = 0; edge < QuadEdges.Count; edge++)
            {
                bool isSize = edge == QuadEdges.Count - 1;
                least[edge] = isSize ? (int)Math.Ceiling(span / sizeFactor) : wanted[edge] - slack;
                most[edge] = isSize ? (int)(span * sizeFactor) : wanted[edge] + slack;
                roughLeast[edge] = Quad.Rough(least[edge]);
                roughMost[edge] = Quad.Rough(most[edge]);
            }
        }

        public byte RoughLeast(int edge) => roughLeast[edge];

        public byte RoughMost(int edge) => roughMost[edge];

        public bool MayHold(in Quad quad)
        {
            bool isInside = true;
            for (int edge = 0; edge < QuadEdges.Count; edge++)
            {
                isInside &= quad.RoughShare(edge) >= roughLeast[edge] & quad.RoughShare(edge) <= roughMost[edge];
            }

            return isInside;
        }

        public bool Holds(in Shares shares)
        {
            bool isInside = true;
            for (int edge = 0; edge < QuadEdges.Count; edge++)
            {
                isInside &= shares[edge] >= least[edge] & shares[edge] <= most[edge];
            }

            return isInside;
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Vbn.Core;
using Vbn.Core.Stars;

namespace Vbn.StarId.Index;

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

    /// <summary>A cell holds hundreds of quads. The table has the high bytes of the shares from this one on, which rule most out.</summary>
    private const int FirstListedShare = 3;
    private const int Cells = Bins * Bins * Bins;

    private readonly QuadTable table;

    public QuadIndex(StarIndex index, IByteCache? cache)
    {
        OnboardCatalog catalog = index.Catalog;
        double sideRad = Math.Sqrt(index.Camera.FieldOfViewX.Radians * index.Camera.FieldOfViewY.Radians);
        Vec3[] deepEnough = catalog.DirectionsTo(index.IndexMagnitude + DeeperThanPairsMagnitudes);
        Directions = deepEnough.Length <= Quad.MaxStars ? deepEnough : deepEnough[..Quad.MaxStars];
        MaxSpan = (index.Region is not null && Directions.Length < FewStars ? FewStarsSpanShare : MaxSpanShare) * sideRad;
        string Key() => $"quads 4 {sideRad:R} {catalog.Fingerprint(Directions)}";
        table = new(cache.ArrayOf(Key, () => AllQuads(catalog, sideRad).Bytes), Cells);
        int bright = (int)Math.Min(Directions.Length, BrightStarsPerField * 4 * Math.PI / (sideRad * sideRad));
        BrightStars = new(catalog.Stars[..bright], catalog.Epoch);
    }

    /// <summary>The longest separation within any quad.</summary>
    public double MaxSpan { get; }

    /// <summary>By the star's index in the onboard catalogue.</summary>
    public Vec3[] Directions { get; }

    /// <summary>The first of <see cref="Directions"/>, against which a match is checked.</summary>
    public SkyGrid BrightStars { get; }

    public int[] StarsOf(int quad)
    {
        Quad stars = table.Quads[quad];
        return [stars.Star(0), stars.Star(1), stars.Star(2), stars.Star(3)];
    }

    /// <summary>
    /// Replaces the contents of <paramref name="found"/> by the quads whose shares are within a tolerance of these, and whose size is
    /// within a factor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindLike(in QuadEdges shape, double tolerance, double sizeFactor, List<int> found)
    {
        found.Clear();
        var range = new ShapeRange(SharesOf(shape), (int)(tolerance * Whole), shape[^1] / MaxSpan * Whole, sizeFactor);
        ReadOnlySpan<int> cellStart = table.CellStarts;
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

    /// <summary>The high byte of a share, or the nearest to it for one that is out of range.</summary>
    private static byte Rough(int share) => (byte)(Math.Clamp(share, 0, ushort.MaxValue) >> 8);

    private static int Cell(in Shares shares) => (Bin(Rough(shares[0])) * Bins + Bin(Rough(shares[1]))) * Bins + Bin(Rough(shares[2]));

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

    private Shares SharesOf(in Quad quad) => SharesOf(
        QuadEdges.Of(Directions[quad.Star(0)], Directions[quad.Star(1)], Directions[quad.Star(2)], Directions[quad.Star(3)]).Shape());

    /// <summary>The rough shares rule out most of a run of quads, 32 at a time. For the rest, the stars themselves decide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWithin(in ShapeRange range, int start, int end, List<int> found)
    {
        for (int first = start; first < end; first += Vector256<byte>.Count)
        {
            Vector256<byte> passing = Vector256<byte>.AllBitsSet;
            for (int column = 0; column < QuadTable.Columns; column++)
            {
                // A share below the window wraps round to far above it.
                byte least = range.RoughLeast(FirstListedShare + column), most = range.RoughMost(FirstListedShare + column);
                Vector256<byte> aboveLeast = Vector256.Create<byte>(table.Column(column)[first..]) - Vector256.Create(least);
                passing &= Vector256.LessThanOrEqual(aboveLeast, Vector256.Create((byte)(most - least)));
            }

            for (uint lanes = passing.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                int quad = first + BitOperations.TrailingZeroCount(lanes);
                if (quad < end && range.Holds(SharesOf(table.Quads[quad])))
                {
                    found.Add(quad);
                }
            }
        }
    }

    /// <summary>They are counted first, as a growing list would take three times their memory.</summary>
    private QuadTable AllQuads(OnboardCatalog catalog, double sideRad)
    {
        List<(int Star, int[] Near)> groups = StarsWithBrighterNeighbours(catalog, sideRad);
        int count = 0;
        groups.ForEach(group => ForEachCloseThree(group.Near, (_, _, _) => count++));

        var all = QuadTable.Empty(count, Cells);
        int[] cellOfEach = new int[count];
        int next = 0;
        foreach ((int star, int[] near) in groups)
        {
            ForEachCloseThree(near, (first, second, third) => Add(new([star, first, second, third])));
        }

        all.SortByCell(cellOfEach);
        return all;

        void Add(Quad quad)
        {
            Shares shares = SharesOf(quad);
            all.Quads[next] = quad;
            for (int column = 0; column < QuadTable.Columns; column++)
            {
                all.Column(column)[next] = Rough(shares[FirstListedShare + column]);
            }

            cellOfEach[next++] = Cell(shares);
        }
    }

    /// <summary>The stars that are used, each with the used ones before it that it can share a quad with.</summary>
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
        // Each pair is judged once, though it has a part in many threes.
        List<int> closeToFirst = [];
        bool[] areClose = new bool[near.Length * near.Length];
        for (int first = 0; first < near.Length; first++)
        {
            for (int second = first + 1; second < near.Length; second++)
            {
                Vec3 apart = Directions[near[first]] - Directions[near[second]];
                areClose[first * near.Length + second] = apart.LengthSquared <= MaxSpan * MaxSpan;
            }
        }

        for (int first = 0; first < near.Length; first++)
        {
            closeToFirst.Clear();
            for (int second = first + 1; second < near.Length; second++)
            {
                if (areClose[first * near.Length + second])
                {
                    closeToFirst.Add(second);
                }
            }

            for (ReadOnlySpan<int> rest = CollectionsMarshal.AsSpan(closeToFirst); rest is [int second, .. var later]; rest = later)
            {
                foreach (int third in later)
                {
                    if (areClose[second * near.Length + third])
                    {
                        take(near[first], near[second], near[third]);
                    }
                }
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
                roughLeast[edge] = Rough(least[edge]);
                roughMost[edge] = Rough(most[edge]);
            }
        }

        public byte RoughLeast(int edge) => roughLeast[edge];

        public byte RoughMost(int edge) => roughMost[edge];

        public bool Holds(in Shares shares)
        {
            bool isInside = true;
            for (int edge = 0; edge < QuadEdges.Count; edge++)
            {
                isInside &= shares[edge] >= least[edge] && shares[edge] <= most[edge];
            }

            return isInside;
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private readonly ushort[] fourthShares, fifthShares;

    public QuadIndex(StarIndex index, IByteCache? cache)
    {
        OnboardCatalog catalog = index.Catalog;
        double sideRad = Math.Sqrt(index.Camera.FieldOfViewX.Radians * index.Camera.FieldOfViewY.Radians);
        Directions = catalog.DirectionsTo(index.IndexMagnitude + DeeperThanPairsMagnitudes);
        MaxSpan = (index.Region is not null && Directions.Length < FewStars ? FewStarsSpanShare : MaxSpanShare) * sideRad;
        quads = cache.ArrayOf(() => $"quads 2 {sideRad:R} {catalog.Fingerprint(Directions)}", () => AllQuads(catalog, sideRad));
        cellStart = CellStarts(quads);
        fourthShares = new ushort[quads.Length + Vector<ushort>.Count];
        fifthShares = new ushort[fourthShares.Length];
        for (int quad = 0; quad < quads.Length; quad++)
        {
            fourthShares[quad] = quads[quad].Shares[3];
            fifthShares[quad] = quads[quad].Shares[4];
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

    public int[] StarsOf(int quad) => [quads[quad].First, quads[quad].Second, quads[quad].Third, quads[quad].Fourth];

    /// <summary>
    /// Replaces the contents of <paramref name="found"/> by the quads whose shares are within a tolerance of these, and whose size is
    /// within a factor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindLike(in QuadEdges shape, double tolerance, double sizeFactor, List<int> found)
    {
        found.Clear();
        Shares wanted = SharesOf(shape);
        int slack = (int)(tolerance * Whole);
        double span = shape[^1] / MaxSpan * Whole;
        var leastFourth = new Vector<ushort>((ushort)(wanted[3] - slack));
        var leastFifth = new Vector<ushort>((ushort)(wanted[4] - slack));
        var window = new Vector<ushort>((ushort)Math.Min(2 * slack, ushort.MaxValue));
        for (int first = Bin(wanted[0] - slack); first <= Bin(wanted[0] + slack); first++)
        {
            for (int second = Bin(wanted[1] - slack); second <= Bin(wanted[1] + slack); second++)
            {
                int row = (first * Bins + second) * Bins;
                int end = cellStart[row + Bin(wanted[2] + slack) + 1];
                for (int start = cellStart[row + Bin(wanted[2] - slack)]; start < end; start += Vector<ushort>.Count)
                {
                    // A share below the window wraps round to far above it.
                    Vector<ushort> fourths = new Vector<ushort>(fourthShares, start) - leastFourth;
                    Vector<ushort> fifths = new Vector<ushort>(fifthShares, start) - leastFifth;
                    if (Vector.LessThanOrEqualAny(Vector.Max(fourths, fifths), window))
                    {
                        AddAlike(start, Math.Min(end, start + Vector<ushort>.Count));
                    }
                }
            }
        }

        void AddAlike(int start, int end)
        {
            for (int quad = start; quad < end; quad++)
            {
                ref readonly Shares shares = ref quads[quad].Shares;
                int edge = QuadEdges.Count - 2;
                while (edge >= 0 && (uint)(shares[edge] - wanted[edge] + slack) <= 2 * slack)
                {
                    edge--;
                }

                if (edge < 0 && shares[^1] <= span * sizeFactor && shares[^1] * sizeFactor >= span)
                {
                    found.Add(quad);
                }
            }
        }
    }

    private static int Bin(int share) => Math.Clamp(share / ((ushort.MaxValue + 1) / Bins), 0, Bins - 1);

    private static int Cell(in Shares shares) => (Bin(shares[0]) * Bins + Bin(shares[1])) * Bins + Bin(shares[2]);

    /// <summary>Where each cell begins, once the quads are in the order of their cells.</summary>
    private static int[] CellStarts(ReadOnlySpan<Quad> all)
    {
        int[] starts = new int[Bins * Bins * Bins + 1];
        foreach (ref readonly Quad quad in all)
        {
            starts[Cell(quad.Shares) + 1]++;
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

    private Quad[] AllQuads(OnboardCatalog catalog, double sideRad)
    {
        var grid = new SkyGrid(catalog.Stars[..Directions.Length], catalog.Epoch);
        bool[] isUsed = new bool[Directions.Length];
        List<Quad> found = [];
        List<int> near = [];
        for (int star = 0; star < Directions.Length; star++)
        {
            grid.FindWithin(Directions[star], Angle.FromRadians(sideRad / Math.Sqrt(3 * Math.PI)), near);
            if (near.Count(other => isUsed[other]) < StarsNearby)
            {
                // Each quad is made once, when its faintest star is taken.
                grid.FindWithin(Directions[star], Angle.FromRadians(MaxSpan), near);
                near.RemoveAll(other => !isUsed[other]);
                isUsed[star] = true;
                AddQuads(star, CollectionsMarshal.AsSpan(near), found);
            }
        }

        int[] next = CellStarts(CollectionsMarshal.AsSpan(found));
        var sorted = new Quad[found.Count];
        foreach (ref readonly Quad quad in CollectionsMarshal.AsSpan(found))
        {
            sorted[next[Cell(quad.Shares)]++] = quad;
        }

        return sorted;
    }

    private void AddQuads(int star, ReadOnlySpan<int> near, List<Quad> found)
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

                foreach (int third in near[(second + 1)..])
                {
                    if (AreClose(near[first], third) && AreClose(near[second], third))
                    {
                        var edges = QuadEdges.Of(Directions[star], Directions[near[first]], Directions[near[second]], Directions[third]);
                        found.Add(new(star, near[first], near[second], third, SharesOf(edges.Shape())));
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

    private readonly struct Quad(int first, int second, int third, int fourth, Shares shares)
    {
        public readonly int First = first, Second = second, Third = third, Fourth = fourth;
        public readonly Shares Shares = shares;
    }
}

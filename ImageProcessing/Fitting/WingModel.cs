using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vbn.Core;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace Vbn.ImageProcessing.Fitting;

/// <summary>
/// The light that <see cref="WingFit"/> expects in each pixel of a stamp, and its derivatives by the unknowns. Pixels go four at a time:
/// a <i>group</i> is four neighbours in a row, and the last group of a row may run past its end.
/// </summary>
internal sealed class WingModel : IDisposable
{
    public const int X = 0, Y = 1, LogWidth = 2, CorePlus = 3, CoreCross = 4, WingPlus = 5, WingCross = 6, Ratio = 7;
    public const int Level = 8, SlopeX = 9, SlopeY = 10, Core = 11, FirstRung = 12, Rungs = 7, Size = FirstRung + Rungs;

    /// <summary>Each Gaussian is this much wider than the last, which is close enough for their sum to follow a power law.</summary>
    private const double RungRatio = 1.5;

    /// <summary>A Gaussian is not evaluated below e⁻²⁵ of its peak, which is 7 deviations out.</summary>
    private const double MaxExponent = 25, CoreReachWidths = 7;

    /// <summary>A Gaussian this many times as wide as the source's reach cannot tell it from a point.</summary>
    private const double UnresolvingReaches = 2;

    /// <summary>A group has its derivatives, and then its light.</summary>
    private const int LightPlace = Size, GroupLength = Size + 1;

    private readonly Stamp stamp;
    private readonly SpotSource source;
    private readonly Companion companion;
    private readonly double[] rungDecays;
    private readonly Lanes[] memory;
    private readonly int groupsInRow;

    /// <summary>How many of the first rungs are spread over the source.</summary>
    private readonly int resolvingRungs;

    public WingModel(Stamp stamp, SpotShape shape, SpotSource source, Companion companion)
    {
        this.stamp = stamp;
        this.source = source;
        this.companion = companion;
        double[] rungWidthsPx = [.. Enumerable.Range(1, Rungs).Select(rung => shape.PixelatedSigmaPx * Math.Pow(RungRatio, rung))];
        rungDecays = Array.ConvertAll(rungWidthsPx, widthPx => 0.5 / (widthPx * widthPx));
        resolvingRungs = rungWidthsPx.Count(widthPx => widthPx < UnresolvingReaches * source.ReachPx);
        groupsInRow = (stamp.Width + Lanes.Count - 1) / Lanes.Count;
        Groups = groupsInRow * stamp.Height;
        memory = ArrayPool<Lanes>.Shared.Rent(Groups * GroupLength);
    }

    public double[] Unknowns { get; } = new double[Size];

    public int Groups { get; }

    public Pixel Centre => new(Unknowns[X], Unknowns[Y]);

    public Span<Lanes> Derivatives(int group) => memory.AsSpan(group * GroupLength, Size);

    /// <summary>Without the sky.</summary>
    public Lanes LightDn(int group) => memory[group * GroupLength + LightPlace];

    public Lanes SkyDn(int group)
    {
        Span<Lanes> row = Derivatives(group);
        return Vector256.Create(Unknowns[Level]) + Unknowns[SlopeX] * row[SlopeX] + Unknowns[SlopeY] * row[SlopeY];
    }

    /// <summary>Where one of the stamp's values is, if the groups' lanes are counted in turn.</summary>
    public int LaneOf(int index) => index / stamp.Width * groupsInRow * Lanes.Count + index % stamp.Width;

    /// <summary>For the unknowns as they now are.</summary>
    public void Evaluate()
    {
        Array.Clear(memory, 0, Groups * GroupLength);
        for (int group = 0; group < Groups; group++)
        {
            Span<Lanes> row = Derivatives(group);
            row[Level] = Lanes.One;
            (row[SlopeX], row[SlopeY]) = Offsets(group % groupsInRow, group / groupsInRow, stamp.Spike);
        }

        AddWings(new(Centre, 1), resolvingRungs, Rungs);
        foreach ((Pixel offset, double share) in source.Points)
        {
            AddCore(new(Centre + offset, share));
            AddWings(new(Centre + offset, share), 0, resolvingRungs);
        }

        if (companion.FluxRatio > 0)
        {
            var point = new Point(Centre + companion.Offset, Unknowns[Ratio], IsCompanion: true);
            AddCore(point);
            AddWings(point, 0, Rungs);
        }
    }

    public void Dispose() => ArrayPool<Lanes>.Shared.Return(memory);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddLight(Span<Lanes> row, in Point point, Lanes unscaledDn)
    {
        row[LightPlace] += point.Brightness * unscaledDn;
        if (point.IsCompanion)
        {
            row[Ratio] += unscaledDn;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Lanes X, Lanes Y) Offsets(int column, int line, Pixel from) =>
        (Lanes.Indices + Vector256.Create(stamp.Left + column * Lanes.Count - from.X), Vector256.Create(stamp.Top + line - from.Y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Lanes> GroupAt(int column, int line) => memory.AsSpan((line * groupsInRow + column) * GroupLength, GroupLength);

    private void AddWings(in Point point, int firstRung, int endRung)
    {
        for (int line = 0; line < stamp.Height && firstRung < endRung; line++)
        {
            for (int column = 0; column < groupsInRow; column++)
            {
                Span<Lanes> row = GroupAt(column, line);
                (Lanes dx, Lanes dy) = Offsets(column, line, point.Place);
                Lanes radiusSquared = dx * dx + dy * dy + Stretch(WingPlus, dx, dy);
                Lanes wings = default, wingSlope = default;
                for (int rung = firstRung; rung < endRung; rung++)
                {
                    Lanes exponent = rungDecays[rung] * radiusSquared;
                    Lanes isLit = Vector256.LessThan(exponent, Vector256.Create(MaxExponent));
                    if (Vector256.AnyWhereAllBitsSet(isLit))
                    {
                        Lanes bell = Vector256.Exp(-(exponent & isLit)) & isLit;
                        Lanes ofRung = Unknowns[FirstRung + rung] * bell;
                        row[FirstRung + rung] += point.Brightness * bell;
                        wings += ofRung;
                        wingSlope -= rungDecays[rung] * ofRung;
                    }
                }

                AddShape(row, WingPlus, dx, dy, point.Brightness * wingSlope, isotropic: 1);
                AddLight(row, point, wings);
            }
        }
    }

    private void AddCore(in Point point)
    {
        double widthPx = Math.Exp(Unknowns[LogWidth]);
        double reachPx = CoreReachWidths * widthPx + 1;
        var across = new PixelShares(stackalloc double[PixelShares.ValuesPerPixel * groupsInRow * Lanes.Count]);
        var down = new PixelShares(stackalloc double[PixelShares.ValuesPerPixel * stamp.Height]);
        across.Fill(stamp.Left - point.Place.X, widthPx);
        down.Fill(stamp.Top - point.Place.Y, widthPx);
        for (int line = 0; line < stamp.Height; line++)
        {
            for (int column = 0; column < groupsInRow; column++)
            {
                (Lanes dx, Lanes dy) = Offsets(column, line, point.Place);
                Lanes isLit = Vector256.LessThanOrEqual(dx * dx + dy * dy, Vector256.Create(reachPx * reachPx));
                if (!Vector256.AnyWhereAllBitsSet(isLit))
                {
                    continue;
                }

                Span<Lanes> row = GroupAt(column, line);
                int first = column * Lanes.Count;
                Lanes shares = Vector256.Create<double>(across.Shares[first..]);
                Lanes stretch = Vector256.Exp(Stretch(CorePlus, dx, dy) & isLit) & isLit;
                Lanes amplitude = point.Brightness * Unknowns[Core] * stretch;
                Lanes inPixel = down.Shares[line] * shares;
                Lanes byWidth = down.Shares[line] * Vector256.Create<double>(across.ByWidth[first..]) + down.ByWidth[line] * shares;
                row[Core] += point.Brightness * inPixel * stretch;
                row[X] -= down.Shares[line] * amplitude * Vector256.Create<double>(across.Slopes[first..]);
                row[Y] -= down.Slopes[line] * amplitude * shares;
                row[LogWidth] += amplitude * byWidth;
                AddShape(row, CorePlus, dx, dy, amplitude * inPixel, isotropic: 0);
                AddLight(row, point, Unknowns[Core] * inPixel * stretch);
            }
        }
    }

    /// <summary>The quadratic form of the two ellipticities that begin at an unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Stretch(int first, Lanes dx, Lanes dy) => Unknowns[first] * (dx * dx - dy * dy) + 2 * Unknowns[first + 1] * dx * dy;

    /// <summary>The chain rule through isotropic × r² + <see cref="Stretch"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddShape(Span<Lanes> row, int first, Lanes dx, Lanes dy, Lanes byForm, double isotropic)
    {
        row[first] += byForm * (dx * dx - dy * dy);
        row[first + 1] += 2 * byForm * dx * dy;
        row[X] -= 2 * byForm * ((isotropic + Unknowns[first]) * dx + Unknowns[first + 1] * dy);
        row[Y] -= 2 * byForm * ((isotropic - Unknowns[first]) * dy + Unknowns[first + 1] * dx);
    }

    /// <param name="Brightness">As a share of the main source's.</param>
    private readonly record struct Point(Pixel Place, double Brightness, bool IsCompanion = false);
}

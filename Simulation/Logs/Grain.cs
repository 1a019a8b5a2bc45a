using Vbn.Core;

namespace Vbn.Simulation.Logs;

/// <summary>How finely a number is kept in a <see cref="PackedTable"/>.</summary>
/// <param name="Step">
/// Between the values that can be kept, or between their logarithms if there is a <paramref name="LinearBelow"/>.
/// </param>
/// <param name="LinearBelow">The size under which a logarithmic grain is even, so that it can keep zero and either sign.</param>
internal readonly record struct Grain(double Step, double LinearBelow = 0)
{
    public static Grain Whole => new(1);

    public long? Steps(double? value) => (LinearBelow > 0 && value is { } known ? Math.Asinh(known / LinearBelow) : value) / Step
        is { } steps && Math.Abs(steps) < long.MaxValue / 2
        ? (long)Math.Round(steps)
        : null;

    public double Value(long steps) => LinearBelow > 0 ? LinearBelow * Math.Sinh(steps * Step) : steps * Step;
}

/// <summary>The cells of a <see cref="PackedTable"/>. Zero stands for a value that is not known.</summary>
internal static class PackedCells
{
    public static void Add(this PackedTable table, double? value, Grain grain) =>
        table.Add(grain.Steps(value) switch { null => 0, >= 0 and long steps => steps + 1, long steps => steps });

    public static double? Take(this PackedTable table, Grain grain) =>
        table.Take() switch { 0 => null, > 0 and long cell => grain.Value(cell - 1), long cell => grain.Value(cell) };

    public static int? TakeCount(this PackedTable table) => (int?)table.Take(Grain.Whole);

    public static void Add(this PackedTable table, Pixel? pixel, Grain grain)
    {
        table.Add(pixel?.X, grain);
        table.Add(pixel?.Y, grain);
    }

    public static Pixel? TakePixel(this PackedTable table, Grain grain) =>
        (table.Take(grain), table.Take(grain)) is ({ } x, { } y) ? new(x, y) : null;

    public static void Add(this PackedTable table, Vec3? vector, Grain grain)
    {
        table.Add(vector?.X, grain);
        table.Add(vector?.Y, grain);
        table.Add(vector?.Z, grain);
    }

    public static Vec3? TakeVector(this PackedTable table, Grain grain) =>
        (table.Take(grain), table.Take(grain), table.Take(grain)) is ({ } x, { } y, { } z) ? new(x, y, z) : null;

    /// <summary>To the last bit.</summary>
    public static void AddExactly(this PackedTable table, Vec3 vector)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            table.Add(BitConverter.DoubleToInt64Bits(vector[axis]));
        }
    }

    public static Vec3 TakeExactly(this PackedTable table)
    {
        double Next() => BitConverter.Int64BitsToDouble(table.Take());
        return new(Next(), Next(), Next());
    }
}

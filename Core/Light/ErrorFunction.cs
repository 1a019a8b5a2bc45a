using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Vbn.Core.Light;

internal static class ErrorFunction
{
    private const int StepsPerUnit = 512, Limit = 6;
    private static readonly double[] Table = [.. Enumerable.Range(0, Limit * StepsPerUnit + 2)
        .Select(step => SpecialFunctions.Erf((double)step / StepsPerUnit))];

    /// <summary>From a table: within 5e-7, and far out within 1e-4 of what is left of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(double x)
    {
        double place = (Math.Abs(x) < Limit ? Math.Abs(x) : Limit) * StepsPerUnit;
        int step = double.ConvertToIntegerNative<int>(place);
        return Math.CopySign(Table[step] + (place - step) * (Table[step + 1] - Table[step]), x);
    }
}

namespace Vbn.Core.Light;

internal static class Magnitudes
{
    /// <param name="zeroPointMagnitude">That of a source of 1 DN.</param>
    public static double OfFlux(double fluxDn, double zeroPointMagnitude) => zeroPointMagnitude - 2.5 * Math.Log10(fluxDn);
}

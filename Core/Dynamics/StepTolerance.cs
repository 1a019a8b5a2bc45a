namespace Vbn.Core.Dynamics;

/// <summary>The error that one step of an integrator may make in a position and a velocity.</summary>
/// <param name="LeastKm">A value may pass through zero, where no relative error can be met.</param>
internal readonly record struct StepTolerance(double LeastKm, double MostKm, double LeastKmS, double MostKmS)
{
    /// <summary>No step is asked for less than this share of a value.</summary>
    private const double FinestShare = 1e-13;

    /// <summary>Between the least and the most, a step is asked for this share.</summary>
    private const double UsualShare = 1e-10;

    /// <summary>The finest share, of no less than 1000 km and 0.1 km/s. It also suits an offset from a reference.</summary>
    public static StepTolerance AboutSun { get; } = new(1e-10, 1e-10, 1e-14, 1e-14);

    /// <summary>
    /// About a planet a step is as good as a Sun-centred one at 1 au, and costs the same. A slow orbit about a small body gets the usual
    /// share, down to the rounding of the Sun's tide.
    /// </summary>
    public static StepTolerance AboutBody { get; } = new(1e-12, 1.5e-5, 1e-16, 3e-12);

    /// <summary>Above 1 if an error is too large for a state.</summary>
    public double ShareUsed(in StateVector error, in StateVector state) => Math.Max(
        error.PositionKm.Length / Allowed(state.PositionKm.Length, LeastKm, MostKm),
        error.VelocityKmS.Length / Allowed(state.VelocityKmS.Length, LeastKmS, MostKmS));

    private static double Allowed(double size, double least, double most) =>
        Math.Max(FinestShare * size, Math.Clamp(UsualShare * size, least, most));
}

namespace Vbn.Core.Camera;

/// <summary>How a camera turned while its rows were exposed, as the flight side models it: at a steady rate.</summary>
/// <param name="LineTimeS">From one row to the next. Zero for a global shutter.</param>
/// <param name="RateRadS">About the camera's own axes.</param>
/// <param name="IsRateOfTrails">The rate is from the stars' trails and the exposure, which fix it far better than their places do.</param>
internal readonly record struct Shutter(double LineTimeS, Vec3 RateRadS = default, bool IsRateOfTrails = false)
{
    public bool IsRolling => LineTimeS != 0;

    public bool Skews { get; } = LineTimeS != 0 && RateRadS != default;

    /// <summary>A fixed direction on the camera's axes, some rows later. The turn is small, and is taken to second order.</summary>
    public Vec3 After(double rows, Vec3 direction)
    {
        Vec3 turnRad = rows * LineTimeS * RateRadS;
        Vec3 shift = direction.Cross(turnRad);
        return direction + shift + 0.5 * shift.Cross(turnRad);
    }
}

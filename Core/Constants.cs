namespace Vbn.Core;

internal static class Constants
{
    public const double LightSpeedKmS = 299_792.458;

    /// <summary>IAU 2012 Resolution B2.</summary>
    public const double AstronomicalUnitKm = 149_597_870.7;

    public const double SecondsPerHour = 3600;
    public const double SecondsPerDay = 86_400;

    public const double SecondsPerJulianYear = 365.25 * SecondsPerDay;
    public const double J2000Mjd = 51_544.5;

    /// <summary>A Gaussian's deviation over the median size of its errors.</summary>
    public const double SigmasPerMedianDeviation = 1.4826;
}

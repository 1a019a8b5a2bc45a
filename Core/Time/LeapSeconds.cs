namespace Vbn.Core.Time;

/// <summary>TAI − UTC, from IERS Bulletin C. Dates after the last entry keep its value.</summary>
internal static class LeapSeconds
{
    private const int FirstOffsetS = 10;

    /// <summary>The days at whose start the offset rose by a second.</summary>
    private static readonly DateOnly[] Steps =
    [
        new(1972, 7, 1), new(1973, 1, 1), new(1974, 1, 1), new(1975, 1, 1), new(1976, 1, 1), new(1977, 1, 1), new(1978, 1, 1),
        new(1979, 1, 1), new(1980, 1, 1), new(1981, 7, 1), new(1982, 7, 1), new(1983, 7, 1), new(1985, 7, 1), new(1988, 1, 1),
        new(1990, 1, 1), new(1991, 1, 1), new(1992, 7, 1), new(1993, 7, 1), new(1994, 7, 1), new(1996, 1, 1), new(1997, 7, 1),
        new(1999, 1, 1), new(2006, 1, 1), new(2009, 1, 1), new(2012, 7, 1), new(2015, 7, 1), new(2017, 1, 1),
    ];

    /// <summary>Before this day, UTC's second was not TAI's.</summary>
    public static DateOnly FirstDay { get; } = new(1972, 1, 1);

    public static int TaiMinusUtcS(DateOnly utcDay) => FirstOffsetS + Steps.Count(step => step <= utcDay);

    public static bool EndsWithLeapSecond(DateOnly utcDay) => Steps.Any(step => step.DayNumber == utcDay.DayNumber + 1);
}

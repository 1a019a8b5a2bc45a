using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>How far a beacon is from where its ephemeris puts it, in km on ICRF axes.</summary>
internal static class EphemerisError
{
    public const string Family = "ephemeris";

    /// <summary>The error changes as an asteroid goes round its orbit.</summary>
    private const double CorrelationTimeS = 2 * Constants.SecondsPerJulianYear;

    public static IEnumerable<StateBlock> Blocks(Ephemeris ephemeris) =>
        from body in ephemeris.Beacons
        where body.Properties.EphemerisSigmaKm > 0
        select StateBlock.Round(NameOf(body), 3, body.Properties.EphemerisSigmaKm) with
        {
            CorrelationTimeS = CorrelationTimeS,
            Readouts = [.. "xyz".Select(axis => new Readout($"{NameOf(body)}.{axis}", "km"))],
        };

    public static string NameOf(Body body) => $"{Family}.{body.Name}";

    /// <param name="byBody">How the measurement's first two components change with the body's position.</param>
    public static void AddTo(Measurement measurement, Body body, in PixelJacobian byBody)
    {
        if (body.Properties.EphemerisSigmaKm == 0)
        {
            return;
        }

        string name = NameOf(body);
        for (int axis = 0; axis < 3; axis++)
        {
            measurement.AddLinearTerm(name, axis, byBody.OfX[axis], byBody.OfY[axis]);
        }
    }
}

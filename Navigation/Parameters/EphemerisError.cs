using Vbn.Core;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>How far a beacon is from where its ephemeris puts it, in km on ICRF axes.</summary>
internal sealed class EphemerisError(IReadOnlyList<Body> beacons) : IModifier
{
    public const string Family = "ephemeris";

    /// <summary>The error changes as an asteroid goes round its orbit.</summary>
    private const double CorrelationTimeS = 2 * Constants.SecondsPerJulianYear;

    public IEnumerable<StateBlock> Blocks(ParameterSettings priors) =>
        from body in beacons
        where body.Properties.EphemerisSigmaKm > 0
        select StateBlock.Round(NameOf(body), 3, body.Properties.EphemerisSigmaKm) with
        {
            CorrelationTimeS = CorrelationTimeS,
            Readouts = [.. "xyz".Select(axis => new Readout($"{NameOf(body)}.{axis}", "km"))],
        };

    public static string NameOf(Body body) => $"{Family}.{body.Name}";

    public void Apply(Observation observation, Measurement measurement) => AddTo(measurement, observation.Body, measurement.ByBodyPosition);

    /// <param name="byBody">For each component of the measurement, its gradient by the body's position.</param>
    public static void AddTo(Measurement measurement, Body body, IReadOnlyList<Vec3> byBody)
    {
        if (body.Properties.EphemerisSigmaKm == 0)
        {
            return;
        }

        string name = NameOf(body);
        for (int axis = 0; axis < 3; axis++)
        {
            measurement.AddLinearTerm(name, axis, [.. byBody.Select(gradient => gradient[axis])]);
        }
    }
}

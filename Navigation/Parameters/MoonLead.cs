using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>
/// How far a moon is ahead of its ephemeris along its path, in km. That is how such an ephemeris mostly errs. Unlike the rest of the error
/// it lasts for many turns, so sightings do not average it out.
/// </summary>
internal sealed class MoonLead(Body moon, Ephemeris ephemeris) : IBodyShift
{
    private readonly string name = $"{EphemerisError.Family}.lead.{moon.Name}";

    public IEnumerable<StateBlock> Blocks(ParameterSettings priors) =>
        [new(name, moon.Properties.EphemerisSigmaKm) { Readouts = [new($"{EphemerisError.NameOf(moon)}.lead", "km")] }];

    public OriginShift[] ShiftsOf(Body body, Epoch epoch)
    {
        if (body != moon || !ephemeris.Holds(moon, epoch))
        {
            return [];
        }

        (Vec3 positionKm, Vec3 velocityKmS) = ephemeris.Barycentric(moon, epoch) - ephemeris.Barycentric(moon.Planet, epoch);
        Vec3 turningPerS = -velocityKmS.Length / positionKm.Length * positionKm.Normalized();
        return [new(name, 0, new(velocityKmS.Normalized(), turningPerS))];
    }
}

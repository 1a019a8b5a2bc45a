using Vbn.Core;
using Vbn.Core.Dynamics.ForceModels;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>How much larger an asteroid's GM is than its table says, in km³/s².</summary>
internal static class AsteroidGm
{
    public const string Family = "gm";

    public static string NameOf(Body body) => $"{Family}.{body.Name}";

    /// <summary>One for each asteroid whose GM has a deviation.</summary>
    /// <param name="widened">Gives the prior of each block.</param>
    public static IEnumerable<IDynamicsPart> Parts(Ephemeris ephemeris, Func<StateBlock, StateBlock> widened) =>
        from body in ephemeris.Asteroids
        where body.Properties.GmSigmaKm3S2 > 0
        let block = new StateBlock(NameOf(body), body.Properties.GmSigmaKm3S2) { Readouts = [new(NameOf(body), "km³/s²", body.GmKm3S2)] }
        select new ScaledForce(widened(block), new BodyGravity(ephemeris, body, gmKm3S2: 1, body.Properties.Gravity));
}

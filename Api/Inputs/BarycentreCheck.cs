using Vbn.Core;

namespace Vbn.Api;

/// <summary>
/// Each of JPL's ephemerides has its own solar-system barycentre, as each counts other small bodies. So a state from one's barycentre
/// needs the Sun of the same one.
/// </summary>
internal static class BarycentreCheck
{
    /// <summary>Null unless a body is given from the barycentre by these segments, and the Sun by the bundled DE405.</summary>
    /// <param name="ephemeris">With those segments.</param>
    public static string? Warning(IReadOnlyList<Segment> segments, Body body, Epoch epoch, Ephemeris ephemeris)
    {
        Segment? root = null;
        for (int link = 0; link <= segments.Count && body != Body.Barycentre; link++)
        {
            root = segments.LastOrDefault(segment => segment.Target == body && segment.Covers(epoch));
            if (root is null)
            {
                return null;
            }

            body = root.Centre;
        }

        if (root is null || root.BarycentreOf is "DE405" or "DE406" || !HasBundledSun(ephemeris, epoch))
        {
            return null;
        }

        string kernel = root.BarycentreOf switch
        {
            null => "the planetary kernel that it was made with, such as de440s.bsp",
            "DE440" or "DE441" => "de440s.bsp",
            string name => $"{name.ToLowerInvariant()}.bsp",
        };
        return $"{root.Source}: its states are from the barycentre{(root.BarycentreOf is null ? "" : $" of {root.BarycentreOf}")}, but "
            + "the Sun is the bundled DE405's, so Sun-centred states may be off by 100 km or more. Give Sun-centred states, "
            + $"or add with --kernel {kernel}.";
    }

    private static bool HasBundledSun(Ephemeris ephemeris, Epoch epoch)
    {
        try
        {
            return ephemeris.Barycentric(Body.Sun, epoch) == Ephemeris.Bundled.Barycentric(Body.Sun, epoch);
        }
        catch (InputException)
        {
            // The time is beyond DE405.
            return false;
        }
    }
}

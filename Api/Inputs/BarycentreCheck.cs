using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;

namespace Vbn.Api.Inputs;

/// <summary>
/// Each of JPL's ephemerides has its own solar-system barycentre, as each counts other small bodies. So a state from one's barycentre
/// needs the Sun of the same one.
/// </summary>
internal static class BarycentreCheck
{
    /// <summary>One for each of the user's files that gives the spacecraft or an asteroid from the barycentre, without the Sun.</summary>
    public static IEnumerable<string> Warnings(Ephemeris ephemeris, Epoch epoch, Body? spacecraft = null)
    {
        IEnumerable<Body> bodies = spacecraft is { } own ? ephemeris.Asteroids.Prepend(own) : ephemeris.Asteroids;
        return bodies.Select(body => Warning(ephemeris, body, epoch)).OfType<string>().Distinct();
    }

    private static string? Warning(Ephemeris ephemeris, Body body, Epoch epoch)
    {
        IReadOnlyList<Segment> segments = ephemeris.AddedSegments;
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
            + $"or add its own Sun with --kernel: {kernel}.";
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

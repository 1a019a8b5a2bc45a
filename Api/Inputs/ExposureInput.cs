using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Formats;
using Vbn.Formats.Toml;
using Vbn.Simulation.Scenarios;

namespace Vbn.Api.Inputs;

/// <summary>Checks the <c>[optics.bodies.NAME]</c> tables against the bodies that a frame can be taken for.</summary>
internal static class ExposureInput
{
    /// <param name="file">The settings as written, for the places of errors.</param>
    public static void RequireBodies(IScenario scenario, Ephemeris ephemeris, TomlNode file)
    {
        string[] known = [.. ephemeris.Beacons.Union(Ephemeris.KnownMoons).Select(body => body.Name)];
        IEnumerable<(string Camera, string Body)> named =
            from camera in (scenario as CruiseScenario)?.Cameras ?? []
            from entry in camera.Rendering.Optics.Bodies?.Entries ?? []
            select (camera.Name, entry.Name);
        foreach ((string camera, string body) in named.Where(one => !known.Contains(one.Body)))
        {
            TomlNode table = file.At(["sensors", camera, "optics", "bodies", body]) ?? file.At(["optics", "bodies", body]) ?? file;
            throw new InputException(
                $"{table.Place}: optics.bodies.{body} is not a planet, a major moon or one of [asteroids]. "
                + Spelling.Suggest(body, known));
        }
    }
}

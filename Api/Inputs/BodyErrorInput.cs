using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Toml;
using Vbn.Simulation.Sensors;

namespace Vbn.Api.Inputs;

/// <summary>Checks the <c>[truth.bodies.NAME]</c> tables against the bodies that the scenario has.</summary>
internal static class BodyErrorInput
{
    /// <param name="file">The settings as written, for the places of errors.</param>
    public static void Require(TruthSettings truth, Ephemeris ephemeris, TomlNode file)
    {
        HashSet<Body> seen = [];
        foreach ((string name, BodyErrors errors) in truth.Bodies.Entries)
        {
            TomlNode table = file.At(["truth", "bodies", name]) ?? file;
            string place = $"{table.Place}: truth.bodies.{name}";
            Body body = InputException.Parse(name, ephemeris.BodyNamed, place);
            if (!seen.Add(body) || (body.GmKm3S2 == 0 && body.Properties.Photometry is null))
            {
                throw new InputException($"{place} repeats another body, or names one that neither pulls nor shines. Remove it.");
            }

            SettingsReader.Require(errors.ProblemsFor(body), table, $"truth.bodies.{name}.");
        }
    }
}

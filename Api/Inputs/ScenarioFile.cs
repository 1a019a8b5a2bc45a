using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Toml;
using Vbn.Simulation.Scenarios;

namespace Vbn.Api.Inputs;

/// <summary>Reads a scenario with its cases and its sweep, checking all of it before any work, and writes it back resolved.</summary>
internal static class ScenarioFile
{
    private const string CasesKey = "cases", SweepKey = SweepInput.Key;
    private const int MaxCases = 256;
    private static readonly string[] SharedKeys =
        ["format", "kind", "name", "samples", "seed", "covariance_only", "trajectory", PlanetsInput.Key, BodiesInput.Key,
            "thrust.file", "thrust.arcs", "plan.file", "plan.rows", "star_id.catalog", CasesKey, SweepKey];

    /// <param name="warn">Is told of what is doubtful but does not stop the run.</param>
    public static Campaign Load(string fileOrName, Overrides overrides, Ephemeris ephemeris, Action<string>? warn = null) =>
        Load(fileOrName, overrides, ephemeris, warn, isFlown: false);

    /// <summary>The settings of samples that exist. Their trajectory is not judged again, as today's test may be stricter.</summary>
    public static Campaign LoadFlown(string path, Ephemeris ephemeris) => Load(path, Overrides.None, ephemeris, warn: null, isFlown: true);

    private static Campaign Load(string fileOrName, Overrides overrides, Ephemeris ephemeris, Action<string>? warn, bool isFlown)
    {
        string? path = File.Exists(fileOrName) || fileOrName.AsSpan().ContainsAny("./\\") ? fileOrName : null;
        TomlNode file = path is null ? TomlReader.Read(BundledScenarios.Text(fileOrName), fileOrName) : PlanetsInput.ReadSettings(path);
        TomlNode root = overrides.Over(
            new TomlNode(Path.GetFileNameWithoutExtension(fileOrName), file.Place).NestedAt(["name"]).Overlaid(file));
        TomlNode common = ThrustInput.Expanded(root.Where(key => key is not (CasesKey or SweepKey)), path);
        common = PlanInput.Expanded(common, path);
        common = StarsInput.ExpandedScenario(common, path);
        common = BodiesInput.Expanded(common, path);
        common = common.Find("covariance_only") is { Value: true } once
            ? common.Overlaid(new TomlNode(1L, once.Place).NestedAt(["samples"]))
            : common;
        Type type = TypeOf(common);
        ephemeris = PlanetsInput.Beneath(ephemeris, common);
        TrajectoryInput? trajectory = type.IsAssignableTo(typeof(CruiseScenario)) ? TrajectoryInput.From(common, path, ephemeris) : null;
        ephemeris = trajectory?.Ephemeris ?? ephemeris;
        var maps = new AlbedoMapInput(path);
        var worlds = new AsteroidWorlds(ephemeris);
        var transfers = new TransferInput(type, worlds);
        TomlNode Completed(TomlNode settings) =>
            transfers.Completed(maps.Completed(ShapeInput.Expanded(Spelt(trajectory?.Completed(settings) ?? settings), path)));

        var unchanged = (IScenario)SettingsReader.Read(type, Completed(common));
        ephemeris = worlds.Of(unchanged, common);

        List<Case> cases = [];
        (string, TomlNode)[] named = Cases(root, Campaign.OnlyCaseName(unchanged));
        foreach ((string name, TomlNode changes) in SweepInput.Swept(named, SweepInput.Chosen(root, overrides)))
        {
            RequireNewCase(name, changes, cases);
            TomlNode merged = Completed(common.Overlaid(changes));
            var scenario = (IScenario)SettingsReader.Read(type, merged);
            Ephemeris world = worlds.Of(scenario, merged);
            cases.Add(new(name, scenario) { OwnEphemeris = world == ephemeris ? null : world });
            maps.Load(scenario);
            if (scenario is IHeliocentricScenario flight)
            {
                world.RequireBeacons(flight.Start, SettingsReader.Locate(merged, flight.SpanKeys.Start));
                world.RequireBeacons(flight.End, SettingsReader.Locate(merged, flight.SpanKeys.End));
                BodyErrorInput.Require(flight.Truth, world, merged);
                ExposureInput.RequireBodies(flight, world, merged);
                if (!isFlown)
                {
                    trajectory?.RequireSpan(flight);
                    PhaseInput.RequireBeacons(flight, world, merged);
                }
            }
        }

        if (warn is not null && unchanged is IHeliocentricScenario whole)
        {
            BarycentreCheck.Warnings(ephemeris, whole.Start, trajectory?.Spacecraft).ToList().ForEach(warn);
            ShapeInput.Warnings(ephemeris).ToList().ForEach(warn);
            IEnumerable<CruiseScenario> flights = cases.Select(one => one.Scenario).OfType<CruiseScenario>()
                .Where(cruise => cruise.Flight.InitialState is not null).DistinctBy(cruise => (cruise.Flight.InitialState, cruise.End));
            flights.SelectMany(cruise => cruise.FlightSide(worlds.Of(cruise, common)).Cautions).Distinct().ToList().ForEach(warn);
        }

        return new(unchanged, cases, ephemeris);
    }

    /// <summary>Every key spelled out, and the sweep as cases. It loads to an equal campaign whatever later defaults are.</summary>
    public static string Resolved(Campaign campaign)
    {
        TomlTable root = SettingsWriter.All(campaign.Base);
        root[CasesKey] = new(
            new TomlTable(campaign.Cases.Select(
                one => KeyValuePair.Create(one.Name, new TomlNode(SettingsWriter.Changes(campaign.Base, one.Scenario), "")))),
            "");
        return TomlWriter.Document(root);
    }

    /// <summary>The settings of a resolved scenario and of each of its cases, in order. No file that it names is opened.</summary>
    public static (IScenario Base, IReadOnlyList<Case> Cases) ReadResolved(TomlNode root)
    {
        TomlNode common = root.Where(key => key != CasesKey);
        IScenario Read(TomlNode settings) => (IScenario)SettingsReader.Read(TypeOf(common), Spelt(settings));
        IScenario unchanged = Read(common);
        IEnumerable<Case> cases = Cases(root, Campaign.OnlyCaseName(unchanged))
            .Select(one => new Case(one.Name, Read(common.Overlaid(one.Changes))));
        return (unchanged, [.. cases]);
    }

    /// <summary>The index of the case that the user named, or the first.</summary>
    public static int CaseIndex(Campaign campaign, string? name)
    {
        string[] names = [.. campaign.Cases.Select(one => one.Name)];
        return name is null ? 0
            : Array.FindIndex(names, other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int index ? index
            : throw new InputException($"--case: {campaign.Base.Name} has no case {name}. Use one of: {string.Join(", ", names)}.");
    }

    private static TomlNode Spelt(TomlNode scenario) =>
        TypeOf(scenario) == typeof(CruiseScenario) ? ScenarioShorthand.Expanded(scenario) : scenario;

    private static Type TypeOf(TomlNode scenario) =>
        IScenario.TypeOf(scenario.Find("kind") is { } kind ? SettingsReader.ReadChoice<ScenarioKind>(kind, "kind") : default);

    private static void RequireNewCase(string name, TomlNode changes, List<Case> earlier)
    {
        foreach (string key in SharedKeys)
        {
            if (changes.At(key.Split('.')) is { } shared)
            {
                throw new InputException($"{shared.Place}: {key} is the same for all cases. Set it at the top, or make separate runs.");
            }
        }

        if (earlier.Count == MaxCases || earlier.Any(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException($"{changes.Place}: the case {name} is repeated, or beyond the limit of {MaxCases} cases. Remove it.");
        }
    }

    private static (string Name, TomlNode Changes)[] Cases(TomlNode root, string onlyName) => root.Find(CasesKey) switch
    {
        null or { Table.Count: 0 } => [(onlyName, new(new TomlTable(), root.Place))],
        { Table: { } table } when table.Values.All(changes => changes.Table is not null) =>
            [.. table.Select(entry => (entry.Key, entry.Value))],
        TomlNode other => throw new InputException($"{other.Place}: each case is a table of the keys that it changes. Write [cases.NAME]."),
    };
}

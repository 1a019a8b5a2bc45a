using Vbn.Core;
using Vbn.Formats;
using Vbn.Pipeline;
using Vbn.StarId;

namespace Vbn.Api;

/// <summary>
/// All that the flight side is told: the camera, the first guess of the orbit, and the settings of each stage. It holds no truth, and is
/// safe to share between threads.
/// </summary>
public sealed class FlightSetup
{
    private readonly Lazy<StarIndex> index;

    internal FlightSetup(FlightSettings settings, InitialStateSettings initial, Ephemeris ephemeris)
    {
        (Settings, Initial, Ephemeris) = (settings, initial, ephemeris);
        index = new(() => new(settings.Camera.ToModel(), settings.StarIdForProfile, initial.Epoch));
    }

    /// <summary>The time of the first guess. No frame may be earlier.</summary>
    public Epoch Start => Initial.Epoch;

    internal FlightSettings Settings { get; }

    internal InitialStateSettings Initial { get; }

    internal Ephemeris Ephemeris { get; }

    internal StarIndex Index => index.Value;

    /// <summary>Reads an image set's settings, which must have <c>[camera]</c> and <c>[initial_state]</c>.</summary>
    /// <param name="path">A <c>set.toml</c>.</param>
    /// <param name="changes">Each as for <c>--set</c>, such as <c>filter.gate_sigma=4</c>.</param>
    /// <param name="kernels">SPK files to lay over the bundled planets.</param>
    /// <exception cref="InputException">A file or a setting is wrong.</exception>
    public static FlightSetup Load(string path, IEnumerable<string>? changes = null, IEnumerable<string>? kernels = null)
    {
        TomlNode file = NavigationSet.WithNamedFiles(Overrides.Of(changes).Over(TomlReader.ReadFile(path)), path);
        FlightSettings settings = SettingsReader.Read<FlightSettings>(file);
        InitialStateSettings initial = settings.InitialState ?? throw new InputException($"{path}: [initial_state] is missing. Add it.");
        SettingsReader.Require(settings.ThrustProblems(initial.Epoch, Epoch.FromTdbSeconds(double.MaxValue)), file);
        Ephemeris ephemeris = AsteroidInput.AddTo(KernelInput.Open(kernels), settings.Asteroids, file);
        ephemeris.RequireBeacons(initial.Epoch, SettingsReader.Locate(file, "InitialState.Epoch"));
        return new(settings, initial, ephemeris);
    }
}

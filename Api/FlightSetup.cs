using Vbn.Api.Inputs;
using Vbn.Api.Parts;
using Vbn.Api.Sets;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Settings;

namespace Vbn.Api;

/// <summary>
/// All that the flight side is told: the camera, the first guess of the orbit, and the settings of each stage. It holds no truth, and is
/// safe to share between threads.
/// </summary>
public sealed class FlightSetup
{
    /// <summary>A flight whose end is not known is foreseen for this long, or for as long as its ephemeris lasts.</summary>
    private const double UsualSpanS = 2 * Constants.SecondsPerJulianYear;

    private readonly Lazy<FlightModel> model;
    private readonly Epoch? end;

    /// <param name="end">Null if it is not known.</param>
    internal FlightSetup(FlightSettings settings, InitialStateSettings initial, Ephemeris ephemeris, Epoch? end)
    {
        this.end = end;
        Settings = settings;
        Initial = initial;
        Ephemeris = ephemeris;
        Indexes = new(initial.Epoch);
        model = new(() => FlightModel.Of(settings, initial, ephemeris, end ?? CloseBodies.Horizon(ephemeris, initial.Epoch, UsualSpanS)));
    }

    /// <summary>The names of its cameras. That of <c>[camera]</c> is <c>camera</c>, and comes first.</summary>
    public IReadOnlyList<string> Cameras => [.. Settings.Cameras.Select(camera => camera.Name)];

    /// <summary>The time of the first guess. No frame may be earlier.</summary>
    public Epoch Start => Initial.Epoch;

    /// <summary>The moons and gravity fields that matter to the flight and are missing, each with what to add.</summary>
    public IReadOnlyList<string> Warnings => [.. Model.Cautions];

    internal FlightSettings Settings { get; }

    internal InitialStateSettings Initial { get; }

    internal Ephemeris Ephemeris { get; }

    internal StarIndexes Indexes { get; }

    internal FlightModel Model => model.Value;

    /// <summary>Reads an image set's settings, which must have <c>[initial_state]</c>, and for frames <c>[camera]</c>.</summary>
    /// <param name="path">A <c>set.toml</c>.</param>
    /// <param name="changes">Each as for <c>--set</c>, such as <c>filter.gate_sigma=4</c>.</param>
    /// <param name="kernels">SPK files to lay over the bundled planets.</param>
    /// <exception cref="InputException">A file or a setting is wrong.</exception>
    public static FlightSetup Load(string path, IEnumerable<string>? changes = null, IEnumerable<string>? kernels = null) =>
        Load(path, Overrides.Of(changes), KernelInput.Open(kernels));

    /// <summary>The same with one more instrument, whose readings go to <see cref="OrbitEstimator.StepReading"/>.</summary>
    /// <exception cref="ArgumentException">Its name or its columns will not do.</exception>
    public FlightSetup With(IInstrumentModel instrument) =>
        new(OwnInstrumentSettings.AddedTo(Settings, instrument), Initial, Ephemeris, end);

    internal static FlightSetup Load(string path, Overrides changes, Ephemeris kernels)
    {
        TomlNode file = NavigationSet.WithNamedFiles(changes.Over(PlanetsInput.ReadSettings(path)), path);
        FlightSettings settings = SettingsReader.Read<FlightSettings>(file);
        InitialStateSettings initial = settings.InitialState ?? throw new InputException($"{path}: [initial_state] is missing. Add it.");
        SettingsReader.Require(settings.ThrustProblems(initial.Epoch, Epoch.FromTdbSeconds(double.MaxValue)), file);
        Ephemeris planets = PlanetsInput.Beneath(kernels, file);
        Ephemeris ephemeris = AsteroidInput.AddTo(planets, settings.Asteroids, file);
        ephemeris.RequireBeacons(initial.Epoch, SettingsReader.Locate(file, "InitialState.Epoch"));
        return new(settings, initial, AgedElements.At(initial.Epoch, ephemeris, planets, settings.Asteroids, file).Ephemeris, end: null);
    }

    /// <summary>
    /// The same for a flight that ends at a time. The filter gets states for the bodies that it passes by then, and their moons become
    /// beacons. Without this, a setup from a file looks two years ahead.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The time is before the start.</exception>
    public FlightSetup Until(Epoch end)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(end, Start);
        return new(Settings, Initial, Ephemeris, end);
    }

    /// <param name="camera">Null for the one that is pointed at the beacons.</param>
    internal string RequireCamera(string? camera)
    {
        if (!Settings.HasCameras)
        {
            throw new InputException("the settings have no [camera], so they take no frames. Add it.");
        }

        string name = camera ?? Settings.Beacons.Camera ?? Cameras[0];
        return Cameras.Contains(name)
            ? name
            : throw new ArgumentException($"There is no camera named {name}. Use one of {string.Join(", ", Cameras)}.", nameof(camera));
    }
}

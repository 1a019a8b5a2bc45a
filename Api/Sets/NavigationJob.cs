using Vbn.Api.Inputs;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Time;
using Vbn.Formats.Csv;
using Vbn.Formats.Stored;
using Vbn.Formats.Toml;
using Vbn.Navigation.Estimators;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Determination;
using Vbn.Pipeline.Directions;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Start;

namespace Vbn.Api.Sets;

/// <summary>A set with its settings, checked before any frame is read. The tool and the library both navigate one of these.</summary>
internal sealed class NavigationJob
{
    /// <summary>The tables that only a set with images has.</summary>
    private static readonly string[] CameraKeys = ["camera", .. new FlightSettings().CameraTables.Select(SettingKey.NameOf)];

    /// <summary>A start this near to TDB − UTC after the first reading was probably meant to be at it.</summary>
    private const double SameScaleS = 0.5;

    private readonly IReadOnlyList<string> ofElements, ofTimeScales;
    private readonly Func<FlightSettings, FlightSettings> extended;

    /// <param name="file">The settings as written, with the user's changes over them.</param>
    /// <param name="extended">Adds a program's own instruments to the settings.</param>
    /// <exception cref="InputException">
    /// A setting or a row is wrong, or the filter could not fly from its start to the last row.
    /// </exception>
    public NavigationJob(NavigationSet set, TomlNode file, Ephemeris planets, Func<FlightSettings, FlightSettings>? extended = null)
    {
        Set = set;
        File = file;
        this.extended = extended ?? (settings => settings);
        Settings = SettingsOf(file.Where(key => !CameraKeys.Contains(key.ToLowerInvariant())));
        planets = PlanetsInput.Beneath(planets, file);
        Ephemeris = AsteroidInput.AddTo(planets, Settings.Asteroids, file);
        Tables = ReadingTable.ReadAll(Settings, set.PathOfTable, Ephemeris);
        Rows = ReadingTable.Rows(Tables);
        Images = [.. set.Frames.Select(RecordOf)];
        if (Images.Count + Rows.Count == 0)
        {
            throw new InputException(
                $"{Path.Combine(set.Folder, FrameList.FileName)}: no such file, no image tells its time, and there is no directions.csv. "
                + "Add it, with the columns file and time.");
        }

        Row[] ends =
        [
            .. Spread.Evenly(set.Frames, 2).Select(frame => new Row(frame.Epoch, frame.Line)),
            .. from table in Tables
               from one in Spread.Evenly(table.Readings, 2)
               select new Row(one.Epoch, $"{table.Path}, line {one.Line}"),
        ];
        Row first = ends.MinBy(row => row.Epoch);
        Row last = ends.MaxBy(row => row.Epoch);
        Epoch given = Settings.InitialState?.Epoch ?? first.Epoch;
        Start = given < first.Epoch ? given : first.Epoch;
        End = given > last.Epoch ? given : last.Epoch;
        RequireFlyable(given, first, last);
        ofTimeScales = [.. TimeScaleWarnings(given, first)];
        (Ephemeris, ofElements) = AgedElements.At(given, Ephemeris, planets, Settings.Asteroids, file);
    }

    public NavigationSet Set { get; }

    public TomlNode File { get; }

    /// <summary>Without the camera's tables, which <see cref="SetCamera"/> settles.</summary>
    public FlightSettings Settings { get; }

    public Ephemeris Ephemeris { get; }

    public List<ReadingTable> Tables { get; }

    /// <summary>Of all the tables, in time order.</summary>
    public List<TableReading> Rows { get; }

    /// <summary>In time order, and not yet read.</summary>
    public List<ImageRecord> Images { get; }

    /// <summary>Of the flight, which takes in the readings and the initial state.</summary>
    public Epoch Start { get; }

    public Epoch End { get; }

    public FlightSettings SettingsOf(TomlNode file) => extended(SettingsReader.Read<FlightSettings>(file));

    /// <summary>The start that the settings give, or else one that the readings do.</summary>
    /// <param name="cameras">Null for a set without images.</param>
    /// <param name="frames">In time order. They are gone through several times.</param>
    public InitialStateSettings StartFor(CameraCheck? cameras, IEnumerable<FrameReading> frames)
    {
        string place = Images.Count > 0 ? FrameList.SettingsFileName : Tables[0].Path;
        var search = new ColdStart(cameras?.Settings ?? Settings, Ephemeris);
        return Settings.InitialState ?? InputException.At(place, () => search.Require(Reading.Merged(frames, Rows)));
    }

    /// <summary>Finds the orbit and judges it.</summary>
    public OrbitDetermination Determine(
        InitialStateSettings start, CameraCheck? cameras, IEnumerable<FrameReading> frames, ScratchSpace scratch,
        CancellationToken cancellation = default) => OrbitDetermination.Of(
            cameras?.Settings ?? Settings, start, Ephemeris, Reading.Merged(frames, Rows), scratch, cameras?.Findings, cancellation);

    /// <summary>The settings that can have no effect, and what is doubtful in the kernels. Each is a whole sentence.</summary>
    /// <param name="settings">With the camera's tables, if there are images.</param>
    public IEnumerable<string> Warnings(FlightSettings settings)
    {
        HashSet<string> used = [.. Tables.Select(table => table.Instrument), .. Images.Select(image => image.Camera)];
        List<string> warnings = [.. UnusedSettings.Of(settings, Start, End, hasDirections: used.Contains(DirectionInstrument.UsualName))];
        foreach ((string name, InstrumentSettings idle) in settings.Instruments.Entries.Where(entry => !used.Contains(entry.Name)))
        {
            string lack =
                idle is TableInstrumentSettings ? $"the set has no {ResultFiles.TableOf(name)}" : "no frame names it as its camera";
            warnings.Add($"[instruments.{name}] had no effect, as {lack}.");
        }

        warnings.AddRange(ShapeInput.Warnings(Ephemeris));
        warnings.AddRange(ofElements);
        warnings.AddRange(ofTimeScales);
        warnings.AddRange(BarycentreCheck.Warnings(Ephemeris, Start));
        string[] forImages = Array.FindAll(CameraKeys, key => File.Find(key) is not null);
        if (Images.Count == 0 && forImages.Length > 0)
        {
            warnings.Add($"[{string.Join("], [", forImages)}] had no effect, as there are no images.");
        }

        return warnings;
    }

    /// <summary>Without further cameras the column is the user's own, and may hold anything.</summary>
    private ImageRecord RecordOf(ListedFrame frame)
    {
        var record = new ImageRecord(frame.File, frame.Path, frame.Epoch, Supplied: frame.Attitude) { ExposureMs = frame.ExposureMs };
        if (!Settings.HasCameras)
        {
            return record;
        }

        IEnumerable<string> usual = File.Find("camera") is null ? [] : [CameraInstrument.UsualName];
        string[] known = [.. usual, .. Settings.Cameras.Select(camera => camera.Name)];
        string name = frame.Camera == "" && known.Length == 1 ? known[0] : frame.Camera;
        return known.Contains(name)
            ? record with { Camera = name }
            : throw new InputException(
                $"{frame.Line}: {(name == "" ? "the frame's camera is not given" : $"there is no camera named '{name}'")}. "
                + $"In the column {FrameList.CameraColumn} of {FrameList.FileName}, write one of {string.Join(", ", known)}.");
    }

    private static IEnumerable<string> TimeScaleWarnings(Epoch given, Row first)
    {
        double lateS = given.SecondsSince(first.Epoch);
        DateOnly day = new DateOnly(2000, 1, 1).AddDays((int)(given.TdbSeconds / Constants.SecondsPerDay));
        if (Math.Abs(lateS - (Epoch.TtMinusTaiS + LeapSeconds.TaiMinusUtcS(day))) < SameScaleS)
        {
            yield return $"{first.Place}: initial_state.epoch is {lateS:F2} s later, which is the difference between TDB and UTC. "
                + "Check both time scales.";
        }
    }

    private void RequireFlyable(Epoch given, Row first, Row last)
    {
        Ephemeris.RequireBeacons(first.Epoch, first.Place);
        Ephemeris.RequireBeacons(given, SettingsReader.Locate(File, "InitialState.Epoch"));
        Ephemeris.RequireBeacons(last.Epoch, last.Place);
        InputException.At(File.Find("initial_state")?.Place ?? File.Place, () => Settings.InitialState?.SunCentred(Ephemeris));
        SettingsReader.Require(Settings.ThrustProblems(Start, End), File);
    }

    private readonly record struct Row(Epoch Epoch, string Place);
}

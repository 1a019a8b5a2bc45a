using Vbn.Core;
using Vbn.Formats;
using Vbn.Pipeline;

namespace Vbn.Api;

/// <summary>A set with its settings, checked before any frame is read. The tool and the library both navigate one of these.</summary>
internal sealed class NavigationJob
{
    /// <summary>The tables that only a set with images has.</summary>
    private static readonly string[] CameraKeys = [.. KeysOf(typeof(FlightSettings)).Except(KeysOf(typeof(NavigationSettings)))];

    /// <param name="file">The settings as written, with the user's changes over them.</param>
    /// <exception cref="InputException">
    /// A setting or a row is wrong, or the filter could not fly from its start to the last row.
    /// </exception>
    public NavigationJob(NavigationSet set, TomlNode file, Ephemeris planets)
    {
        Set = set;
        File = file;
        Settings = SettingsReader.Read<NavigationSettings>(file.Where(key => !CameraKeys.Contains(key.ToLowerInvariant())));
        Ephemeris = AsteroidInput.AddTo(planets, Settings.Asteroids, file);
        Directions = set.DirectionsPath is { } path ? NavigationSet.ReadDirections(path, Settings, Ephemeris) : [];
        Images = [.. set.Frames.Select(frame => new ImageRecord(frame.File, frame.Path, frame.Epoch, Supplied: frame.Attitude))];

        Row[] ends =
        [
            .. Spread.Evenly(set.Frames, 2).Select(frame => new Row(frame.Epoch, frame.Line, "frame")),
            .. Spread.Evenly(Directions, 2).Select(one => new Row(one.Epoch, $"{set.DirectionsPath}, line {one.Line}", "sighting")),
        ];
        Row first = ends.MinBy(row => row.Epoch);
        Row last = ends.MaxBy(row => row.Epoch);
        Start = Settings.InitialState?.Epoch ?? first.Epoch;
        End = last.Epoch;
        RequireFlyable(first, last);
    }

    public NavigationSet Set { get; }

    public TomlNode File { get; }

    /// <summary>Without the camera's tables, which <see cref="SetCamera"/> settles.</summary>
    public NavigationSettings Settings { get; }

    public Ephemeris Ephemeris { get; }

    /// <summary>In time order.</summary>
    public List<DirectionReading> Directions { get; }

    /// <summary>In time order, and not yet read.</summary>
    public List<ImageRecord> Images { get; }

    public Epoch Start { get; }

    public Epoch End { get; }

    /// <summary>What the estimator flies: from the start that the settings give, or else from one that the readings do.</summary>
    /// <param name="place">The file to blame if there is no start.</param>
    public static FlightModel ModelOf(NavigationSettings settings, Ephemeris ephemeris, IEnumerable<Reading> readings, string place)
    {
        InitialStateSettings start = settings.InitialState
            ?? InputException.At(place, () => new ColdStart(settings, ephemeris).Find(readings, readings.First().Epoch));
        return new(settings, start, ephemeris);
    }

    /// <summary>The settings that can have no effect, and what is doubtful in the kernels. Each is a whole sentence.</summary>
    /// <param name="settings">With the camera's tables, if there are images.</param>
    public IEnumerable<string> Warnings(NavigationSettings settings)
    {
        List<string> warnings = [.. UnusedSettings.Of(settings, Start, End, hasDirections: Directions.Count > 0)];
        warnings.AddRange(BarycentreCheck.Warnings(Ephemeris, Start));
        string[] forImages = Array.FindAll(CameraKeys, key => File.Find(key) is not null);
        if (Images.Count == 0 && forImages.Length > 0)
        {
            warnings.Add($"[{string.Join("], [", forImages)}] had no effect, as there are no images.");
        }

        return warnings;
    }

    private static IEnumerable<string> KeysOf(Type settings) => SettingKey.Of(settings).Select(key => key.Name);

    private void RequireFlyable(Row first, Row last)
    {
        double earlyS = Start.SecondsSince(first.Epoch);
        if (earlyS > Navigator.TimeRoundingS)
        {
            throw new InputException(
                $"{first.Place}: the {first.Noun} is {earlyS:G6} s before initial_state.epoch, {IsoTime.Format(Start)}. "
                + "Check both time scales, or give an earlier initial state.");
        }

        Ephemeris.RequireBeacons(Start, SettingsReader.Locate(File, "InitialState.Epoch"));
        Ephemeris.RequireBeacons(last.Epoch, last.Place);
        InputException.At(File.Find("initial_state")?.Place ?? File.Place, () => Settings.InitialState?.SunCentred(Ephemeris));
        SettingsReader.Require(Settings.ThrustProblems(Start, last.Epoch), File);
    }

    /// <param name="Noun">What the user calls such a row.</param>
    private readonly record struct Row(Epoch Epoch, string Place, string Noun);
}

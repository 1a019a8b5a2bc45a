using Vbn.Api.Inputs;
using Vbn.Api.Runs.Storing;
using Vbn.Api.Sets;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Formats.Stored;
using Vbn.Formats.Toml;
using Vbn.Navigation.State;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Determination;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Start;

namespace Vbn.Api.Runs.Replaying;

/// <summary>The images of a <c>navigate</c>. Its orbit is determined again, once, and then serves every image.</summary>
internal sealed class NavigationReplay : BatchReplay
{
    private readonly FlightSettings flight;
    private readonly JournalFrames frames;

    /// <summary>Null for a run that has no readings yet.</summary>
    private readonly OrbitDetermination? orbit;

    /// <param name="file">The run's settings.</param>
    public NavigationReplay(StoredRun run, Ephemeris planets, TomlNode file)
        : base(run)
    {
        flight = SettingsReader.Read<FlightSettings>(file);
        Ephemeris beneath = PlanetsInput.Beneath(planets, file);
        Ephemeris ephemeris = AsteroidInput.AddTo(beneath, flight.Asteroids, file);
        List<ReadingTable> tables = ReadingTable.ReadAll(flight, name => run.PathOf(ResultFiles.SightingsOf(name)), ephemeris);
        frames = new(run);
        IEnumerable<Reading> readings = Reading.Merged(frames.Readings, ReadingTable.Rows(tables));
        if (readings.Any())
        {
            Epoch first = flight.InitialState?.Epoch ?? readings.First().Epoch;
            ephemeris = AgedElements.At(first, ephemeris, beneath, flight.Asteroids, file).Ephemeris;
            InitialStateSettings start = flight.InitialState ?? new ColdStart(flight, ephemeris).Require(readings);
            orbit = OrbitDetermination.Of(flight, start, ephemeris, readings, ScratchFiles.In(Path.GetTempPath()));
        }
    }

    public override IEnumerable<ProcessedImage> Images => orbit is null ? [] : frames.Processed(orbit.Solution).Select(one => one.Image);

    public override ProcessedImage? At(int index) => orbit is null ? null : frames.At(index, orbit.Solution);

    public override SolvingSettings SettingsOf(FrameAddress address) => SolvingSettings.Of(flight, Require(address).Record.Camera);

    public override void Dispose() => orbit?.Dispose();

    protected override ProcessedImage Solved(int index, SolvingSettings settings)
    {
        ImageRecord record = Require(new(0, 0, index)).Record;
        FlightSettings changed = settings.Over(flight, record.Camera);
        FrameReading frame = Identified(index, record, changed);
        OrbitSolution solution = orbit?.Solution ?? throw new InvalidOperationException("A batch with images has an orbit.");
        StateSnapshot state = solution.BestAt(solution.FrameReadings.ElementAt(index));
        FlightModel model = solution.Model with
        {
            Context = solution.Model.Context with { Preset = changed.Preset, Beacons = changed.Beacons, StarId = changed.StarId },
        };
        return new(record, frame.Fix, (FrameResult)model.InstrumentOf(frame).Measure(frame, state).About(state).Account);
    }

    /// <summary>Tracked from the frames before it. The other frame of a pair is identified again too, as it may lend its stars.</summary>
    private FrameReading Identified(int index, ImageRecord record, FlightSettings changed)
    {
        var trackers = new CameraTrackers(changed, new(record.Time.GetValueOrDefault()), new());
        List<(int Index, FrameReading Frame)> identified = [];
        foreach ((int place, ImageRecord other) in frames.Around(index))
        {
            double apartS = Math.Abs(other.Time.GetValueOrDefault().SecondsSince(record.Time.GetValueOrDefault()));
            bool mayBePartner = other.Camera == record.Camera && apartS <= PairedExposures.MaxApartS && other.Fix?.Discs is not null;
            if (place != index && !mayBePartner)
            {
                trackers.Remember(other.ToReading());
                continue;
            }

            (Frame pixels, LoadedRecord loaded) = Load(other, changed.CalibrationOf(other.Camera));
            Epoch time = other.Time.GetValueOrDefault();
            identified.Add(
                (place, new(time, trackers.Next(other.Camera, pixels, time, other.Supplied, loaded.Clues)) { Instrument = other.Camera }));
        }

        return PairedExposures.Joined(identified).First(one => one.Item == index).Frame;
    }
}

using System.Text.Json.Nodes;
using Vbn.Api.Sets;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Dynamics;
using Vbn.Core.Time;
using Vbn.Formats.Csv;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Directions;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;

namespace Vbn.Api.Streaming;

/// <summary>The on-board pass, one line of JSON at a time. A line that is wrong is answered with its error, and changes nothing.</summary>
/// <param name="folder">Where an image is sought if it is not in the working folder.</param>
internal sealed class OrbitStream(FlightSetup setup, string folder, BatchLoader loader, OwnStages own)
{
    private const string Source = "standard input", BurnKey = "delta_v_m_s";

    private readonly CameraTrackers trackers = new(setup.Settings, setup.Indexes, new()) { Own = own };
    private readonly OrbitEstimator filter = new(setup);

    /// <summary>What has been taken in at the latest time, which must not count twice.</summary>
    private readonly HashSet<object> taken = [];
    private Epoch takenAt;
    private long lines;

    /// <summary>Builds the stars' indexes, which the first frame would otherwise wait for.</summary>
    public void Prepare()
    {
        foreach ((_, CameraInstrumentSettings camera) in setup.Settings.Cameras)
        {
            if (setup.Indexes.For(camera.Camera, setup.Settings.StarIdForProfile) is { IsNarrow: false, IsTooLarge: false } index)
            {
                _ = index.Pairs;
            }
        }
    }

    /// <returns>Null for a blank line.</returns>
    public string? Answer(string line)
    {
        lines++;
        if (string.IsNullOrWhiteSpace(line))
        {
            return null;
        }

        try
        {
            TableRow row = JsonRow.Parse(line, Source, lines);
            JsonObject answer = row.Has("file") ? OfFrame(row) : row.Has("body") ? OfReading(row) : OfBurnOrTime(row);
            return answer.ToJsonString(StreamAnswer.Options);
        }
        catch (InputException error)
        {
            return StreamAnswer.Of(filter.Estimate.Time, "error", error.Message, filter.Estimate).ToJsonString(StreamAnswer.Options);
        }
    }

    private JsonObject OfFrame(TableRow row)
    {
        RefuseBurn(row);
        ListedFrame listed = FrameList.FrameOf(row, File.Exists(row["file"]) ? "" : folder);
        string camera = CameraOf(listed);
        RequireNew(row, listed.Epoch, camera);
        var record = new ImageRecord(listed.File, listed.Path, listed.Epoch) { Camera = camera, ExposureMs = listed.ExposureMs };
        LoadedRecord loaded = loader.Load(record, setup.Settings.CalibrationOf(camera));
        StarFix? fix = loaded.Image is { } image ? trackers.Next(camera, image, listed.Epoch, listed.Attitude, loaded.Clues) : null;
        FramePool.Return(loaded.Image);
        var reading = new FrameReading(listed.Epoch, fix) { Instrument = camera };
        if (fix is null)
        {
            // Its file may yet be mended and sent again.
            taken.Remove(camera);
            trackers.Remember(reading);
        }

        FilterStep step = filter.Step(new SolvedFrame(reading));
        string? failure = step.Attitude is null ? loaded.Record.Unreadable ?? fix?.Reason : null;
        return StreamAnswer.OfFrame(listed, failure, step);
    }

    private JsonObject OfReading(TableRow row)
    {
        RefuseBurn(row);
        string name = row["instrument"] is { Length: > 0 } given ? given.ToLowerInvariant() : DirectionInstrument.UsualName;
        IReadOnlyList<(string Name, TableInstrumentSettings Settings)> tables = setup.Settings.Tables;
        TableInstrumentSettings settings = tables.FirstOrDefault(table => table.Name == name).Settings ?? throw new InputException(
            $"{row.Place}: there is no instrument named '{name}'. Write one of {string.Join(", ", tables.Select(table => table.Name))}.");
        TableReading reading = ReadingTable.ReadingOf(row, name, settings, setup.Ephemeris);
        RequireNew(row, reading.Epoch, (name, reading.Body));
        FilterStep step = filter.Step(reading);
        return StreamAnswer.Of(reading.Epoch, step.IsUsed ? "ok" : "rejected", step.Rejection, step.Estimate);
    }

    /// <summary>A burn may lie ahead, so the filter stays where it is. A time alone makes it coast there.</summary>
    private JsonObject OfBurnOrTime(TableRow row)
    {
        Epoch time = row.Time("time");
        RequireInOrder(row, time);
        if (!HasBurn(row))
        {
            return row.Columns.FirstOrDefault(column => column is not ("time" or "time_scale")) is { } stray
                ? throw new InputException(
                    $"{row.Place}: {stray} would be ignored. Give file, body or {BurnKey} with it, or the time alone.")
                : StreamAnswer.Of(time, "ok", "", filter.PropagateTo(time));
        }

        if (!row.Has($"{BurnKey}[2]") || row.Has($"{BurnKey}[3]"))
        {
            throw new InputException($"{row.Place}: {BurnKey} must be a list of 3 numbers, on ICRF axes.");
        }

        row.RefuseMisspelt("sigma_m_s");
        var burn = new ManoeuvreSettings
        {
            Epoch = time,
            DeltaVMS = new(row.Number($"{BurnKey}[0]"), row.Number($"{BurnKey}[1]"), row.Number($"{BurnKey}[2]")),
            SigmaMS = row["sigma_m_s"] == "" ? 0 : row.Number("sigma_m_s", 0, 1000),
        };
        if (burn.Problems().FirstOrDefault().Message is { } problem)
        {
            throw new InputException($"{row.Place}: {BurnKey} {problem}.");
        }

        filter.Burn(time, burn.DeltaVMS / 1000, burn.SigmaMS / 1000);
        return StreamAnswer.Of(filter.Estimate.Time, "ok", "", filter.Estimate);
    }

    private static bool HasBurn(TableRow row) => row.Has(BurnKey) || row.Has($"{BurnKey}[0]");

    private static void RefuseBurn(TableRow row)
    {
        if (HasBurn(row))
        {
            throw new InputException($"{row.Place}: {BurnKey} would be ignored here. Give a burn a line of its own.");
        }
    }

    /// <summary>With one camera the key is the user's own, as the column of <c>frames.csv</c> is.</summary>
    private string CameraOf(ListedFrame frame)
    {
        IReadOnlyList<string> known = setup.Cameras;
        return known is [var only] ? only
            : known.Contains(frame.Camera) ? frame.Camera
            : throw new InputException(known.Count == 0
                ? $"{frame.Line}: the settings have no [camera], so they take no frames. Add it."
                : $"{frame.Line}: camera is '{frame.Camera}'. Write one of {string.Join(", ", known)}.");
    }

    private void RequireInOrder(TableRow row, Epoch time)
    {
        if (filter.IsPast(time))
        {
            throw new InputException($"{row.Place}: the filter is already at {IsoTime.Format(filter.Estimate.Time)}. Give times in order.");
        }

        setup.Ephemeris.RequireBeacons(time, row.Place);
    }

    private void RequireNew(TableRow row, Epoch time, object source)
    {
        RequireInOrder(row, time);
        if (time != takenAt)
        {
            taken.Clear();
            takenAt = time;
        }

        if (!taken.Add(source))
        {
            throw new InputException($"{row.Place}: an earlier line has the same source and time, and the filter would count it twice.");
        }
    }
}

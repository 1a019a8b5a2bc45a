using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Formats.Toml;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Settings;
using Vbn.Render;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Sensors;

namespace Vbn.Reports.Tables;

/// <summary>The text files of a simulated set. Its lists of readings appear last, so an unfinished set does not open.</summary>
internal sealed class SetFiles : IDisposable
{
    private readonly OwnFiles folder;
    private readonly CsvOutput truths;
    private readonly Dictionary<string, (TableInstrumentSettings Settings, CsvOutput File)> tables = [];

    /// <summary>Null without a camera.</summary>
    private readonly CsvOutput? frames;
    private readonly bool namesCameras, listsExposures;
    private FlightSettings settings;
    private Epoch? lastTruth;

    public SetFiles(OwnFiles folder, CruiseScenario scenario, int sample)
    {
        this.folder = folder;
        settings = scenario.SetSettings(sample);
        namesCameras = settings.Cameras.Any(camera => camera.Name != CameraInstrument.UsualName);
        foreach ((string name, TableInstrumentSettings table) in scenario.Tables)
        {
            tables.Add(name, (table, Open(ResultFiles.TableOf(name), $"time,body,{string.Join(',', table.Columns)}")));
        }

        if (!scenario.HasCameras)
        {
            truths = Open(ResultFiles.Truth, $"time,body,{Columns.State()}");
            return;
        }

        string ofCamera = namesCameras ? $",{FrameList.CameraColumn}" : "";
        string ofAttitude = scenario.World.Truth.TrackerSigmaArcsec > 0 ? ",qw,qx,qy,qz,sigma_arcsec" : "";
        listsExposures = scenario.HasPlan || settings.Cameras.Any(one => one.Settings.Camera.LineTimeUs is not (null or 0))
            || scenario.Random.Entries.Any(entry => entry.Name.EndsWith(FrameList.ExposureColumn, StringComparison.Ordinal));
        string ofExposure = listsExposures ? $",{FrameList.ExposureColumn}" : "";
        frames = Open(FrameList.FileName, FrameList.Header + ofCamera + ofAttitude + ofExposure);
        truths = Open(
            ResultFiles.Truth,
            $"file,time,ra_deg,dec_deg,up_pa_deg,body,x_px,y_px,{Columns.State()},qw,qx,qy,qz,radius_px,range_km,"
            + $"{FrameList.ExposureColumn},{Columns.Rate}");
    }

    /// <summary>The same events. As they pass, their rows are written and their corrections are kept for the settings.</summary>
    public IEnumerable<SampleEvent> Noting(IEnumerable<SampleEvent> events)
    {
        foreach (SampleEvent happened in events)
        {
            if (happened is CorrectionCommanded commanded)
            {
                settings = settings with { Manoeuvres = commanded.Manoeuvres };
            }
            else if (happened is RowProcessed row)
            {
                Add(row.Reading, row.Truth);
            }

            yield return happened;
        }
    }

    /// <summary>In the order in which the frames were taken.</summary>
    public void AddFrame(string file, FrameProcessed frame)
    {
        FrameLabel label = frame.Label;
        (Epoch epoch, StateVector state, Rotation attitude, Vec3 rateRadS) = frame.Truth.Pose;
        (Angle ra, Angle dec, Angle up) = ImagePointing.Of(label.TrueCamera, attitude);
        (double scalar, Vec3 vector) = attitude.ToQuaternion();
        Body? target = frame.Target == default ? null : frame.Target;
        PlanetTruth? planet = frame.Truth.Of(frame.Target);
        object?[] camera = namesCameras ? [label.Camera] : [];
        object?[] exposure = listsExposures ? [label.ExposureMs] : [];
        frames?.Row([file, label.Stamp, .. camera, .. Cells(label.Supplied), .. exposure]);
        truths.Row(
            file, epoch, ra.Degrees, dec.Degrees, up.Degrees, target?.Name, planet?.Position.X, planet?.Position.Y, state, scalar, vector,
            planet?.RadiusPx, planet?.RangeKm, label.ExposureMs, rateRadS.Map(double.RadiansToDegrees));
    }

    public void Commit()
    {
        folder.Write(FrameList.SettingsFileName, TomlWriter.Document(SettingsWriter.All(settings)));
        truths.Commit();
        foreach ((_, CsvOutput table) in tables.Values)
        {
            table.Commit();
        }

        frames?.Commit();
    }

    public void Dispose()
    {
        truths.Dispose();
        frames?.Dispose();
        foreach ((_, CsvOutput table) in tables.Values)
        {
            table.Dispose();
        }
    }

    private static object?[] Cells(SuppliedAttitude? supplied)
    {
        if (supplied is null)
        {
            return [];
        }

        (double scalar, Vec3 vector) = supplied.Rotation.ToQuaternion();
        return [scalar, vector, supplied.SigmaArcsec];
    }

    private CsvOutput Open(string name, string header) => new(folder.Create(name), header);

    private void Add(TableReading reading, Moment truth)
    {
        (TableInstrumentSettings table, CsvOutput file) = tables[reading.Instrument];
        file.Row([reading.Epoch, reading.Body.Name, .. table.Cells(reading).Take(table.Columns.Count)]);
        if (frames is null && truth.Epoch != lastTruth)
        {
            truths.Row(truth.Epoch, truth.Target.Name, truth.FromSun);
            lastTruth = truth.Epoch;
        }
    }
}

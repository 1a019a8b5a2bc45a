using Vbn.Api.Sets;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;
using Vbn.Simulation.Scoring;

namespace Vbn.Api.Scoring;

/// <summary>
/// One flight side on a set's frames, in time order. Its stages see no truth, and only their results are held against it.
/// </summary>
internal sealed class Contestant
{
    private readonly NavigationJob job;
    private readonly SettledCameras cameras;
    private readonly CameraTrackers trackers;
    private readonly Queue<TableReading> rows;

    /// <summary>Null for a set with no start, as one of random poses is.</summary>
    private readonly OrbitEstimator? filter;

    public Contestant(CaseScore score, NavigationJob job, SettledCameras cameras, OwnStages own, StageTimes times)
    {
        Score = score;
        this.job = job;
        this.cameras = cameras;
        trackers = new(cameras.Check.Settings, cameras.Indexes, times) { Own = own };
        rows = new(job.Rows);
        filter = job.Settings.InitialState is { } start ? new(new(cameras.Check.Settings, start, job.Ephemeris, job.End)) : null;
    }

    public CaseScore Score { get; }

    /// <summary>By image, in the place of those that its stars give. Null for none.</summary>
    public IReadOnlyDictionary<string, SuppliedAttitude>? Attitudes { get; init; }

    /// <summary>Null for an image that could not be read.</summary>
    public StarFix? Identify(LoadedRecord loaded)
    {
        ImageRecord record = loaded.Record;
        return loaded.Image is { } image
            ? trackers.Next(record.Camera, image, record.Time.GetValueOrDefault(), record.Supplied, loaded.Clues)
            : null;
    }

    /// <summary>Gives the frame to the filter, and scores its attitude and the orbit after it.</summary>
    public FrameScore Navigate(ImageRecord record, StarFix? own, TruePose truth)
    {
        CameraModel camera = cameras.Check.Settings.CalibrationOf(record.Camera).ToModel();
        StarFix? fix = Attitudes is null || own is null ? own : WithGivenAttitude(own, Attitudes.GetValueOrDefault(record.File), camera);
        Rotation? attitude = fix?.Field?.Attitude is not { } fit ? null
            : fit.Pairs.Count == 0 ? fit.Rotation
            : fit.Corrected((truth.State + job.Ephemeris.Barycentric(Body.Sun, truth.Time)).VelocityKmS).Rotation;
        string lack = record.Unreadable ?? (Attitudes is null ? own?.Reason : null) ?? "your table gives it no attitude";
        return new(record.File, attitude is null ? lack : "")
        {
            AttitudeErrorArcsec = attitude?.AngleTo(truth.Attitude).Arcseconds,
            IsWrong = attitude is { } found && FrameScore.IsWrongAttitude(found, truth.Attitude, camera),
            Orbit = Step(new(record.Time.GetValueOrDefault(), fix) { Instrument = record.Camera }, truth),
        };
    }

    /// <summary>The stars that were recognised are left out, so that they still cannot pass for planets.</summary>
    private static StarFix WithGivenAttitude(StarFix fix, SuppliedAttitude? given, CameraModel camera) => given is null
        ? fix with { Outcome = AttitudeOutcome.NoMatch, Field = null }
        : fix with
        {
            Outcome = AttitudeOutcome.Supplied,
            Field = new(fix.Field?.Camera ?? camera, fix.Field?.Spikes ?? fix.Detection.Centroids, [], [], double.NaN, given),
        };

    private OrbitPoint? Step(FrameReading frame, TruePose truth)
    {
        if (filter is null || Score.OrbitFailure is not null || filter.IsPast(frame.Epoch))
        {
            return null;
        }

        try
        {
            while (rows.TryPeek(out TableReading? row) && row.Epoch < frame.Epoch)
            {
                _ = filter.IsPast(rows.Dequeue().Epoch) ? null : filter.Step(row);
            }

            FilterStep step = filter.Step(new SolvedFrame(frame));
            Vec3 sinceTruthKm = frame.Epoch.SecondsSince(truth.Time) * truth.State.VelocityKmS;
            StateVector error = step.Estimate.State - truth.State - new StateVector(sinceTruthKm, default);
            return new(
                frame.Epoch.SecondsSince(job.Start) / Constants.SecondsPerDay, error.PositionKm.Length,
                step.Estimate.Sigma.PositionKm.Length,
                1000 * error.VelocityKmS.Length, step.Sightings.Count(sighting => sighting.IsUsed));
        }
        catch (InputException breakdown)
        {
            Score.OrbitFailure = breakdown.Message;
            return null;
        }
    }
}

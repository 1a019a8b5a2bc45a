using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Pipeline.Instruments;
using Vbn.Simulation.Events;

namespace Vbn.Simulation.Statistics;

/// <summary>Counts and sums over frames. Adding tallies in sample order gives the same bits on any number of threads or shards.</summary>
internal sealed class ImageTally
{
    public long Frames { get; set; }

    public long Tracked { get; set; }

    public SortedDictionary<FailureCause, long> Failures { get; init; } = [];

    public long BeaconCorrect { get; set; }

    /// <summary>Windows in which the filter took no sighting of its planet.</summary>
    public long LostWindows { get; set; }

    public long Recoveries { get; set; }

    /// <summary>Of the correct beacons' errors, in px.</summary>
    public Pixel ErrorSum { get; set; }

    public PixelCovariance ErrorProductSum { get; set; }

    /// <summary>Of the attitudes that are not wrong, in arcsec².</summary>
    public double CrossBoresightSquareSum { get; set; }

    public double AttitudeSquareSum { get; set; }

    public double WorstAttitudeArcsec { get; set; }

    public long NoAttitude => Count(FailureCause.TooFewStars) + Count(FailureCause.NoMatch) + Count(FailureCause.DetectorFailed);

    public long GoodAttitudes => Frames - NoAttitude - Count(FailureCause.WrongAttitude);

    public long BeaconsSought =>
        BeaconCorrect + Count(FailureCause.BeaconWrong) + Count(FailureCause.BeaconMissed) + Count(FailureCause.BeaconRejected);

    /// <summary>A frame without an attitude lost its beacon before it could be sought.</summary>
    public long BeaconsWanted => BeaconsSought + NoAttitude;

    public bool HasBeaconErrors => BeaconCorrect > 0;

    /// <summary>Fewer than three points lie on a line, and have no ellipse.</summary>
    public bool HasBeaconCovariance => BeaconCorrect >= 3;

    public double BeaconRmsPx => Math.Sqrt((ErrorProductSum.XX + ErrorProductSum.YY) / Math.Max(1, 2 * BeaconCorrect));

    public Pixel BeaconMeanPx => new(ErrorSum.X / Math.Max(1, BeaconCorrect), ErrorSum.Y / Math.Max(1, BeaconCorrect));

    public PixelCovariance BeaconCovariancePx2
    {
        get
        {
            double count = Math.Max(1, BeaconCorrect);
            (double x, double y) = BeaconMeanPx;
            return new(ErrorProductSum.XX / count - x * x, ErrorProductSum.XY / count - x * y, ErrorProductSum.YY / count - y * y);
        }
    }

    public double CrossBoresightRmsArcsec => Math.Sqrt(CrossBoresightSquareSum / Math.Max(1, GoodAttitudes));

    public double AttitudeRmsArcsec => Math.Sqrt(AttitudeSquareSum / Math.Max(1, GoodAttitudes));

    public long Count(FailureCause cause) => Failures.GetValueOrDefault(cause);

    public void AddFailures(FailureCause cause, long count = 1) => Failures[cause] = Count(cause) + count;

    public void AddCorrectBeacon(Pixel errorPx)
    {
        BeaconCorrect++;
        ErrorSum += errorPx;
        ErrorProductSum += new PixelCovariance(errorPx.X * errorPx.X, errorPx.X * errorPx.Y, errorPx.Y * errorPx.Y);
    }

    public void AddAttitude(in Rotation estimate, in Rotation truth)
    {
        Angle error = estimate.AngleTo(truth);
        WorstAttitudeArcsec = Math.Max(WorstAttitudeArcsec, error.Arcseconds);
        if (error.Degrees <= FrameJudge.WrongAttitudeDeg)
        {
            CrossBoresightSquareSum += Math.Pow(estimate.Boresight.AngleTo(truth.Boresight).Arcseconds, 2);
            AttitudeSquareSum += Math.Pow(error.Arcseconds, 2);
        }
    }

    public void Add(ImageTally other)
    {
        Frames += other.Frames;
        Tracked += other.Tracked;
        BeaconCorrect += other.BeaconCorrect;
        LostWindows += other.LostWindows;
        Recoveries += other.Recoveries;
        ErrorSum += other.ErrorSum;
        ErrorProductSum += other.ErrorProductSum;
        CrossBoresightSquareSum += other.CrossBoresightSquareSum;
        AttitudeSquareSum += other.AttitudeSquareSum;
        WorstAttitudeArcsec = Math.Max(WorstAttitudeArcsec, other.WorstAttitudeArcsec);
        foreach ((FailureCause cause, long count) in other.Failures)
        {
            AddFailures(cause, count);
        }
    }
}

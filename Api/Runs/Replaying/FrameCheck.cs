using Vbn.Api.Runs.Storing;
using Vbn.Core;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Events;
using Vbn.Simulation.Logs;
using Vbn.Simulation.Statistics;

namespace Vbn.Api.Runs.Replaying;

/// <summary>Holds a campaign's frame that has been made again against what the journal kept of the one that was scored.</summary>
internal static class FrameCheck
{
    private const string NotTheOne = "this is not the frame that was scored";

    /// <summary>Far above rounding, and far below the noise of one centroid.</summary>
    private const double TolerancePx = 1e-4;
    private const double ToleranceShare = 1e-6;

    /// <summary>What the user must know, or null if the frame is the same.</summary>
    public static string? Warning(StoredRun run, Simulator simulator, int caseIndex, int sample, FrameProcessed frame)
    {
        if (run.Samples.Stored.Read().FirstOrDefault(line => line.Sample == sample) is not { } saved)
        {
            return $"sample {sample} has not been flown in this folder, so this frame was never scored.";
        }

        string? difference = saved.Cases[caseIndex].FrameChecksums is { } packed
            ? ChecksumDifference(FrameChecksum.Unpack(packed), frame)
            : ScoreDifference(
                SampleMapping.Restore(saved).Cases[caseIndex],
                simulator.LogThrough(caseIndex, sample, int.MaxValue - 1)[caseIndex]!, frame.Index);
        var flownBy = Release.Parse(saved.Release);
        if (difference is null)
        {
            return null;
        }

        return flownBy == Release.Current
            ? $"{difference}."
            : $"{difference}. The sample was flown by {flownBy}, and this is {Release.Current}: inspect it with that one.";
    }

    private static string? ChecksumDifference(FrameChecksum[] scored, FrameProcessed frame)
    {
        if (frame.Index >= scored.Length)
        {
            return $"{NotTheOne}: the sample then ended at frame {scored.Length - 1}";
        }

        var again = FrameChecksum.Of(frame.Frame, frame.Cases[0].Step);
        if (again.Pixels != scored[frame.Index].Pixels)
        {
            return $"{NotTheOne}: its pixels differ";
        }

        return again == scored[frame.Index] ? null : $"{NotTheOne}: its pixels are the same, but its attitude or its sightings differ";
    }

    /// <summary>Version 0.1.0 kept every failure, the sightings of the first samples, and sums over each sample.</summary>
    private static string? ScoreDifference(CaseResult scored, CaseResult again, int frame)
    {
        if (Causes(scored, frame) != Causes(again, frame))
        {
            return $"{NotTheOne}: it had {Causes(scored, frame)}, and now has {Causes(again, frame)}";
        }

        TracePoint[] scoredSightings = [.. scored.Trace.Where(point => point.Frame == frame)];
        if (scoredSightings.Length > 0)
        {
            TracePoint[] sightings = [.. again.Trace.Where(point => point.Frame == frame)];
            bool areSame = sightings.Length == scoredSightings.Length && scoredSightings.Zip(sightings, IsSameSighting).All(same => same);
            return areSame ? null : $"{NotTheOne}: its sightings differ";
        }

        return HasSameSums(scored.Images, again.Images)
            ? null
            : "this may not be the frame that was scored: nothing was kept of it alone, but its sample's errors now add up otherwise";
    }

    private static string Causes(CaseResult result, int frame)
    {
        string[] causes = [.. result.Failures.Where(one => one.Frame == frame).Select(one => StoredNames.Causes[one.Fault.Cause]).Order()];
        return causes.Length == 0 ? "no failure" : string.Join(" and ", causes);
    }

    private static bool IsSameSighting(TracePoint scored, TracePoint again) =>
        scored.Body == again.Body && IsNear(scored.Innovation, again.Innovation) && IsNear(scored.Error ?? default, again.Error ?? default);

    private static bool HasSameSums(ImageTally scored, ImageTally again) =>
        scored.Frames == again.Frames && scored.BeaconCorrect == again.BeaconCorrect && IsNear(scored.ErrorSum, again.ErrorSum)
        && Math.Abs(scored.AttitudeSquareSum - again.AttitudeSquareSum) <= ToleranceShare * scored.AttitudeSquareSum;

    private static bool IsNear(Pixel scored, Pixel again) => (scored - again).Length <= TolerancePx;
}

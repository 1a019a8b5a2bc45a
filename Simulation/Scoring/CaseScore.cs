using Vbn.Core;
using Vbn.Simulation.Events;

namespace Vbn.Simulation.Scoring;

/// <summary>What one case made of one frame.</summary>
/// <param name="Reason">Why it has no attitude, or empty.</param>
internal sealed record FrameScore(string File, string Reason)
{
    /// <summary>With the next two, null for a case that gave no centroids of its own.</summary>
    public int? Objects { get; init; }

    public int? Found { get; init; }

    public int? FalseAlarms { get; init; }

    /// <summary>The principal angle. Null if there is no attitude.</summary>
    public double? AttitudeErrorArcsec { get; init; }

    public bool IsWrong { get; init; }

    /// <summary>Null where no orbit is flown.</summary>
    public OrbitPoint? Orbit { get; init; }

    /// <summary>An attitude is wrong by the paper's limit, or if it moves the image's centre this far.</summary>
    public static bool IsWrongAttitude(in Rotation found, in Rotation truth, CameraModel camera)
    {
        const double WrongPx = 10;
        return found.AngleTo(truth).Degrees > FrameJudge.WrongAttitudeDeg
            || found.Boresight.AngleTo(truth.Boresight).Radians > WrongPx * camera.PixelAngle.Radians;
    }
}

/// <summary>The on-board filter after a frame. Its error and its sigma are lengths.</summary>
/// <param name="Days">From the start.</param>
/// <param name="Beacons">That the frame gave the filter.</param>
internal sealed record OrbitPoint(double Days, double ErrorKm, double SigmaKm, double ErrorMS, int Beacons);

/// <summary>One column of the comparison: the user's stages, or a built-in profile.</summary>
internal sealed class CaseScore(string name)
{
    public string Name => name;

    /// <summary>Null for a user who gave only attitudes.</summary>
    public DetectionScore? Detection { get; init; }

    public List<FrameScore> Frames { get; } = [];

    /// <summary>Why the filter stopped, or null.</summary>
    public string? OrbitFailure { get; set; }

    /// <summary>The frames that have an attitude, right or wrong.</summary>
    public int Solved => Frames.Count(frame => frame.AttitudeErrorArcsec is not null);

    public int Wrong => Frames.Count(frame => frame.IsWrong);

    /// <summary>Of those that are not wrong.</summary>
    public double? AttitudeRmsArcsec =>
        Frames.Where(frame => !frame.IsWrong).Average(frame => frame.AttitudeErrorArcsec * frame.AttitudeErrorArcsec) is { } mean
            ? Math.Sqrt(mean)
            : null;

    /// <summary>Null where no orbit was flown to the end.</summary>
    public OrbitPoint? Final => OrbitFailure is null ? Frames.LastOrDefault()?.Orbit : null;

    public int Beacons => Frames.Sum(frame => frame.Orbit?.Beacons ?? 0);
}

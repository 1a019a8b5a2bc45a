using Vbn.Core.Ephemerides;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;
using Vbn.StarId.Attitude;

namespace Vbn.Tests;

/// <summary>Solves made photographs. The tests share a solver for each field of view, and so its index.</summary>
internal static class MadePhotos
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<double, PhotoSolver> Solvers = new();

    public static StarFix Identify(Frame frame, double fieldDeg, FrameClues? clues = null) => Solvers
        .GetOrAdd(fieldDeg, _ => new(new() { FovDeg = fieldDeg }, Ephemeris.Bundled, new()))
        .Identify(frame, MadeSky.Time, clues);

    /// <summary>It is solved with no caution, and puts every star of the field near its true place.</summary>
    public static IdentifiedField AssertHolds(MadeSky sky, StarFix fix, double tolerancePx)
    {
        Assert.True(fix.Field is not null, fix.Reason);
        Assert.Null(fix.Caution);
        Assert.InRange(sky.WorstErrorPx(fix.Field), 0, tolerancePx);
        return fix.Field;
    }
}

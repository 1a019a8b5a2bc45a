using Vbn.Api.Inputs;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Time;
using Vbn.Formats.Trajectories;

namespace Vbn.Cli.Navigate;

/// <summary><c>--truth</c>: a known trajectory to show the answer's error against. The solution never sees it.</summary>
internal sealed class TruthFile
{
    /// <summary>A time that went through text may lie this far outside the file's span.</summary>
    private const double RoundingS = 1e-3;

    private readonly Segment[] own;
    private readonly Ephemeris ephemeris;

    /// <param name="naifId">The spacecraft, in a kernel that holds several.</param>
    public TruthFile(string path, int? naifId, Ephemeris planets)
    {
        Path = path;
        Segment[] segments = TrajectoryFile.Read(path);
        int[] targets = [.. segments.Select(segment => segment.Target.NaifId).Distinct()];

        // NAIF numbers spacecraft below zero.
        int[] candidates = Array.FindAll(targets, target => naifId is null ? targets.Length == 1 || target < 0 : target == naifId);
        if (candidates is not [int spacecraft])
        {
            throw new InputException($"{path}: it holds {string.Join(", ", targets.Take(20))}. Name the spacecraft with --truth-id.");
        }

        own = Array.FindAll(segments, segment => segment.Target.NaifId == spacecraft);
        ephemeris = planets.With(segments);
    }

    public string Path { get; }

    public IEnumerable<string> Warnings => BarycentreCheck.Warnings(ephemeris, own[0].Start, own[0].Target);

    public string Span => $"{IsoTime.Format(own.Min(segment => segment.Start))} to {IsoTime.Format(own.Max(segment => segment.End))}";

    /// <summary>Sun-centred. Null at a time that the file does not cover.</summary>
    public StateVector? At(Epoch epoch)
    {
        foreach (Epoch near in (ReadOnlySpan<Epoch>)[epoch, epoch.PlusSeconds(RoundingS), epoch.PlusSeconds(-RoundingS)])
        {
            if (own.Any(segment => segment.Covers(near)))
            {
                (Vec3 positionKm, Vec3 velocityKmS) = ephemeris.Heliocentric(own[0].Target, near);
                return new(positionKm + epoch.SecondsSince(near) * velocityKmS, velocityKmS);
            }
        }

        return null;
    }
}

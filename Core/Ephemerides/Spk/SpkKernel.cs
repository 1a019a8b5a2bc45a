using Vbn.Core.Ephemerides.Segments;
using Vbn.Core.Geometry;

namespace Vbn.Core.Ephemerides.Spk;

/// <summary>The segments of an SPK file. One of a type or frame not known here is an error only when it is used.</summary>
internal static class SpkKernel
{
    private const int IcrfFrame = 1;
    private const int EclipticFrame = 17;

    /// <param name="open">Called again whenever a segment is first needed, so that a large kernel is never read whole.</param>
    public static Segment[] Read(string name, Func<Stream> open)
    {
        var file = new DafFile(name, open);
        return [.. file.Summaries.Select(summary => new Segment(
            name, summary.Target, summary.Centre, summary.Start, summary.End, new(() => Load(file, summary)),
            summary.FrameId == EclipticFrame ? ReferenceFrame.Ecliptic : ReferenceFrame.Icrf))];
    }

    private static IMotion Load(DafFile file, SpkSummary summary)
    {
        string place = $"{file.Name}: the segment for {summary.Target}";
        Func<DafArray, IMotion?> parse = summary.Type switch
        {
            1 or 21 => words => DifferenceRecords.From(words, isExtended: summary.Type == 21),
            2 or 3 => words => ChebyshevRecords.From(words, hasVelocity: summary.Type == 3),
            8 => words => EvenStates.From(words, Interpolation.Lagrange),
            12 => words => EvenStates.From(words, Interpolation.Hermite),
            9 => words => TimedStates.From(words, Interpolation.Lagrange),
            13 => words => TimedStates.From(words, Interpolation.Hermite),
            18 => TimedStates.FromEsoc,
            19 => PiecewiseStates.From,
            _ => throw new InputException(
                $"{place} is SPK type {summary.Type}. Give a kernel of type 1, 2, 3, 8, 9, 12, 13, 18, 19 or 21."),
        };
        if (summary.FrameId is not (IcrfFrame or EclipticFrame))
        {
            string frame = summary.FrameId switch { 2 => "B1950", 3 => "FK4", 18 => "ECLIPB1950", _ => $"number {summary.FrameId}" };
            throw new InputException($"{place} is in the frame {frame}. Give a kernel in J2000 or ECLIPJ2000.");
        }

        return parse(file.ArrayOf(summary))
            ?? throw file.Damaged($"the directory of the segment for {summary.Target} does not fit its data");
    }
}

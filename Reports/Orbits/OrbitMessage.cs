using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Formats.Trajectories;
using Vbn.Navigation.Checks;
using Vbn.Navigation.State;
using Vbn.Pipeline.Arc;

namespace Vbn.Reports.Orbits;

/// <summary><c>trajectory.oem</c>: the smoothed orbit, for other tools to interpolate.</summary>
internal static class OrbitMessage
{
    private const string FileName = "trajectory.oem";

    public static void Write(OwnFiles folder, OrbitView view)
    {
        StateEstimate FromCentre(StateSnapshot state) => view.Solution.Model.OrbitFrom(state, view.Centre);
        static OemRow Row(StateEstimate estimate) => new(estimate.Epoch, estimate.State, estimate.Covariance.At);

        IReadOnlyList<ArcStretch> stretches = new InterpolableArc(view.Solution, view.Centre).Stretches();
        Body origin = Origin(view, stretches[0].Start);
        using var message = new OemWriter(folder.Create(FileName), stretches[^1].Stop, Comments(view));
        foreach ((Epoch start, Epoch stop, IEnumerable<StateSnapshot> states) in stretches)
        {
            message.AddSegment(origin, start, stop, InterpolableArc.Degree, states.Select(FromCentre).Select(Row));
        }

        message.Commit();
    }

    /// <summary>
    /// Without a kernel of its own, an outer planet is placed at its system's barycentre, which may be hundreds of km from it. A reader
    /// that has such a kernel must be told, unless the solution found that offset. The inner planets lie within a metre of theirs.
    /// </summary>
    private static Body Origin(OrbitView view, Epoch epoch) =>
        view.Centre is { NaifId: var id, StandIn: { } barycentre } && id >= Body.Jupiter.NaifId && view.Ephemeris.Holds(barycentre, epoch)
        && view.Ephemeris.Barycentric(barycentre, epoch) == view.Ephemeris.Barycentric(view.Centre, epoch)
        && !view.Solution.Model.SwingsOf(view.Centre, epoch).Any()
            ? barycentre
            : view.Centre;

    private static IEnumerable<string> Comments(OrbitView view)
    {
        Assessment assessment = view.Determination.Assessment;
        yield return $"Verdict: {StoredJson.Name(assessment.Verdict)}. {Words.Meaning(assessment.Verdict)}";
        foreach (Finding finding in assessment.Findings)
        {
            yield return $"Finding ({StoredJson.Name(finding.Cause)}): {finding.Message}";
        }

        foreach (string comment in view.ProtectionAtEnd().Comments)
        {
            yield return comment;
        }

        yield return "Smoothed states, spaced to interpolate within a tenth of their sigma. Each burn or recovery begins a segment.";
        yield return "The creation date is the last reading's, so that the same readings give the same file.";
    }
}

using Vbn.Core;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Outcomes;
using Vbn.Reports.Failures;
using Vbn.Reports.Frames;
using Vbn.Reports.Html;
using Vbn.Simulation.Campaigns;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Campaigns;

/// <summary>The pictures of a campaign's failed frames, which are drawn again for its report.</summary>
/// <param name="sampleOf">Gives a saved sample by its number.</param>
internal sealed class CampaignGallery(CampaignStatistics statistics, Simulator simulator, Func<int, SampleResult?> sampleOf, int threads)
{
    /// <returns>Each with the title of its cause.</returns>
    public List<(string Cause, Figure Figure)> Pictures(FailureSection failures) => statistics.Cases.Any(one => one.Exhibits.Count > 0)
        ? [.. KeptExhibits().Select(kept => (Words.Title(kept.Exhibit.Cause), Picture(kept.CaseIndex, kept.Sample, kept.Exhibit)))]
        : [.. OrderedParallel.Map(failures.Pictured, threads, group => (Words.Title(group.Cause), Picture(group, failures)))];

    private Figure Picture(FailureGroup group, FailureSection failures)
    {
        (int caseIndex, int? number, FrameRow row) = group.Example;
        int sample = number.GetValueOrDefault();
        RecalledFrame? frame = sampleOf(sample) is { } saved
            ? simulator.RecallOf(caseIndex, sample).AsScored(saved.Cases, row.Frame)
            : null;
        return Captioned(
            frame is null ? null : FrameOverlay.Jpeg(frame.Pixels, frame.Account), caseIndex, sample, row.Frame, failures.CaptionOf(group));
    }

    private Figure Picture(int caseIndex, int sample, Exhibit exhibit)
    {
        FrameAccount account = exhibit.Account;
        Frame pixels = simulator.Render(caseIndex, sample, exhibit.Frame, exhibit.Pose, exhibit.ExposureMs);
        string verdict = string.Join(' ', account.Faults.Select(FrameExplanation.Verdict));
        return Captioned(FrameOverlay.Jpeg(pixels, account), caseIndex, sample, exhibit.Frame, verdict);
    }

    private Figure Captioned(byte[]? image, int caseIndex, int sample, int frame, string caption)
    {
        string name = statistics.Cases[caseIndex].Case.Name;
        string ofCase = statistics.Cases.Count > 1 ? $" --case {Words.ShellWord(name)}" : "";
        return new(image, $"{name}, sample {sample}, frame {frame}.", caption, $"vbn inspect . --sample {sample} --frame {frame}{ofCase}");
    }

    /// <summary>
    /// For samples that cannot be recalled from their logs. Each cause and each case gets its turn before any gets a second.
    /// </summary>
    private IEnumerable<(int CaseIndex, int Sample, Exhibit Exhibit)> KeptExhibits()
    {
        IEnumerable<(int CaseIndex, int Sample, Exhibit Exhibit)> casesInTurn =
            from one in statistics.Cases.Index()
            from ofCause in one.Item.Exhibits.GroupBy(kept => kept.Exhibit.Cause)
            from turn in ofCause.Index()
            orderby turn.Index
            select (one.Index, turn.Item.Sample, turn.Item.Exhibit);
        IEnumerable<(int CaseIndex, int Sample, Exhibit Exhibit)> distinctFrames = casesInTurn.DistinctBy(
            item => (item.Sample, item.Exhibit.Frame, item.Exhibit.Cause, simulator.Campaign.PointerOf(item.CaseIndex)));
        IEnumerable<(int, int, Exhibit)> causesInTurn =
            from ofCause in distinctFrames.GroupBy(item => item.Exhibit.Cause)
            from turn in ofCause.Index()
            orderby turn.Index
            select turn.Item;
        return causesInTurn.Take(FailureSection.MostPictures);
    }
}

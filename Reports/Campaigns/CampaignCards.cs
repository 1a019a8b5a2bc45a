using Vbn.Pipeline.Instruments;
using Vbn.Reports.Html;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Campaigns;

/// <summary>The boxes at the top of a campaign's report.</summary>
internal static class CampaignCards
{
    /// <summary>The share of errors within 3σ should be 99.73%. These allow for the scatter of a small campaign.</summary>
    private const double GoodShareWithinBounds = 0.99, FairShareWithinBounds = 0.95;

    /// <summary>A warning is due if fewer of the frames than this give a correct beacon.</summary>
    private const double GoodShareOfBeacons = 0.95;

    public static IEnumerable<Card> Of(CaseStatistics one, Campaign campaign)
    {
        List<Card> cards = one.Final is { } final ? [.. OfOrbit(one, final, campaign.IsCovarianceOnly)] : [];
        if (campaign.HasFrames)
        {
            cards.AddRange(OfFrames(one));
        }
        else if (one.Final is not null && !campaign.IsCovarianceOnly)
        {
            cards.Add(OfBounds(one));
        }

        return cards;
    }

    private static string Paper(double? figure, string unit) => figure is null ? "" : $"; paper {figure:#,0.###}{unit}";

    private static IEnumerable<Card> OfOrbit(CaseStatistics one, ErrorSpread final, bool isClaimOnly)
    {
        PaperFigures paper = one.Case.Scenario.Paper;
        foreach ((Quantity quantity, double? published) in Quantity.EstimatedIn([one])
            .Zip([paper.Position3sigmaKm, paper.Velocity3sigmaMS]))
        {
            string claim = $"{Words.Number(quantity.WorstThreeSigma(final.Sigma))} {quantity.Unit}";
            string ends = Interval.OfSigma(quantity.WorstThreeSigma(final.Error), final.Samples).Ends();
            string basis = isClaimOnly
                ? "the filter's own claim"
                : $"95%: {ends}, from {Words.Count(final.Samples, "sample")}; filter claims {claim}";
            yield return new(
                $"{quantity.Name} at the end, 3σ, worst axis",
                isClaimOnly ? claim : $"{Words.Number(quantity.WorstThreeSigma(final.Error))} {quantity.Unit}",
                basis + Paper(published, " " + quantity.Unit));
        }

        if (!isClaimOnly)
        {
            yield return OfConsistency(one, final);
        }
    }

    private static Card OfConsistency(CaseStatistics one, ErrorSpread final)
    {
        (double low, double high) = one.NeesInterval;
        string detail = $"NEES {Words.Number(final.Nees)} at the end; consistent is {low:F1} to {high:F1}";
        if (one.Excess is { } worst)
        {
            detail += $". It is {Words.Number(worst.Nees)} on day {worst.Days:F1}";
        }

        Tone tone = one.Verdict switch { Consistency.Consistent => Tone.Good, Consistency.Cautious => Tone.Warn, _ => Tone.Bad };
        return new("The filter is", CampaignTables.Title(one.Verdict), detail, tone);
    }

    private static Card OfBounds(CaseStatistics one) => new(
        "Errors within the filter's 3σ", Words.Percent(100 * one.ShareWithinBounds), "on each axis, at every time; 99.73% is right",
        one.ShareWithinBounds switch { >= GoodShareWithinBounds => Tone.Good, >= FairShareWithinBounds => Tone.Warn, _ => Tone.Bad });

    private static IEnumerable<Card> OfFrames(CaseStatistics one)
    {
        ImageTally images = one.Images;
        PaperFigures paper = one.Case.Scenario.Paper;
        if (one.Final is null)
        {
            yield return new(
                "Centroid error, RMS on each axis", images.HasBeaconErrors ? $"{Words.Number(images.BeaconRmsPx)} px" : Words.Blank,
                $"{Words.Count(images.BeaconCorrect, "correct beacon")}{Paper(paper.BeaconRmsPx, " px")}");
            yield return new(
                "Frames with no attitude", Words.Percent(images.NoAttitude, images.Frames),
                $"of all frames{Paper(paper.NoAttitudePercent, "%")}");
        }

        long wrongAttitudes = images.Count(FailureCause.WrongAttitude), wrongBeacons = images.Count(FailureCause.BeaconWrong);
        bool areBeaconsPoor = wrongBeacons > 0 || images.BeaconCorrect < GoodShareOfBeacons * images.Frames;
        Tone ofBeacons = areBeaconsPoor ? Tone.Warn : Tone.Good;
        string unsought = images.NoAttitude > 0 ? $", {Words.Count(images.NoAttitude, "frame")} with no attitude" : "";
        yield return new(
            "Beacons correct", Words.Percent(images.BeaconCorrect, images.BeaconsWanted),
            $"{Words.Count(wrongBeacons)} wrong, {Words.Count(wrongAttitudes, "wrong attitude")}{unsought}",
            wrongAttitudes > 0 ? Tone.Bad : ofBeacons);
    }
}

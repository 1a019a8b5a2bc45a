using Vbn.Pipeline;
using Vbn.Simulation;

namespace Vbn.Reports;

/// <summary>The boxes at the top of a campaign's report.</summary>
internal static class CampaignCards
{
    public static IEnumerable<Card> Of(CaseStatistics one, Campaign campaign) =>
        (one.Final is { } final ? OfOrbit(one, final, campaign.IsCovarianceOnly) : []).Concat(
            campaign.HasFrames ? OfFrames(one) : one.Final is not null && !campaign.IsCovarianceOnly ? [OfBounds(one)] : []);

    private static string Paper(double? figure, string unit) => figure is null ? "" : $"; paper {figure:#,0.###}{unit}";

    private static IEnumerable<Card> OfOrbit(CaseStatistics one, ErrorSpread final, bool isClaimOnly)
    {
        PaperFigures paper = one.Case.Scenario.Paper;
        foreach ((Quantity quantity, double? published) in Quantity.EstimatedIn([one])
            .Zip([paper.Position3sigmaKm, paper.Velocity3sigmaMS]))
        {
            string claim = $"{Words.Number(quantity.WorstThreeSigma(final.Sigma))} {quantity.Unit}";
            yield return new(
                $"{quantity.Name} at the end, 3σ, worst axis",
                isClaimOnly ? claim : $"{Words.Number(quantity.WorstThreeSigma(final.Error))} {quantity.Unit}",
                $"{(isClaimOnly ? "the filter's own claim" : $"filter claims {claim}")}{Paper(published, " " + quantity.Unit)}");
        }

        if (!isClaimOnly)
        {
            yield return new(
                "The filter is", CampaignTables.Title(one.Verdict),
                $"NEES {Words.Number(final.Nees)} at the end; consistent is {one.NeesInterval.Low:F1} to {one.NeesInterval.High:F1}"
                    + (one is { IsOverconfidentMidway: true, Worst: { } worst } ? $". It is {Words.Number(worst.Nees)} on day {worst.Days:F1}" : ""),
                one.Verdict switch { Consistency.Consistent => Tone.Good, Consistency.Cautious => Tone.Warn, _ => Tone.Bad });
        }
    }

    private static Card OfBounds(CaseStatistics one) => new(
        "Errors within the filter's 3σ", Words.Percent(100 * one.ShareWithinBounds), "on each axis, at every time; 99.73% is right",
        one.ShareWithinBounds >= 0.99 ? Tone.Good : one.ShareWithinBounds >= 0.95 ? Tone.Warn : Tone.Bad);

    private static IEnumerable<Card> OfFrames(CaseStatistics one)
    {
        (ImageTally images, PaperFigures paper) = (one.Images, one.Case.Scenario.Paper);
        if (one.Final is null)
        {
            yield return new(
                "Centroid error, RMS on each axis", $"{Words.Number(images.BeaconRmsPx)} px",
                $"correct beacons{Paper(paper.BeaconRmsPx, " px")}");
            yield return new(
                "Frames with no attitude", Words.Percent(images.NoAttitude, images.Frames),
                $"of all frames{Paper(paper.NoAttitudePercent, "%")}");
        }

        long wrongAttitudes = images.Count(FailureCause.WrongAttitude), wrongBeacons = images.Count(FailureCause.BeaconWrong);
        yield return new(
            "Beacons correct", Words.Percent(images.BeaconCorrect, images.BeaconsSought),
            $"{Words.Count(wrongBeacons)} wrong, {Words.Count(wrongAttitudes, "wrong attitude")}{Paper(paper.BeaconCorrectPercent, "%")}",
            wrongAttitudes > 0 ? Tone.Bad : wrongBeacons > 0 || images.BeaconCorrect < 0.95 * images.Frames ? Tone.Warn : Tone.Good);
    }
}

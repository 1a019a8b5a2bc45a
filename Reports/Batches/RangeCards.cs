using Vbn.Pipeline.Techniques;
using Vbn.Reports.Html;

namespace Vbn.Reports.Batches;

/// <summary>The range of each resolved body, from the last frame that measured its limb.</summary>
internal static class RangeCards
{
    public static IEnumerable<Card> Of(IEnumerable<FrameDigest> frames) =>
        from frame in frames
        from beacon in frame.Account?.Beacons ?? []
        where beacon is { Status: BeaconStatus.Ok, Limb: not null }
        group (frame.File, Limb: beacon.Limb!) by beacon.Body into ofBody
        let last = ofBody.Last()
        select new Card(
            $"Range to {Words.Title(ofBody.Key)}", $"{Words.Number(last.Limb.RangeKm)} km",
            $"1σ {Words.Number(last.Limb.SigmaRangeKm)} km, from {last.File} alone");
}

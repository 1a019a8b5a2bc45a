namespace Vbn.Simulation.Statistics;

/// <summary>
/// A mean over a campaign's samples that can be had again without some of them, for a jackknife. The samples are dealt in turn into a
/// fixed number of hands. Every case deals them alike, so two cases can be compared on the draws that they share.
/// </summary>
internal sealed class SampleMean
{
    public const int MostHands = 64;

    private readonly (double Sum, double Weight)[] hands = new (double, double)[MostHands];

    /// <summary>NaN if nothing has been added.</summary>
    public double Mean => hands.Sum(hand => hand.Sum) / Weight;

    public double Weight => hands.Sum(hand => hand.Weight);

    /// <param name="place">The sample's, among those that are added up.</param>
    public void Add(int place, double sum, double weight = 1)
    {
        if (double.IsFinite(sum))
        {
            (double sumSoFar, double weightSoFar) = hands[place % MostHands];
            hands[place % MostHands] = (sumSoFar + sum, weightSoFar + weight);
        }
    }

    public double Without(int hand) =>
        hands.Where((_, index) => index != hand).Sum(other => other.Sum) / (Weight - hands[hand].Weight);
}

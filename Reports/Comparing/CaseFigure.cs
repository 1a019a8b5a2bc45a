using Vbn.Core;
using Vbn.Simulation.Arrival;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Comparing;

/// <summary>A figure by which cases are compared.</summary>
/// <param name="Name">Its column in <c>grid.csv</c>.</param>
/// <param name="Of">Not a number for a case that has no such figure.</param>
/// <param name="Paired">What two cases are compared by, sample by sample.</param>
internal sealed record CaseFigure(
    string Name, string Title, string Unit, Func<CaseStatistics, Interval> Of, Func<CaseStatistics, SampleMean> Paired)
{
    public static CaseFigure Delivery { get; } = new("delivery_3sigma_km", "Delivery", "km", OfDelivery, one => one.MissSquare)
    {
        Detail = "3σ in the B-plane, worst axis",
    };

    public static CaseFigure Position { get; } =
        new("position_3sigma_km", "Position", "km", one => OfEnd(one, Quantity.Position), one => one.PositionSquare);

    public static CaseFigure Velocity { get; } =
        new("velocity_3sigma_m_s", "Velocity", "m/s", one => OfEnd(one, Quantity.Velocity), one => one.VelocitySquare);

    public static CaseFigure Beacons { get; } = new("correct_beacons_percent", "Correct beacons", "%", OfBeacons, one => one.CorrectShare)
    {
        Detail = "of those wanted",
        IsShare = true,
    };

    public string Detail { get; init; } = "at the end, 3σ, worst axis";

    /// <summary>
    /// More is better, and cases are compared by their difference. Otherwise it is an error, and they are by their ratio.
    /// </summary>
    public bool IsShare { get; init; }

    public string Label => $"{Title} ({Unit})";

    /// <summary>Those that any case has, the one that matters most first.</summary>
    public static CaseFigure[] For(IReadOnlyList<CaseStatistics> cases) =>
        [.. new[] { Delivery, Position, Velocity, Beacons }.Where(figure => cases.Any(one => double.IsFinite(figure.Of(one).Value)))];

    public static Interval MeanOf(CaseStatistics one, SampleMean mean) =>
        Interval.OfJackknife(mean.Mean, [.. Hands(one).Select(mean.Without)]);

    /// <summary>
    /// A case against another, on the draws that they share: the difference of their shares in percentage points, or the ratio of their
    /// RMS errors. In a covariance analysis it is of their claims.
    /// </summary>
    public Interval Against(CaseStatistics one, CaseStatistics other)
    {
        if (one.Case.Scenario.CovarianceOnly)
        {
            return new(IsShare ? Of(one).Value - Of(other).Value : Of(one).Value / Of(other).Value);
        }

        (SampleMean own, SampleMean others) = (Paired(one), Paired(other));
        double Contrast(double mine, double theirs) => IsShare ? 100 * (mine - theirs) : Math.Log(mine / theirs) / 2;
        var contrast = Interval.OfJackknife(
            Contrast(own.Mean, others.Mean), [.. Hands(one).Select(hand => Contrast(own.Without(hand), others.Without(hand)))]);
        return IsShare ? contrast : contrast.Map(Math.Exp);
    }

    /// <summary>The lower, the better.</summary>
    public double Rank(CaseStatistics one) =>
        Of(one).Value is var value && double.IsFinite(value) ? (IsShare ? -value : value) : double.MaxValue;

    public string Format(double value) => IsShare ? $"{(value < 100 ? Math.Min(value, 99.99) : value):0.00}" : Words.Number(value);

    public string WithUnit(double value) => double.IsFinite(value) ? $"{Format(value)}{(IsShare ? "" : " ")}{Unit}" : Words.Blank;

    private static IEnumerable<int> Hands(CaseStatistics one) => Enumerable.Range(0, Math.Min(one.Samples, SampleMean.MostHands));

    private static Interval OfDelivery(CaseStatistics one)
    {
        static double Worst(Vec3 threeSigma) => Math.Max(threeSigma.X, threeSigma.Y);
        if (one.Rendezvous is { } stops)
        {
            return one.Case.Scenario.CovarianceOnly ? new(RendezvousStatistics.Worst(stops.Claimed3SigmaKm))
                : stops.Arrivals > 0 ? Interval.OfSigma(RendezvousStatistics.Worst(stops.Delivery3SigmaKm), stops.Arrivals)
                : new(double.NaN);
        }

        return one.Arrival switch
        {
            { } arrival when one.Case.Scenario.CovarianceOnly => new(Worst(ArrivalStatistics.ThreeSigma(arrival.Claim))),
            { Flybys: > 0 } arrival => Interval.OfSigma(Worst(ArrivalStatistics.ThreeSigma(arrival.Delivery)), arrival.Flybys),
            _ => new(double.NaN),
        };
    }

    private static Interval OfEnd(CaseStatistics one, Quantity quantity) =>
        one.Final is not { } final || !Quantity.EstimatedIn([one]).Contains(quantity) ? new(double.NaN)
        : one.Case.Scenario.CovarianceOnly ? new(quantity.WorstThreeSigma(final.Sigma))
        : Interval.OfSigma(quantity.WorstThreeSigma(final.Error), final.Samples);

    private static Interval OfBeacons(CaseStatistics one) => 100 * (one.Case.Scenario.CovarianceOnly || one.CorrectShare.Weight == 0
        ? new(one.CorrectShare.Mean)
        : Interval.OfShare(one.CorrectShare.Mean, one.CorrectShare.Weight, [.. Hands(one).Select(one.CorrectShare.Without)]));
}

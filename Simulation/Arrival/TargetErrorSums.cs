using Vbn.Simulation.Events;

namespace Vbn.Simulation.Arrival;

/// <summary>The errors from a target at each checkpoint, over the samples that reached it.</summary>
internal sealed class TargetErrorSums
{
    /// <summary>Sums of squares, but for the time and the range.</summary>
    private readonly List<(TargetError Sum, int Count)> points = [];

    public IEnumerable<TargetError> RootMeanSquares =>
        from point in points
        let sum = point.Sum
        select new TargetError(
            sum.HoursToGo, sum.RangeKm / point.Count, Math.Sqrt(sum.AlongKm / point.Count), Math.Sqrt(sum.AcrossKm / point.Count),
            Math.Sqrt(sum.SigmaAlongKm / point.Count), Math.Sqrt(sum.SigmaAcrossKm / point.Count));

    public void Add(IEnumerable<TargetError> ofSample)
    {
        foreach ((int index, TargetError error) in ofSample.Index())
        {
            if (index == points.Count)
            {
                points.Add((new(error.HoursToGo, 0, 0, 0, 0, 0), 0));
            }

            (TargetError sum, int count) = points[index];
            sum = new(
                sum.HoursToGo, sum.RangeKm + error.RangeKm, sum.AlongKm + error.AlongKm * error.AlongKm,
                sum.AcrossKm + error.AcrossKm * error.AcrossKm, sum.SigmaAlongKm + error.SigmaAlongKm * error.SigmaAlongKm,
                sum.SigmaAcrossKm + error.SigmaAcrossKm * error.SigmaAcrossKm);
            points[index] = (sum, count + 1);
        }
    }
}

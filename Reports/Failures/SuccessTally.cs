using MathNet.Numerics.Distributions;

namespace Vbn.Reports.Failures;

/// <summary>The frames and the failed frames of each case, in even steps of one measure.</summary>
internal sealed class SuccessTally(FrameMeasure measure, double least, double most, int cases)
{
    private const int Steps = 14;

    /// <summary>A dozen measures are tried, so each must pass a stricter test than the usual one.</summary>
    private const double FalseAlarmChance = 0.001;

    private readonly (long Frames, long Failed, double Sum)[,] cells = new (long, long, double)[cases, Steps];
    private readonly double origin = measure.Place(least);
    private readonly double stepsPerUnit = most > least ? Steps / (measure.Place(most) - measure.Place(least)) : 0;

    public FrameMeasure Measure => measure;

    /// <summary>
    /// How much better the steps tell which frames fail than each case's mean does: the G statistic, less what chance gives. It is
    /// positive only for a measure that matters.
    /// </summary>
    public double Evidence
    {
        get
        {
            static double LogLikelihood(long frames, long failed) =>
                failed == 0 || failed == frames
                    ? 0
                    : failed * Math.Log((double)failed / frames) + (frames - failed) * Math.Log(1 - (double)failed / frames);
            double statistic = 0;
            int freedom = 0;
            foreach (var steps in Enumerable.Range(0, cases).Select(Of).Where(steps => steps.Any(step => step.Failed > 0)))
            {
                statistic += 2 * steps.Sum(step => LogLikelihood(step.Frames, step.Failed));
                statistic -= 2 * LogLikelihood(steps.Sum(step => step.Frames), steps.Sum(step => step.Failed));
                freedom += steps.Count - 1;
            }

            return freedom == 0 ? 0 : statistic - ChiSquared.InvCDF(freedom, 1 - FalseAlarmChance);
        }
    }

    public void Add(int caseIndex, double value, bool hasFailed)
    {
        int step = Math.Clamp((int)((measure.Place(value) - origin) * stepsPerUnit), 0, Steps - 1);
        (long frames, long failed, double sum) = cells[caseIndex, step];
        cells[caseIndex, step] = (frames + 1, failed + (hasFailed ? 1 : 0), sum + value);
    }

    /// <summary>The steps that have frames, each with their mean.</summary>
    public List<(double Mean, long Frames, long Failed)> Of(int caseIndex) =>
    [
        .. from step in Enumerable.Range(0, Steps)
           let cell = cells[caseIndex, step]
           where cell.Frames > 0
           select (cell.Sum / cell.Frames, cell.Frames, cell.Failed),
    ];
}

namespace Vbn.StarId.Index;

/// <summary>Finds a range in sorted values without a search (Mortari and Neta 2000).</summary>
internal sealed class KVector
{
    private readonly float[] values;
    private readonly double origin, stepsPerUnit;

    /// <summary>For each step along the line from the least value to the greatest, how many values lie below it.</summary>
    private readonly int[] countBelow;

    public KVector(float[] sortedValues)
    {
        values = sortedValues;
        countBelow = new int[values.Length + 2];
        if (values.Length > 0 && values[^1] > values[0])
        {
            (origin, stepsPerUnit) = (values[0], values.Length / ((double)values[^1] - values[0]));
        }

        foreach (float value in values)
        {
            countBelow[Step(value) + 1]++;
        }

        for (int step = 1; step < countBelow.Length; step++)
        {
            countBelow[step] += countBelow[step - 1];
        }
    }

    /// <summary>The indexes of exactly the values from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    public Range Find(double low, double high)
    {
        int start = countBelow[Step(low)], end = Math.Max(start, countBelow[Step(high) + 1]);
        while (start < end && values[start] < low)
        {
            start++;
        }

        while (end > start && values[end - 1] > high)
        {
            end--;
        }

        return start..end;
    }

    private int Step(double value) => (int)Math.Clamp((value - origin) * stepsPerUnit, 0, values.Length);
}

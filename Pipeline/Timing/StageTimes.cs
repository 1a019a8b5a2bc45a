using System.Diagnostics;

namespace Vbn.Pipeline.Timing;

internal enum Stage
{
    Truth,
    Render,
    ReadImage,
    Detection,
    StarId,
    Refinement,
    Navigation,
    Report,
}

/// <summary>The time spent in each stage, summed over threads, and the frames that it was spent on.</summary>
internal sealed class StageTimes
{
    private readonly long[] ticks = new long[Enum.GetValues<Stage>().Length];
    private long frames;

    public long Frames => Interlocked.Read(ref frames);

    public TimeSpan this[Stage stage] => TimeSpan.FromTicks(Interlocked.Read(ref ticks[(int)stage]));

    public void CountFrame() => Interlocked.Increment(ref frames);

    public void Add(Stage stage, TimeSpan time) => Interlocked.Add(ref ticks[(int)stage], time.Ticks);

    public T Measure<T>(Stage stage, Func<T> work)
    {
        long started = Stopwatch.GetTimestamp();
        T result = work();
        Add(stage, Stopwatch.GetElapsedTime(started));
        return result;
    }
}

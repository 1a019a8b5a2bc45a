using System.Collections.Concurrent;

namespace Vbn.Formats;

/// <summary>
/// Writes many <see cref="AtomicFile"/>s without waiting for the disk after each. A file still gets its name only once it is on the
/// disk. Several threads may write at once.
/// </summary>
internal sealed class BackgroundCommits : IDisposable
{
    /// <summary>Enough to keep a disk busy, and to let a file system put several files in one commit of its own journal.</summary>
    private const int MostWaiting = 8;

    private readonly ConcurrentQueue<Task> waiting = [];

    /// <summary>It may throw the error of an earlier file.</summary>
    public void Write(string path, Action<Stream> write)
    {
        var file = new AtomicFile(path);
        try
        {
            write(file.Stream);
        }
        catch
        {
            file.Dispose();
            throw;
        }

        // Each has a thread of its own, as it only waits, and would hold up the work in the thread pool.
        waiting.Enqueue(
            Task.Factory.StartNew(() => Commit(file), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        WaitUntilAtMost(MostWaiting);
    }

    /// <summary>The same items, whose making writes the files. They end only once every file is on the disk under its name.</summary>
    public IEnumerable<T> FinishingAfter<T>(IEnumerable<T> items)
    {
        foreach (T item in items)
        {
            yield return item;
        }

        WaitUntilAtMost(0);
    }

    /// <summary>After a failure, nothing may still be writing when the caller goes on.</summary>
    public void Dispose() => Task.WhenAll(waiting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();

    private static void Commit(AtomicFile file)
    {
        using (file)
        {
            file.Commit();
        }
    }

    private void WaitUntilAtMost(int files)
    {
        while (waiting.Count > files && waiting.TryDequeue(out Task? oldest))
        {
            oldest.GetAwaiter().GetResult();
        }
    }
}

namespace Vbn.Core;

internal static class OrderedParallel
{
    /// <summary>A second item for each thread keeps it busy while a slow one holds up the order.</summary>
    private const int PendingPerThread = 2;

    /// <summary>Maps on several threads, and yields in the items' order. It runs only a little ahead, so memory stays flat.</summary>
    public static IEnumerable<TResult> Map<TItem, TResult>(IEnumerable<TItem> items, int threads, Func<TItem, TResult> work) =>
        threads == 1 ? items.Select(work) : MapAhead(items, threads, work);

    private static IEnumerable<TResult> MapAhead<TItem, TResult>(IEnumerable<TItem> items, int threads, Func<TItem, TResult> work)
    {
        using var abandoned = new CancellationTokenSource();
        TaskScheduler scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
        Queue<Task<TResult>> pending = [];
        try
        {
            foreach (TItem item in items)
            {
                pending.Enqueue(Task.Factory.StartNew(() => work(item), abandoned.Token, TaskCreationOptions.None, scheduler));
                while (pending.Count > PendingPerThread * threads || (pending.Count > 0 && pending.Peek().IsCompleted))
                {
                    yield return pending.Dequeue().GetAwaiter().GetResult();
                }
            }

            while (pending.Count > 0)
            {
                yield return pending.Dequeue().GetAwaiter().GetResult();
            }
        }
        finally
        {
            // After a failure, nothing may still be writing when the caller goes on.
            abandoned.Cancel();
            Task.WhenAll(pending.Cast<Task>()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }
}

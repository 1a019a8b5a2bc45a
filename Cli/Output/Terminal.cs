using System.Runtime.CompilerServices;
using Spectre.Console;
using Vbn.Reports;
using Vbn.Reports.Html;

namespace Vbn.Cli.Output;

/// <summary>Where a command talks to its user. Output is plain text unless a person is watching.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive)
{
    /// <summary>Ends a command that serves until it is told to stop.</summary>
    public CancellationToken Stop { get; init; }

    public TextReader In { get; init; } = TextReader.Null;

    /// <summary>Long work says that it goes on, at least this often. Null for a terminal that no person reads.</summary>
    public TimeSpan? Heartbeat { get; init; }

    public void Say(string line = "") => Out.WriteLine(Printable(line));

    public void Warn(string message) => Error.WriteLine($"vbn: {Printable(message)}");

    public void SayInterrupted()
    {
        const string ShowCursor = "\e[?25h\n";
        Error.WriteLine($"{(IsInteractive ? ShowCursor : "")}vbn: stopped. Repeat the command to carry on.");
    }

    /// <summary>Never wrapped or cut, so that a line can be searched and copied.</summary>
    public void Show(TextTable table)
    {
        string[][] rows = [.. table.Rows.Prepend(table.Header).Select(row => Array.ConvertAll(row, Printable))];
        int[] widths = [.. table.Header.Select((_, column) => rows.Max(row => row[column].Length))];
        Say(table.Caption);
        foreach (string[] row in rows)
        {
            Say("  " + string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }

        Say();
    }

    public void Show(IEnumerable<Card> cards)
    {
        foreach (Card card in cards)
        {
            Say($"{card.Label}: {card.Value}{(card.Detail == "" ? "" : $" ({card.Detail})")}");
        }
    }

    public void WithProgress(long frames, Func<long> progress, Action work) => WithProgress(frames, progress, work, "frame");

    /// <summary>Does the work while showing how far it is and how long is left.</summary>
    /// <param name="progress">Called from another thread.</param>
    public void WithProgress(long total, Func<long> progress, Action work, string noun)
    {
        if (IsInteractive)
        {
            AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Error) }).Progress().AutoClear(true)
                .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
                .Start(context =>
                {
                    ProgressTask bar = context.AddTask(Words.Count(total, noun), maxValue: Math.Max(1, total));
                    Every(TimeSpan.FromSeconds(0.2), () => bar.Value = progress(), work);
                });
            return;
        }

        // A log gets a line for each tenth, and none for short work.
        var clock = System.Diagnostics.Stopwatch.StartNew();
        long tenthsShown = 0;
        TimeSpan lastShown = default;
        Every(TimeSpan.FromSeconds(5), Log, work);

        void Log()
        {
            long done = progress();
            long tenths = 10 * done / Math.Max(1, total);
            if (tenths > tenthsShown || clock.Elapsed - lastShown >= Heartbeat)
            {
                (tenthsShown, lastShown) = (tenths, clock.Elapsed);
                double elapsedS = clock.Elapsed.TotalSeconds;
                string time = done == 0 ? $"{elapsedS:F0} s so far" : $"{elapsedS * (total - done) / done:F0} s left";
                Error.WriteLine($"{Words.Count(done)} of {Words.Count(total, noun)}, {time}");
            }
        }
    }

    /// <summary>Does work whose length is not known, and says what it is doing if that takes long.</summary>
    /// <param name="doing">Such as "Drawing the report".</param>
    public T While<T>(string doing, Func<T> work)
    {
        var clock = System.Diagnostics.Stopwatch.StartNew();
        var result = new StrongBox<T>();
        void Log() => Error.WriteLine($"{doing}, {clock.Elapsed.TotalSeconds:F0} s so far");
        Every(Heartbeat ?? Timeout.InfiniteTimeSpan, Log, () => result.Value = work());
        return result.Value!;
    }

    /// <summary>On a thread of its own, as the work may fill the pool.</summary>
    private static void Every(TimeSpan period, Action tick, Action work)
    {
        using var finished = new ManualResetEventSlim();
        var ticker = new Thread(() =>
        {
            while (!finished.Wait(period))
            {
                tick();
            }
        });
        ticker.Start();
        try
        {
            work();
        }
        finally
        {
            finished.Set();
            ticker.Join();
        }
    }

    /// <summary>A name from a file must not move the cursor or start a line.</summary>
    private static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}

using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Vbn.Api.Detectors;

/// <summary>One running copy of a user's detector. It serves one frame at a time.</summary>
internal sealed class DetectorProcess : IDisposable
{
    /// <summary>An answer is cut off here, so that a program that only prints cannot fill the memory.</summary>
    private const int MaxLineBytes = 1 << 26;

    /// <summary>A program has this long to end by itself, and its last words to arrive.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly Process process;
    private readonly BufferedStream answers;
    private readonly Task listening;
    private Task sending = Task.CompletedTask;
    private volatile string lastErrorLine = "";

    /// <param name="command">For the system's shell.</param>
    public DetectorProcess(string command)
    {
        ProcessStartInfo start = OperatingSystem.IsWindows() ? new("cmd.exe", $"/c {command}") : new("/bin/sh", ["-c", command]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = Process.Start(start) ?? throw new IOException("the detector's shell did not start");
        answers = new(process.StandardOutput.BaseStream);
        listening = OnOwnThread(ListenToErrors);
    }

    /// <summary>The last line that it wrote to its standard error, or empty.</summary>
    public string LastErrorLine => lastErrorLine;

    /// <summary>Sends a request, and reads a line.</summary>
    /// <returns>Null if the program closed its output first.</returns>
    /// <exception cref="TimeoutException">It did neither in time.</exception>
    public string? Ask(byte[] request, TimeSpan timeout)
    {
        // Either pipe may fill, so neither waits for the other.
        sending = OnOwnThread(() => Send(request));
        string? line = null;
        Task answered = OnOwnThread(() => line = ReadLine(answers, MaxLineBytes));
        return answered.Wait(timeout) ? line : throw new TimeoutException();
    }

    /// <summary>Whether it has taken all of the last request. One that answered without doing so cannot be asked again.</summary>
    public bool HasReadAll() => sending.Wait(Grace);

    /// <summary>Null if it is still running a moment from now.</summary>
    public int? ExitCode()
    {
        if (!process.WaitForExit(Grace))
        {
            return null;
        }

        listening.Wait(Grace);
        return process.ExitCode;
    }

    /// <summary>Closes its input, which is its sign to end, and waits a moment.</summary>
    public void Finish()
    {
        Quietly(process.StandardInput.BaseStream.Close);
        process.WaitForExit(Grace);
    }

    /// <summary>Ends it, with whatever it has started.</summary>
    public void Dispose()
    {
        Quietly(() => process.Kill(entireProcessTree: true));
        Quietly(process.Dispose);
    }

    /// <summary>The work may fill the pool, and a pipe may block for ever.</summary>
    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(() => Quietly(work), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>A pipe to a program that has gone is no error here. The missing answer tells of that.</summary>
    private static void Quietly(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or Win32Exception or AggregateException)
        {
        }
    }

    private void Send(byte[] request)
    {
        process.StandardInput.BaseStream.Write(request);
        process.StandardInput.BaseStream.Flush();
    }

    private static string? ReadLine(Stream stream, int maxBytes)
    {
        using var line = new MemoryStream();
        int next;
        while ((next = stream.ReadByte()) is not (-1 or '\n') && line.Length < maxBytes)
        {
            line.WriteByte((byte)next);
        }

        return next == -1 && line.Length == 0 ? null : Encoding.UTF8.GetString(line.GetBuffer(), 0, (int)line.Length);
    }

    private void ListenToErrors()
    {
        const int MaxBytes = 4096;
        using var errors = new BufferedStream(process.StandardError.BaseStream);
        while (ReadLine(errors, MaxBytes) is { } line)
        {
            lastErrorLine = string.IsNullOrWhiteSpace(line) ? lastErrorLine : line;
        }
    }
}

using System.Collections.Concurrent;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.ImageProcessing;
using Vbn.Pipeline.Stars;

namespace Vbn.Api.Detectors;

/// <summary>
/// A user's detector in any language. Each thread that needs one gets a copy of the program, which then serves frame after frame. A copy
/// that goes wrong is ended, and the next frame gets a new one.
/// </summary>
/// <param name="command">From the command line. Nothing that a file says is ever run.</param>
/// <param name="timeout">For one frame, with the program's start if that is its first.</param>
internal sealed class ProgramDetector(string command, TimeSpan timeout) : OutsideDetector, IDisposable
{
    public const double UsualTimeoutS = 30;

    /// <summary>A program that has never answered, and has hung this often, is not waited for again.</summary>
    private const int MaxSilences = 3;

    /// <summary>A larger file among the command's words is data, and no part of what the detector is.</summary>
    private const long MaxScriptBytes = 50_000_000;

    private readonly ConcurrentStack<DetectorProcess> idle = [];
    private long requests;
    private int silences;
    private volatile bool hasAnswered;

    public string Command => command;

    public TimeSpan Timeout => timeout;

    /// <summary>Named by the command and the files in it, so that an edited script is not answered from an earlier run.</summary>
    public OwnStages AsStages()
    {
        string[] checksums =
        [
            .. from word in command.Split([' ', '"', '\''], StringSplitOptions.RemoveEmptyEntries)
               where File.Exists(word) && new FileInfo(word).Length is > 0 and < MaxScriptBytes
               select Checksum.OfFileIfReadable(word),
        ];
        string files = checksums.Length > 0 ? $", sha256 {Checksum.OfText(string.Concat(checksums))[..16]}" : "";
        return new(this) { Name = $"the detector \"{command}\"{files}" };
    }

    public void Dispose()
    {
        while (idle.TryPop(out DetectorProcess? process))
        {
            process.Finish();
            process.Dispose();
        }
    }

    protected override Detection Find(Frame frame, FrameInfo info)
    {
        if (!hasAnswered && Volatile.Read(ref silences) >= MaxSilences)
        {
            return OwnCentroids.Failed($"the detector was not asked, as it had timed out {MaxSilences} times and never answered");
        }

        DetectorProcess process = idle.TryPop(out DetectorProcess? used) ? used : new(command);
        (Detection detection, bool isSound) = Ask(process, frame, info);
        if (isSound)
        {
            hasAnswered = true;
            idle.Push(process);
        }
        else
        {
            process.Dispose();
        }

        return detection;
    }

    private static (Detection, bool) Broken(DetectorProcess process, string reason)
    {
        string lastWords = process.LastErrorLine == "" ? "" : $"; it last said: {DetectorProtocol.Excerpt(process.LastErrorLine)}";
        return (OwnCentroids.Failed(reason + lastWords), false);
    }

    /// <returns>The detection, and whether that copy of the program can be asked again.</returns>
    private (Detection Detection, bool IsSound) Ask(DetectorProcess process, Frame frame, FrameInfo info)
    {
        long id = Interlocked.Increment(ref requests);
        string? line;
        try
        {
            line = process.Ask(DetectorProtocol.Request(id, frame, info), timeout);
        }
        catch (TimeoutException)
        {
            Interlocked.Increment(ref silences);
            const string Cure = "it must flush each line, or needs a longer --detector-timeout";
            return Broken(process, $"the detector gave no answer in {timeout.TotalSeconds:G4} s; {Cure}");
        }

        if (line is null)
        {
            return Broken(
                process, process.ExitCode() is { } code ? $"the detector ended with code {code}" : "the detector closed its output");
        }

        if (DetectorProtocol.Answer(line, id, frame) is not { } detection)
        {
            string form = """{"id": the request's, "centroids": [[x, y, flux], …]}""";
            return Broken(process, $"the detector answered '{DetectorProtocol.Excerpt(line)}', and not {form}");
        }

        return process.HasReadAll() ? (detection, true) : Broken(process, "the detector answered without reading the frame's pixels");
    }
}

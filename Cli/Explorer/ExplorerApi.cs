using Vbn.Api;
using Vbn.Api.Runs.Replaying;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Reports;
using Vbn.Reports.Failures;

namespace Vbn.Cli.Explorer;

/// <summary>Answers the page's questions about one run. Safe to share between threads.</summary>
internal sealed class ExplorerApi
{
    /// <summary>A view asks for a frame's marks and then its pixels, and may show two frames.</summary>
    private const int KeptFrames = 4;

    private readonly RunFolder run;
    private readonly IFrameSource source;
    private readonly FrameTable table;
    private readonly FrameLists list;
    private readonly List<(string Key, InspectedFrame Frame)> kept = [];
    private readonly Lock gate = new();

    public ExplorerApi(RunFolder run, IFrameSource source)
    {
        this.run = run;
        this.source = source;
        table = new(source.Rows);
        list = new(table);
        WarmUp();
    }

    /// <returns>Null for a question that it does not know.</returns>
    /// <exception cref="InputException">The request is wrong, or its frame cannot be shown.</exception>
    public Answer? Get(string question, Query query) => question switch
    {
        "run" => Answer.Json(Overview()),
        "frames" => Answer.Json(list.Page(query)),
        "plot" => Answer.Json(list.Plot(query)),
        "place" => Answer.Json(list.Place(query, AddressIn(query))),
        "settings" => Answer.Json(InTurn(() => source.SettingsOf(AddressIn(query)).Keys())),
        "frame" => Answer.Json(FramePicture.Of(FrameOf(AddressIn(query), query.All("set")))),
        "pixels" when FrameOf(AddressIn(query), query.All("set")).Pixels is { } pixels =>
            new(FramePicture.Bytes(pixels), "application/octet-stream"),
        _ => null,
    };

    /// <summary>The first frame also builds the stars' index, which may take seconds. That is done before the user asks for one.</summary>
    private void WarmUp()
    {
        try
        {
            if (table.Rows > 0)
            {
                FrameOf(table.AddressOf(0), []);
            }
        }
        catch (InputException)
        {
            // The page gives the reason when that frame is opened.
        }
    }

    private FrameAddress AddressIn(Query query) =>
        new(query.OneOf("of", table.Analysis.Run.Cases) ?? 0, query.Count("sample") ?? 0, query.Count("frame") ?? 0);

    private T InTurn<T>(Func<T> work)
    {
        lock (gate)
        {
            return work();
        }
    }

    /// <param name="changes">Of its settings. With none, it is the frame as the run scored it.</param>
    private InspectedFrame FrameOf(FrameAddress address, string[] changes) => InTurn(() =>
    {
        string key = $"{address} {string.Join('\n', changes)}";
        if (kept.Find(one => one.Key == key).Frame is not { } frame)
        {
            frame = changes.Length == 0 ? source.Open(address) : source.Retry(address, source.SettingsOf(address).Changed(changes));
            kept.Add((key, frame));
            kept.RemoveRange(0, Math.Max(0, kept.Count - KeptFrames));
        }

        return frame;
    });

    private object Overview()
    {
        FailureAnalysis analysis = table.Analysis;
        FrameMeasure[] listed = FrameMeasure.ListedFor(analysis.Run);
        object Describe(FailureGroup group) => new
        {
            group.Number,
            group.Example.Case,
            group.Count,
            Cause = StoredJson.Name(group.Cause),
            Title = Words.Title(group.Cause),
            analysis.WordsOf(group).Description,
            analysis.WordsOf(group).Cure,
        };
        return new
        {
            Name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(run.Path))),
            IsCampaign = run.Kind == RunKind.Run,
            Frames = table.Rows,
            analysis.Run.Cases,
            Bodies = table.BodyNames.Skip(1).Order(StringComparer.Ordinal),
            run.Warnings,
            Measures = table.Measures.Select(measure => new
            {
                measure.Name,
                measure.Label,
                measure.LinearBelow,
                IsListed = listed.Any(one => one.Name == measure.Name),
            }),
            Groups = analysis.Groups.Select(Describe),
        };
    }
}

using System.Text.Json.Nodes;
using Vbn.Cli;

namespace Vbn.Tests;

/// <summary><c>vbn view</c>, running in this process on a port of its own.</summary>
internal sealed class ServedRun : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly FirstFlush output = new();
    private readonly StringWriter error = new();
    private readonly Task<int> serving;

    private ServedRun(string folder) => serving = Task.Factory.StartNew(
        () => VbnApp.Run(["view", folder], new(output, error, IsInteractive: false) { Stop = stop.Token }),
        CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public HttpClient Client { get; } = new(new HttpClientHandler { UseProxy = false });

    public string Address => Client.BaseAddress!.AbsoluteUri;

    public static async Task<ServedRun> Of(string folder)
    {
        var served = new ServedRun(folder);
        Assert.True(await Task.WhenAny(served.output.Text.Task, served.serving) != served.serving, served.error.ToString());
        served.Client.BaseAddress = new((await served.output.Text.Task).Split()[1]);
        return served;
    }

    public async Task<JsonNode> Ask(string question)
    {
        using HttpResponseMessage response = await Client.GetAsync($"api/{question}");
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return JsonNode.Parse(text)!;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        int code = await serving;
        Array.ForEach<IDisposable>([Client, stop, output, error], one => one.Dispose());
        Assert.Equal(0, code);
    }

    private sealed class FirstFlush : StringWriter
    {
        public TaskCompletionSource<string> Text { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override void Flush() => Text.TrySetResult(ToString());
    }
}

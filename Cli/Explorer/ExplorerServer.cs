using System.Net;
using System.Net.Sockets;
using Vbn.Core;

namespace Vbn.Cli.Explorer;

/// <summary>
/// Serves the explorer on loopback. It answers only its own page, and serves no file from the disk: the page is built into the tool.
/// </summary>
internal sealed class ExplorerServer : IDisposable
{
    private const string Loopback = "127.0.0.1", ApiPrefix = "/api/";

    /// <summary>Another program may take a free port before it is listened on.</summary>
    private const int PortAttempts = 5;

    private static readonly (string Name, string Value)[] Headers =
    [
        ("Content-Security-Policy", "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; "
            + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"),
        ("Cross-Origin-Resource-Policy", "same-origin"), ("X-Content-Type-Options", "nosniff"), ("Referrer-Policy", "no-referrer"),
        ("Cache-Control", "no-store"),
    ];

    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
    };

    private readonly HttpListener listener = new();

    private ExplorerServer(int port)
    {
        Address = $"http://{Loopback}:{port}/";
        listener.Prefixes.Add(Address);

        // Users type this name too. It is taken only where it stands for the same address.
        if (Dns.GetHostAddresses("localhost") is [var first, ..] && first.Equals(IPAddress.Loopback))
        {
            listener.Prefixes.Add($"http://localhost:{port}/");
        }
    }

    public string Address { get; }

    /// <param name="port">0 for a free one.</param>
    /// <exception cref="InputException">It is in use, or is not allowed.</exception>
    public static ExplorerServer Listen(int port)
    {
        for (int attempt = 1; ; attempt++)
        {
            var server = new ExplorerServer(port == 0 ? FreePort() : port);
            try
            {
                server.listener.Start();
                return server;
            }
            catch (HttpListenerException error)
            {
                if (port != 0 || attempt == PortAttempts)
                {
                    throw new InputException(
                        $"--port: cannot listen on {server.Address} ({error.Message.TrimEnd('.')}). Give another port, or none.", error);
                }
            }
        }
    }

    /// <summary>Until it is told to stop. Requests are answered side by side, so that the list does not wait for a frame.</summary>
    public void Serve(ExplorerApi api, CancellationToken stop)
    {
        List<Task> answering = [];
        try
        {
            while (true)
            {
                HttpListenerContext context = listener.GetContextAsync().WaitAsync(stop).GetAwaiter().GetResult();
                answering.RemoveAll(task => task.IsCompleted);
                answering.Add(Task.Run(() => Send(context.Response, AnswerTo(context.Request, api)), CancellationToken.None));
            }
        }
        catch (OperationCanceledException)
        {
            // The caller is about to close the run that these are reading.
            Task.WaitAll([.. answering], TimeSpan.FromSeconds(2));
        }
    }

    public void Dispose() => listener.Close();

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>
    /// A page of another site can make a browser ask this machine. The browser then names that site, or its name for this machine.
    /// </summary>
    private static bool IsFromOwnPage(HttpListenerRequest request)
    {
        string host = request.Headers["Host"] ?? "";
        return host.Split(':')[0] is Loopback or "localhost"
            && request.Headers["Origin"] is var origin && (origin is null || origin == $"http://{host}")
            && request.Headers["Sec-Fetch-Site"] is null or "none" or "same-origin";
    }

    private static Answer AnswerTo(HttpListenerRequest request, ExplorerApi api)
    {
        if (!IsFromOwnPage(request))
        {
            return Answer.Error(HttpStatusCode.Forbidden, "The explorer answers only its own page. Paste its address into the browser.");
        }

        if (request.HttpMethod != "GET")
        {
            return Answer.Error(HttpStatusCode.MethodNotAllowed, "The explorer changes nothing, so it takes only GET.");
        }

        string path = request.Url?.AbsolutePath ?? "";
        try
        {
            Answer? answer = path.StartsWith(ApiPrefix, StringComparison.Ordinal)
                ? api.Get(path[ApiPrefix.Length..], new(System.Web.HttpUtility.ParseQueryString(request.Url?.Query ?? "")))
                : PartOfPage(path == "/" ? "explorer.html" : path.TrimStart('/'));
            return answer ?? Answer.Error(HttpStatusCode.NotFound, "The explorer has no such address.");
        }
        catch (InputException error)
        {
            return Answer.Error(HttpStatusCode.BadRequest, error.Message);
        }
        catch (Exception error)
        {
            // One frame that cannot be shown must not end the explorer.
            return Answer.Error(HttpStatusCode.InternalServerError, $"Internal error ({error.GetType().Name}: {error.Message}).");
        }
    }

    private static Answer? PartOfPage(string name)
    {
        using Stream? part = typeof(ExplorerServer).Assembly.GetManifestResourceStream(name == "" ? "/" : name);
        if (part is null || !ContentTypes.TryGetValue(Path.GetExtension(name), out string? type))
        {
            return null;
        }

        byte[] bytes = new byte[part.Length];
        part.ReadExactly(bytes);
        return new(bytes, type);
    }

    private static void Send(HttpListenerResponse response, Answer answer)
    {
        try
        {
            response.StatusCode = (int)answer.Status;
            response.ContentType = answer.ContentType;
            Array.ForEach(Headers, header => response.Headers[header.Name] = header.Value);
            response.ContentLength64 = answer.Body.Length;
            response.OutputStream.Write(answer.Body);
            response.Close();
        }
        catch (Exception error) when (error is HttpListenerException or IOException or ObjectDisposedException)
        {
            // The browser has gone on to another view.
            response.Abort();
        }
    }
}

using System.Net;
using System.Text.Json;

namespace Vbn.Cli.Explorer;

/// <summary>What the explorer's server sends back.</summary>
internal sealed record Answer(byte[] Body, string ContentType, HttpStatusCode Status = HttpStatusCode.OK)
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static Answer Json(object value, HttpStatusCode status = HttpStatusCode.OK) =>
        new(JsonSerializer.SerializeToUtf8Bytes(value, Options), "application/json", status);

    public static Answer Error(HttpStatusCode status, string message) => Json(new { Error = message }, status);
}

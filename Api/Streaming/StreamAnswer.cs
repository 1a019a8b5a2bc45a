using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Formats.Csv;

namespace Vbn.Api.Streaming;

/// <summary>The lines that <c>stream</c> writes.</summary>
internal static class StreamAnswer
{
    /// <summary>The lines are read by programs and people, and are never part of a page.</summary>
    public static JsonSerializerOptions Options { get; } = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static JsonObject Of(Epoch time, string status, string reason, OrbitEstimate estimate)
    {
        StateVector sigma = estimate.Sigma;
        return new()
        {
            ["time"] = IsoTime.Format(time),
            ["status"] = status,
            ["reason"] = reason,
            ["position_km"] = List(estimate.State.PositionKm),
            ["velocity_km_s"] = List(estimate.State.VelocityKmS),
            ["sigma_position_km"] = List(sigma.PositionKm),
            ["sigma_velocity_km_s"] = List(sigma.VelocityKmS),
        };
    }

    /// <param name="failure">Null if the frame has an attitude.</param>
    public static JsonObject OfFrame(ListedFrame frame, string? failure, FilterStep step)
    {
        JsonObject answer = Of(frame.Epoch, failure is null ? "ok" : "failed", failure ?? "", step.Estimate);
        answer["file"] = frame.File;
        answer["quaternion"] = step.Attitude?.ToQuaternion() is (double scalar, Vec3(var x, var y, var z))
            ? new JsonArray(scalar, x, y, z)
            : null;
        answer["beacons"] = new JsonArray([.. step.Sightings.Select(Beacon)]);
        return answer;
    }

    private static JsonArray List(Vec3 vector) => new(vector.X, vector.Y, vector.Z);

    private static JsonNode Beacon(BeaconSighting sighting) => new JsonObject
    {
        ["body"] = sighting.Body.Name,
        ["status"] = sighting.IsUsed ? "ok" : sighting.Position is null ? "missed" : "rejected",
        ["x_px"] = sighting.Position?.X,
        ["y_px"] = sighting.Position?.Y,
        ["reason"] = sighting.Failure,
    };
}

using System.Text.Json.Nodes;
using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Formats.Files;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Diagnosis;

namespace Vbn.Reports.Orbits;

/// <summary>The <c>summary.json</c> of <c>navigate</c>. It holds no timing and no paths.</summary>
internal static class OrbitSummaryJson
{
    public static string Text(OrbitView view)
    {
        (OrbitSolution solution, Health health, Assessment assessment, _) = view.Determination;
        var summary = new JsonObject
        {
            ["format"] = 1,
            ["verdict"] = StoredJson.Name(assessment.Verdict),
            ["findings"] = new JsonArray([.. assessment.Findings.Select(Finding)]),
            ["parameters"] = new JsonObject(
                view.Determination.Parameters.Select(one => KeyValuePair.Create(one.Name, (JsonNode?)Parameter(one)))),
            ["solution"] = StoredJson.Name(solution.IsWholeArc ? Solution.WholeArc : Solution.OnBoard),
            ["sightings"] = new JsonObject
            {
                ["used"] = health.Statistics.Used,
                ["rejected"] = health.Statistics.Rejected,
                ["chances"] = health.Readings.Chances,
                ["lost"] = health.Readings.Lost,
                ["reduced_chi_square"] = health.Statistics.Ratio,
                ["recoveries"] = health.Recoveries,
            },
            ["final"] = Final(view),
            ["integrity"] = view.ProtectionAtEnd().Json(),
        };
        if (view.Determination.Relative.Count > 0)
        {
            summary["relative"] = new JsonObject(view.Determination.Relative.Select(one => new RelativeResults(one).Json()));
        }

        if (view.Last.Error is { } error && view.ErrorOf(view.Last.Estimate) is { } onIcrf)
        {
            summary["truth"] = new JsonObject
            {
                ["position_error_km"] = List(onIcrf.PositionKm),
                ["velocity_error_km_s"] = List(onIcrf.VelocityKmS),
                ["rtn_position_error_km"] = List(error.PositionKm),
                ["rtn_velocity_error_km_s"] = List(error.VelocityKmS),
            };
        }

        return StoredJson.Text(summary);
    }

    private static JsonObject Final(OrbitView view)
    {
        OrbitPoint last = view.Last;
        StateVector state = view.FromCentre(last.Estimate), sigma = last.Estimate.SigmaIn(Rotation.Identity);
        return new()
        {
            ["time"] = IsoTime.Format(last.Estimate.Epoch),
            ["centre"] = Words.Name(view.Centre),
            ["position_km"] = List(state.PositionKm),
            ["velocity_km_s"] = List(state.VelocityKmS),
            ["position_sigma_km"] = List(sigma.PositionKm),
            ["velocity_sigma_km_s"] = List(sigma.VelocityKmS),
            ["rtn_about"] = view.Primary.Name,
            ["rtn_position_sigma_km"] = List(last.Sigma.PositionKm),
            ["rtn_velocity_sigma_km_s"] = List(last.Sigma.VelocityKmS),
        };
    }

    private static JsonNode Finding(Finding finding) =>
        new JsonObject { ["cause"] = StoredJson.Name(finding.Cause), ["message"] = finding.Message };

    private static JsonObject Parameter(ParameterEstimate parameter) => new()
    {
        ["value"] = parameter.Value,
        ["sigma"] = parameter.Sigma,
        ["unit"] = parameter.Unit,
        ["given"] = parameter.Given,
        ["role"] = StoredJson.Name(parameter.IsConsidered ? Role.Considered : Role.Estimated),
    };

    private static JsonArray List(Vec3 vector) => new(vector.X, vector.Y, vector.Z);
}

using System.Text.Json.Nodes;
using Vbn.Core;

namespace Vbn.Benchmarks;

/// <summary>What <c>navigate</c> said of one run, and how far off it really was.</summary>
/// <param name="ErrorSigmas">Of the last position, on its worst ICRF axis.</param>
/// <param name="ClaimKm">The length of the last position's 1σ.</param>
internal sealed record Outcome(
    Mistake Mistake, string Verdict, string[] Causes, string FirstMessage, double ErrorKm, double ErrorSigmas, double ClaimKm)
{
    public bool IsGood => Verdict == "good";

    public bool NamesTheCause => Causes.Contains(Mistake.Cause);

    public static Outcome Read(Mistake mistake, string summaryPath, Func<Epoch, StateVector> truthAt)
    {
        JsonNode summary = JsonNode.Parse(File.ReadAllText(summaryPath))!;
        JsonNode final = summary["final"]!;
        Vec3 Vector(string key) => Vec3.From([.. final[key]!.AsArray().Select(value => (double)value!)]);
        Vec3 errorKm = Vector("position_km") - truthAt(Epoch.Parse((string)final["time"]!)).PositionKm;
        Vec3 sigmaKm = Vector("position_sigma_km");
        JsonArray findings = summary["findings"]!.AsArray();
        return new(
            mistake, (string)summary["verdict"]!, [.. findings.Select(finding => (string)finding!["cause"]!)],
            (string?)findings.FirstOrDefault()?["message"] ?? "", errorKm.Length,
            Enumerable.Range(0, 3).Max(axis => Math.Abs(errorKm[axis]) / sigmaKm[axis]), sigmaKm.Length);
    }
}

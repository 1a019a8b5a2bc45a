using System.Text.Json.Nodes;
using Vbn.Navigation.Integrity;
using Vbn.Reports.Html;

namespace Vbn.Reports.Integrity;

/// <summary>How the protection level at the end is shown, with what the data could not check.</summary>
internal sealed class ProtectionResults(EndProtection protection)
{
    /// <summary>The terminal has room for so many. The report lists all.</summary>
    private const int MostLines = 3;

    /// <summary>For the comments of the OEM.</summary>
    public IEnumerable<string> Comments =>
        protection.Unchecked.Select(Line).Prepend($"Protection level at the end: {Position} and {Velocity}, if any one input is wrong.");

    public IEnumerable<string> Lines => protection.Unchecked.Take(MostLines).Select(Line);

    private string Position => $"{Words.Number(protection.Level.PositionKm)} km";

    private string Velocity => $"{Words.Number(1000 * protection.Level.VelocityKmS)} m/s";

    public Card Card() =>
        new("Protection level at the end", Position, $"and {Velocity}; 99% bounds on the error if any one input is wrong");

    public void AddTo(HtmlPage page, string heading)
    {
        if (protection.Unchecked.Count == 0)
        {
            return;
        }

        page.Heading(heading);
        page.Note("Once you have checked an input, add its name to integrity.checked. The protection level then leaves it out.");
        foreach (UncheckedInput input in protection.Unchecked)
        {
            page.Paragraph($"{input.Input}: {input.Message}");
        }
    }

    public JsonObject Json() => new()
    {
        ["protection_km"] = protection.Level.PositionKm,
        ["protection_m_s"] = 1000 * protection.Level.VelocityKmS,
        ["unchecked"] = new JsonArray([.. protection.Unchecked.Select(input => new JsonObject
        {
            ["cause"] = input.Cause,
            ["input"] = input.Input,
            ["shift_km"] = input.ShiftKm,
            ["message"] = input.Message,
        })]),
    };

    private static string Line(UncheckedInput input) => $"Unchecked ({input.Input}): {input.Message}";
}

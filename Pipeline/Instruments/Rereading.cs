using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Integrity;

namespace Vbn.Pipeline.Instruments;

/// <summary>Another convention that an instrument's readings may have been written in.</summary>
/// <param name="Message">What to tell the user if the readings fit so.</param>
/// <param name="Meant">A reading as it is in that convention.</param>
internal sealed record Rereading(Cause Cause, string Message, Func<Reading, Reading> Meant)
{
    /// <summary>For a convention that the flight's settings hold, and not the readings.</summary>
    public Func<FlightContext, FlightContext> Settings { get; init; } = given => given;

    /// <param name="what">That is given on axes, such as "directions".</param>
    /// <param name="onAxes">Takes a reading, and the turn from the axes that it was meant on to ICRF.</param>
    public static IEnumerable<Rereading> OnOtherAxes(string what, Func<Reading, Core.Rotation, Reading> onAxes)
    {
        Rereading Of(string message, Func<Epoch, Core.Rotation> toIcrf) =>
            new(Cause.Frame, message, reading => onAxes(reading, toIcrf(reading.Epoch)));

        IEnumerable<Rereading> stated = BearingFaults.OtherAxes.Select(other => Of(
            $"The {what} fit as given on {other.Name}. If they are, add a column frame that says {other.Word}.",
            epoch => other.Axes.ToIcrf(epoch)));
        string backwards = $"The {what} fit if the precession since J2000 was applied to them backwards. Give them on ICRF axes.";
        return stated.Append(Of(backwards, epoch => SkyAxes.MeanOfDate.ToIcrf(epoch).Inverse()));
    }
}

using Vbn.Core.Dynamics;
using Vbn.Pipeline.Instruments;

namespace Vbn.Pipeline.Flight;

/// <summary>
/// Hands each reading its instrument's last, so that a front end can compare the two and still hold no state. That needs a plain coast
/// between them.
/// </summary>
internal sealed class ReadingMemory(ThrustSettings? thrust)
{
    private Dictionary<string, Reading> last = [];

    public ReadingMemory Copy() => new(thrust) { last = new(last) };

    /// <summary>At an impulse.</summary>
    public void Forget() => last.Clear();

    /// <param name="reading">The next in time.</param>
    public Reading Linked(Reading reading)
    {
        Reading? earlier = last.GetValueOrDefault(reading.Instrument);
        if (reading.IsWorthRemembering)
        {
            last[reading.Instrument] = reading;
        }

        return earlier is null || thrust?.PropellantKg(earlier.Epoch, reading.Epoch) > 0 ? reading : reading.Following(earlier);
    }
}

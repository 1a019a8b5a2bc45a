using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Observations;

/// <summary>Something that was measured, as plain data. It can be kept, and linearised about any state, any number of times.</summary>
internal interface IObservation
{
    Epoch Epoch { get; }

    /// <summary>What it is of. Null for one that is of no body.</summary>
    Body? Body => null;

    /// <summary>
    /// It is gated and edited, and counts in how well an orbit fits. Only an instrument's calibration of itself is not: a gate would
    /// shut out the very values that show a wrong calibration.
    /// </summary>
    bool IsGated => true;

    Measurement Linearised(StateValues state, Ephemeris ephemeris);

    /// <summary>A residual as users see it, on the axes of its instrument.</summary>
    double[] Shown(Measurement measurement) => measurement.Innovation.ToArray();
}

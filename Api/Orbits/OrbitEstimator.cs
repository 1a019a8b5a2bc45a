using Vbn.Core;
using Vbn.Pipeline;

namespace Vbn.Api;

/// <summary>
/// The navigation filter: solved frames in, orbit out. It only moves forward in time, and one instance serves one thread.
/// </summary>
/// <param name="setup">Gives the first guess and the settings.</param>
public sealed class OrbitEstimator(FlightSetup setup)
{
    private readonly Navigator navigator = new(new(setup.Settings, setup.Initial, setup.Ephemeris));

    /// <summary>The estimate at the last time that the filter was given.</summary>
    public OrbitEstimate Estimate => new(navigator.Filter.Estimate);

    /// <summary>Coasts to a time, and returns the estimate there.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The filter is past that time.</exception>
    public OrbitEstimate PropagateTo(Epoch time) => new(navigator.EstimateAt(NotPast(time)));

    /// <summary>Coasts to a time, and returns the two visible beacons that fix the position best, or fewer if there are not two.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The filter is past that time.</exception>
    public IReadOnlyList<Body> ChooseBeacons(Epoch time) => navigator.BestPair(NotPast(time));

    /// <summary>Coasts to a time, and returns the unit ICRF vector along which to point the camera for a body.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The filter is past that time.</exception>
    public Vec3 DirectionTo(Body body, Epoch time) => navigator.DirectionTo(body, NotPast(time));

    /// <summary>
    /// Coasts to a frame's time, finds every planet in it, and corrects the orbit by each. A frame with no attitude only coasts.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The filter is past the frame's time.</exception>
    public FilterStep Step(SolvedFrame frame) => new(navigator.Process(NotPast(frame.Time), frame.Fix), Estimate);

    private Epoch NotPast(Epoch time) => time.SecondsSince(navigator.Filter.Epoch) > -Navigator.TimeRoundingS
        ? time
        : throw new ArgumentOutOfRangeException(nameof(time), time, $"The filter is at {navigator.Filter.Epoch}. Give times in order.");
}

using Vbn.Core;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;

namespace Vbn.Api;

/// <summary>
/// The navigation filter: solved frames in, orbit out. It only moves forward in time, and one instance serves one thread.
/// </summary>
/// <param name="setup">Gives the first guess and the settings.</param>
public sealed class OrbitEstimator(FlightSetup setup)
{
    private readonly Navigator navigator = new(setup.Model);

    /// <summary>Each camera's last frame, if that had no stars and the filter has not moved since.</summary>
    private readonly Dictionary<string, FrameReading> starless = [];

    /// <summary>The estimate at the last time that the filter was given.</summary>
    public OrbitEstimate Estimate => new(navigator.EstimateAt(navigator.Filter.Epoch));

    /// <summary>The same, from where the filter puts a body. Once that has been seen, the error of its ephemeris drops out.</summary>
    /// <exception cref="InputException">No kernel holds the body.</exception>
    public OrbitEstimate EstimateFrom(Body body) =>
        new(navigator.Model.OrbitFrom(navigator.SnapshotAt(navigator.Filter.Epoch), setup.Ephemeris.Listed(body)));

    /// <summary>Coasts to a time, and returns the estimate there.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The filter is past that time.</exception>
    public OrbitEstimate PropagateTo(Epoch time) => new(navigator.EstimateAt(NotPast(time)));

    /// <summary>Coasts to a time, and returns the two visible beacons that fix the position best, or fewer if there are not two.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The filter is past that time.</exception>
    public IReadOnlyList<Body> ChooseBeacons(Epoch time) => navigator.BestPair(NotPast(time));

    /// <summary>Coasts to a time, and returns the unit ICRF vector along which to point the camera for a body.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The filter is past that time.</exception>
    public Vec3 DirectionTo(Body body, Epoch time) => navigator.DirectionTo(setup.Ephemeris.Listed(body), NotPast(time));

    /// <summary>
    /// Coasts to a frame's time, finds every planet in it, and corrects the orbit by each. A frame with no attitude only coasts. If
    /// that was a short exposure of a bright body, the next frame, within 5 s, may lend it its stars. That step then measures the body.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The filter is past the frame's time.</exception>
    public FilterStep Step(SolvedFrame frame)
    {
        FrameReading reading = frame.Reading;
        if (starless.Remove(reading.Instrument, out FrameReading? earlier) && !IsPast(earlier.Epoch)
            && PairedExposures.Pair(earlier, reading) is { } pair)
        {
            return StepThrough(pair.First, pair.Second);
        }

        if (reading.Fix?.Field is null)
        {
            starless[reading.Instrument] = reading;
        }

        return StepThrough(reading);
    }

    /// <summary>
    /// Takes two successive frames together. If they are a short exposure of a bright body and a long one of the stars, in either order,
    /// the long one lends the short one its attitude.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The filter is past a frame's time.</exception>
    public FilterStep Step(SolvedFrame first, SolvedFrame second)
    {
        (FrameReading earlier, FrameReading later) = PairedExposures.Pair(first.Reading, second.Reading) ?? (first.Reading, second.Reading);
        return StepThrough(earlier, later);
    }

    private FilterStep StepThrough(params FrameReading[] frames)
    {
        List<FrameResult> results = [];
        foreach (FrameReading frame in frames)
        {
            results.Add((FrameResult)navigator.Process(frame with { Epoch = NotPast(frame.Epoch) }).Account);
        }

        return new(results[^1] with { Sightings = [.. results.SelectMany(result => result.Sightings)] }, Estimate);
    }

    private bool IsPast(Epoch time) => time.SecondsSince(navigator.Filter.Epoch) <= -Navigator.TimeRoundingS;

    private Epoch NotPast(Epoch time) => !IsPast(time)
        ? time
        : throw new ArgumentOutOfRangeException(nameof(time), time, $"The filter is at {navigator.Filter.Epoch}. Give times in order.");
}

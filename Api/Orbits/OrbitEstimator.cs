using Vbn.Api.Parts;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Directions;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;

namespace Vbn.Api;

/// <summary>
/// The navigation filter: solved frames in, orbit out. It only moves forward in time, and one instance serves one thread.
/// </summary>
/// <param name="setup">Gives the first guess and the settings.</param>
public sealed class OrbitEstimator(FlightSetup setup)
{
    /// <summary>Each camera's last frame, if that had no stars and the filter has not moved since.</summary>
    private readonly Dictionary<string, FrameReading> starless = [];

    private Navigator navigator = new(setup.Model);

    /// <summary>The last step, if its frame may turn out to be the long one of a pair, and the filter as it was before.</summary>
    private (FrameReading Frame, Navigator Before)? lastLong;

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
    /// If the long frame comes first, the short one's step takes the two together in its place.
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

        if (lastLong is ({ } first, { } before) && !IsPast(reading.Epoch) && PairedExposures.Pair(first, reading) is { } late)
        {
            navigator = before;
            return StepThrough(late.First, late.Second);
        }

        if (reading.Fix?.Field is null)
        {
            starless[reading.Instrument] = reading;
        }

        Navigator? copy = reading.Fix is { Field: not null, Discs: not null } ? navigator.Copy() : null;
        FilterStep step = StepThrough(reading);
        lastLong = copy is null ? null : (reading, copy);
        return step;
    }

    /// <summary>Coasts to a time, and corrects the orbit by a body's measured direction, as by a row of <c>directions.csv</c>.</summary>
    /// <param name="direction">ICRF, of any length.</param>
    /// <param name="sigma">Null for that of <c>[directions]</c>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The filter is past that time, or a value is impossible.</exception>
    public FilterStep StepDirection(Epoch time, Body body, Vec3 direction, Angle? sigma = null)
    {
        Angle deviation = sigma ?? Angle.FromArcseconds(setup.Settings.Directions.SigmaArcsec);
        if (direction.Length is not (> 0 and < double.PositiveInfinity) || deviation.Radians is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(direction), direction, "Give a finite direction, and a sigma above zero.");
        }

        var reading = new DirectionReading(time, setup.Ephemeris.Listed(body), direction.Normalized(), deviation);
        return Step(reading with { Instrument = DirectionInstrument.UsualName });
    }

    /// <summary>Coasts to a time, and corrects the orbit by a reading of an instrument from <see cref="FlightSetup.With"/>.</summary>
    /// <param name="values">One for each of its columns.</param>
    /// <exception cref="ArgumentException">The setup has no such instrument.</exception>
    /// <exception cref="InputException">The values do not fit its columns.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The filter is past that time.</exception>
    public FilterStep StepReading(Epoch time, string instrument, Body body, IReadOnlyList<double> values) =>
        setup.Settings.Instruments.Find(instrument) is OwnInstrumentSettings own
            ? Step(new OwnReading(time, body, own.Checked(values, instrument)) { Instrument = instrument })
            : throw new ArgumentException($"There is no instrument named {instrument}. Add it with FlightSetup.With.", nameof(instrument));

    /// <summary>Tells the filter of a commanded burn, as <c>[manoeuvres.NAME]</c> does. It takes it in when it reaches that time.</summary>
    /// <param name="deltaVKmS">On ICRF axes.</param>
    /// <param name="sigmaKmS">The error of its execution, on each axis. With 0 it is <c>parameters.manoeuvre_sigma</c> of its size.</param>
    /// <exception cref="ArgumentOutOfRangeException">The filter is past that time, or a value is impossible.</exception>
    public void Burn(Epoch time, Vec3 deltaVKmS, double sigmaKmS = 0)
    {
        var burn = new ManoeuvreSettings { Epoch = NotPast(time), DeltaVMS = 1000 * deltaVKmS, SigmaMS = 1000 * sigmaKmS };
        if (!double.IsFinite(deltaVKmS.Length + sigmaKmS) || sigmaKmS < 0 || burn.Problems().Any())
        {
            throw new ArgumentOutOfRangeException(nameof(deltaVKmS), deltaVKmS, "Give up to 20 km/s, and a sigma of zero or more.");
        }

        navigator.Schedule(navigator.Model.ImpulseOf("commanded", burn));
        lastLong?.Before.Schedule(navigator.Model.ImpulseOf("commanded", burn));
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

    internal FilterStep Step(TableReading reading)
    {
        ReadingStep step = navigator.Process(reading with { Epoch = NotPast(reading.Epoch) });
        lastLong = null;
        return new(step.Outcomes.Select(outcome => outcome.Check).FirstOrDefault(), Estimate);
    }

    internal bool IsPast(Epoch time) => time.SecondsSince(navigator.Filter.Epoch) <= -Navigator.TimeRoundingS;

    private FilterStep StepThrough(params FrameReading[] frames)
    {
        lastLong = null;
        List<FrameResult> results = [];
        foreach (FrameReading frame in frames)
        {
            results.Add((FrameResult)navigator.Process(frame with { Epoch = NotPast(frame.Epoch) }).Account);
        }

        return new(results[^1] with { Sightings = [.. results.SelectMany(result => result.Sightings)] }, Estimate);
    }

    private Epoch NotPast(Epoch time) => !IsPast(time)
        ? time
        : throw new ArgumentOutOfRangeException(nameof(time), time, $"The filter is at {navigator.Filter.Epoch}. Give times in order.");
}

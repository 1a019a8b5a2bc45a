using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Observations;

namespace Vbn.Navigation.Integrity;

/// <summary>The faults that one instrument's measurements of directions may have.</summary>
internal sealed class BearingFaults(string instrument, IntegritySettings settings)
{
    private const string AlignmentCure = "Check the sensor's alignment against stars.";

    /// <summary>Each with the word by which a table states it.</summary>
    public static IReadOnlyList<(SkyAxes Axes, string Name, string Word)> OtherAxes { get; } =
    [
        (SkyAxes.TrueOfDate, "the true equator of date", "TOD"), (SkyAxes.MeanOfDate, "the mean equator of date", "MOD"),
        (SkyAxes.B1950, "the axes of B1950", "B1950"), (SkyAxes.Ecliptic, "ecliptic axes", "ecliptic"),
    ];

    /// <summary>Of the sightings that rest on given axes, and not on the stars about them.</summary>
    public Func<Observation, bool> IsOnGivenAxes { get; init; } = _ => true;

    /// <summary>It is missing, or is there twice, or is there though the settings say not.</summary>
    /// <param name="isOfAll">Also of the sightings that rest on the stars about them.</param>
    public InputFault Aberration(string key, bool isOfAll = false) =>
        new(Input.Aberration, Cause.Aberration, "tell whether the directions hold aberration", $"Check {key}.")
        {
            HasAnySize = false,
            Cases = [-1, 1],
            OnSighting = (one, _) => IsOwn(one) && (isOfAll || IsOnGivenAxes(one.Observation))
                ? one.OfShiftAcross(one.SightKm.Length / Constants.LightSpeedKmS * one.Measurement.State.Orbit.VelocityKmS)
                : [],
        };

    public InputFault LightTime(bool isExpected, string key) =>
        new(Input.LightTime, Cause.LightTime, "tell whether the directions are delayed by light time", $"Check {key}.")
        {
            HasAnySize = false,
            Cases = [isExpected ? -1 : 1],
            OnSighting = (one, _) => IsOwn(one)
                ? one.OfShiftAcross(-one.SightKm.Length / Constants.LightSpeedKmS * BodyKmS(one.Measurement))
                : [],
        };

    /// <param name="what">That is given on axes, such as "directions".</param>
    public IEnumerable<InputFault> Axes(Epoch epoch, string what) =>
        from other in OtherAxes
        let misread = other.Axes.ToIcrf(epoch).Inverse()
        select new InputFault(Input.Axes, Cause.Frame, $"tell ICRF from {other.Name}", $"Check the axes of the {what}.")
        {
            HasAnySize = false,
            // A turn is easily made the wrong way.
            Cases = [-1, 1],
            OnSighting = (one, _) => IsOwnOnGivenAxes(one) ? one.OfShiftAcross(misread * one.SightKm - one.SightKm) : [],
        };

    /// <summary>On the instrument's two axes: of each beacon, and of all of them alike.</summary>
    public IEnumerable<InputFault> Biases(IReadOnlyList<Observation> sightings)
    {
        Body[] beacons = [.. sightings.Select(one => one.Body).Distinct()];
        InputFault Of(Input input, Cause cause, string name, string cure, Func<Body, bool> isBiased) =>
            new(input, cause, $"rule out a bias in the sightings of {name}", cure)
            {
                Components = 2,
                OnSighting = (one, axis) => IsOwn(one) && isBiased(one.Observation.Body) ? Biased(one.Measurement, axis) : [],
                Finding = size => $"The sightings fit if those of {name} are all off alike, by "
                    + $"{Phrases.Rough(settings.BiasSigmas * double.Hypot(size[0], size[1]))} times their noise. {cure}",
            };

        IEnumerable<InputFault> ofEach = beacons.Select(beacon =>
            Of(Input.Bias, Cause.Bias, beacon.Name, "Check how it is measured, or add another beacon.", body => body == beacon));
        InputFault ofAll = Of(Input.Tracker, Cause.Alignment, "every beacon", AlignmentCure, _ => true);
        return beacons.Length > 1 && sightings.Any(IsOnGivenAxes) ? ofEach.Append(ofAll) : ofEach;
    }

    /// <summary>Every direction is turned alike, as by a misaligned sensor whose attitude stays.</summary>
    public InputFault TurnedSky(Angle noise)
    {
        Angle largest = Angle.FromRadians(settings.BiasSigmas * noise.Radians);
        return new(Input.Tracker, Cause.Alignment, "rule out a small turn of all the directions", AlignmentCure)
        {
            Components = 3,
            OnSighting = (one, axis) => IsOwn(one) ? one.OfShift(largest.Radians * Axis.Of(axis).Cross(one.SightKm)) : [],
            Finding = size => "The directions fit if they are all turned by "
                + $"{Phrases.Rough(largest.Arcseconds * new Vec3(size[0], size[1], size[2]).Length)} arcsec. {AlignmentCure}",
        };
    }

    public InputFault Tracker() =>
        new(Input.Tracker, Cause.Alignment, "rule out a misaligned star tracker", "A few frames with stars would show it.")
        {
            Components = 3,
            OnSighting = (one, axis) => IsOwnOnGivenAxes(one) && one.Observation is ImageObservation inImage ? Turned(inImage, axis) : [],
        };

    private static Vec3 BodyKmS(Measurement measurement) => measurement.RelativeKmS + measurement.State.Orbit.VelocityKmS;

    private bool IsOwn(Sighted one) => one.Instrument == instrument;

    private bool IsOwnOnGivenAxes(Sighted one) => IsOwn(one) && IsOnGivenAxes(one.Observation);

    private double[] Biased(Measurement measurement, int axis)
    {
        double[] values = new double[axis + 1];
        values[axis] = settings.BiasSigmas * Math.Sqrt(measurement.Noise[axis, axis]);
        return values;
    }

    private double[] Turned(ImageObservation inImage, int axis)
    {
        double turnRad = Angle.FromArcseconds(settings.TrackerArcsec).Radians;
        return Array.ConvertAll(inImage.ByTurn(), gradient => turnRad * gradient[axis]);
    }
}

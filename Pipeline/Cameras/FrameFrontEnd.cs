using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Techniques;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;

namespace Vbn.Pipeline.Cameras;

/// <summary>A frame whose stars have been sought.</summary>
/// <param name="Fix">Null if the file was unreadable.</param>
internal sealed record FrameReading(Epoch Epoch, StarFix? Fix) : Reading(Epoch)
{
    /// <summary>The one body to look for, or null for all in the field.</summary>
    public Body? Only { get; init; }

    /// <summary>The camera's last frame that kept its pixels, if the spacecraft has coasted since.</summary>
    public FrameReading? Earlier { get; private init; }

    public override bool IsWorthRemembering => Fix is { Field: not null, KeptPicture: not null, IsLeftToShortFrame: false };

    public bool RestsOnSuppliedAttitude => Fix?.Field is { Supplied: not null, Stars.Count: 0 };

    public override Reading Following(Reading earlier) => this with { Earlier = (FrameReading)earlier };

    /// <summary>With its supplied attitude changed, if it has one.</summary>
    public FrameReading WithSupplied(Func<Rotation, Rotation> changed) => Fix is { Field: { Supplied: { } supplied } field }
        ? this with { Fix = Fix with { Field = field with { Supplied = supplied with { Rotation = changed(supplied.Rotation) } } } }
        : this;

    /// <summary>
    /// A frame is known by its stars. One that has none of its own is known by its largest disc. The long frame of a pair is never the
    /// copy of a short one, which holds its stars too.
    /// </summary>
    public override object? Fingerprint => Fix switch
    {
        { Discs: { Discs: [var disc, ..] } discs } when discs.AttitudeAgeS > 0 || Fix.Detection.Centroids.Count == 0 =>
            (disc.SkyDn, disc.NoiseDn, disc.Edge.Counts.Aggregate(0L, (mixed, count) => unchecked(31 * mixed + count))),
        { Detection.Centroids: [_, ..] centroids } =>
            (Fix.IsLeftToShortFrame,
                centroids.Aggregate(Vec3.Zero, (sum, one) => sum + new Vec3(one.Position.X, one.Position.Y, one.FluxDn))),
        _ => null,
    };
}

/// <summary>
/// A camera's front end. It finds the pointing and what the stars say of the camera, and leaves the bodies to its techniques.
/// </summary>
internal sealed class FrameFrontEnd
{
    /// <summary>A lens that the frame's own stars correct by more than this is used at once, in the same frame.</summary>
    private const double StaleLensPx = 0.02;

    private readonly Ephemeris ephemeris;
    private readonly IBodyShift[] shifts;
    private readonly BeaconFinder finder;
    private readonly SpotError? spot;
    private readonly TrackTechnique? tracker;
    private readonly List<IBodyTechnique> techniques = [];

    /// <param name="camera">Null for photographs, which each have their own lens.</param>
    public FrameFrontEnd(FlightContext flight, CameraModel? camera = null, BlockOwner owner = default)
    {
        (ephemeris, Epoch start, Preset preset, BeaconSettings beacons, MeasurementSettings measurement, StarIdSettings starId) = flight;
        shifts = [.. flight.BodyShifts];
        Lens = new(camera, owner);
        Alignment = new(owner);
        Pointings = new(ephemeris, Lens, Alignment, measurement.StellarAberration, preset.CorrectsParallax, start);
        finder = new(ephemeris, beacons, measurement, preset.SearchesThoroughly);

        LitSphereMeasurer? spheres = null;
        MoonLight? moons = null;
        PlanetMeasurer? spots = null;
        if (preset.Light is { } light)
        {
            spheres = new(light, ephemeris.Beacons, owner);
            moons = new(ephemeris, finder, spheres);
            spots = preset.FitsSpots ? new(light, finder, spheres, moons, starId) : null;
            spot = spheres.Bias.Spot;
        }

        Points = new(finder, measurement, spheres, spots);
        if (preset.MeasuresDiscs && spheres is not null && moons is not null)
        {
            Body[] irregular = [.. flight.ResolvedBodies.Where(ApparentSize.IsIrregular).Union(flight.ShapedBodies)];
            var setting = new ShapeSetting(ephemeris, start, measurement);
            var ofLight = new LightTechnique(setting, spheres.Bias.Photocentre.AlbedoSigma);
            tracker = new(setting, body => new(body, flight.RadiationGmKm3S2, flight.UnknownKmS2));
            techniques.AddRange(new ShapeTechnique(setting, new(irregular), ofLight), ofLight);
            techniques.Add(
                new LimbTechnique(measurement, new([.. flight.ResolvedBodies.Except(irregular)], preset.Light?.Haze == true, owner)));
            techniques.Add(new PhotocentreTechnique(finder, spheres, moons, Points));
        }

        techniques.AddRange(new Refusal(preset.MeasuresDiscs), Points);
        Modifiers = [.. flight.CommonModifiers, .. techniques.SelectMany(technique => technique.Modifiers), Lens, Alignment];
    }

    public Lens Lens { get; }

    public Alignment Alignment { get; }

    public PointingFinder Pointings { get; }

    public PointTechnique Points { get; }

    public IReadOnlyList<IModifier> Modifiers { get; }

    /// <summary>Without a filter: every body that is found counts.</summary>
    public FrameResult About(FrameReading frame, StateEstimate estimate)
    {
        var known = StateSnapshot.Of(estimate);
        return (FrameResult)Measure(frame, known).About(known).Account;
    }

    public FrontEndResult Measure(FrameReading frame, StateSnapshot prediction)
    {
        if (frame.Fix is not { Field: { } field } fix)
        {
            return new([], new FrameResult(null, []));
        }

        FramePointing pointing = Pointings.Of(field, prediction);
        if (fix.IsLeftToShortFrame)
        {
            // Its stars go to the filter with the short frame, and must not count twice.
            return new([], pointing.ResultWith([], field.Camera));
        }

        return After(pointing.Calibrations, prediction, calibrated =>
        {
            FramePointing current = IsStale(pointing, field.Camera, calibrated) ? Pointings.Of(field, calibrated) : pointing;
            return After(ComaOf(fix, calibrated), calibrated, better => Bodies(current, better));
        });

        FrontEndResult Bodies(FramePointing current, StateSnapshot state)
        {
            var scene = new FrameScene(fix, current, ViewOf(field, current, state), Modifiers) { Earlier = EarlierOf(frame, state) };
            var search =
                new BodySearch(ephemeris, finder, techniques, scene, field.Camera, frame.Only) { Shifts = shifts, Tracker = tracker };
            return search.Begin(state);
        }
    }

    private static FrontEndResult After(
        IReadOnlyList<IObservation> ofCamera, StateSnapshot prediction, Func<StateSnapshot, FrontEndResult> rest) =>
        ofCamera.Count == 0 ? rest(prediction) : FrontEndResult.Part([.. ofCamera.Select(one => new Offer(one))], rest);

    /// <summary>Its pointing is worked out again, so that both frames have the same lens and alignment.</summary>
    private EarlierFrame? EarlierOf(FrameReading frame, StateSnapshot state)
    {
        if (frame.Earlier is not { Fix: { Field: { } field, Discs: { Picture: { } picture } discs } } earlier)
        {
            return null;
        }

        FramePointing pointing = Pointings.Of(field, state);
        return new(earlier.Epoch, picture, pointing, pointing.CovarianceAfter(discs.AttitudeAgeS));
    }

    private IObservation[] ComaOf(StarFix fix, StateSnapshot state) =>
        fix.Detail?.Coma is { } coma && spot is not null && state.Layout.Has(spot.Coma)
            ? [new ComaObservation(state.Epoch, spot, coma.ComaPx, coma.SigmaPx)]
            : [];

    private bool IsStale(FramePointing pointing, CameraModel given, StateSnapshot state)
    {
        LensCorrection used = pointing.Pointing.Lens;
        return pointing.Calibrations.Count > 0 && used.LargestShiftPx(Lens.In(state.Values, used.Days), given) > StaleLensPx;
    }

    private FieldView ViewOf(IdentifiedField field, FramePointing pointing, StateSnapshot state)
    {
        CameraModel camera = pointing.Pointing.Camera;
        bool isSupplied = pointing.Pointing.AlignmentRad is not null;
        double ofPrincipalPointRad = state.Sigma(Lens.PrincipalPoint) * camera.PixelAngle.Radians;
        AttitudeFit attitude = pointing.Fit;
        return new(camera, attitude.Rotation, attitude.CovarianceRad2, field.Spikes, field.ZeroPointMagnitude, pointing.StarResiduals)
        {
            Photometry = StarPhotometry.Of(
                [.. field.Stars.Select(star => (star.Magnitude, field.Centroids[star.Centroid].FluxDn))], field.ZeroPointMagnitude),
            IsAttitudeSupplied = isSupplied,
            CalibrationSigmaRad = isSupplied ? double.Hypot(state.Sigma(Alignment.Name), ofPrincipalPointRad) : 0,
            ClockSigmaS = state.Sigma(Clock.Name),
        };
    }
}

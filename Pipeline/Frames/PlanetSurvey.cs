using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.Navigation;
using Vbn.StarId;

namespace Vbn.Pipeline;

/// <summary>The front end for frames: it finds the pointing, then finds and measures the planets so that no spike serves two.</summary>
internal sealed record PlanetSurvey
{
    /// <summary>A lens that the frame's own stars correct by more than this is used at once, in the same frame.</summary>
    private const double StaleLensPx = 0.02;

    /// <summary>An unexplained spike that is this bright is likelier a planet than anything else.</summary>
    private const double BrightStrayMagnitude = 2;

    /// <summary>Two frames show a planet at the same offset if they agree this well.</summary>
    private const double AgreementPx = 1;

    /// <summary>A saturated spot, or a moon that blends with it, can move a centroid this far in frame after frame.</summary>
    private const double CentroidBiasPx = 0.25;

    private readonly Ephemeris ephemeris;
    private readonly MeasurementSettings measurement;
    private readonly bool correctsParallax;

    /// <param name="precise">Null in the paper's profile.</param>
    /// <param name="stars">Null for the bundled ones.</param>
    public PlanetSurvey(
        Ephemeris ephemeris, BeaconSettings beacons, MeasurementSettings measurement, PreciseSettings? precise,
        StarIdSettings? stars = null)
    {
        this.ephemeris = ephemeris;
        this.measurement = measurement;
        correctsParallax = precise?.Parallax == true;
        Finder = new(ephemeris, beacons, measurement, isThorough: precise is not null);
        Measurer = precise is null ? new PointMeasurer() : new PlanetMeasurer(ephemeris, precise, Finder, stars ?? new());
        Discs = new(ephemeris, Finder, measurement, precise is null ? null : new(precise));
    }

    public DiscSurvey Discs { get; }

    public BeaconFinder Finder { get; }

    public IPlanetMeasurer Measurer { get; init; }

    /// <summary>Of the flight, from which the focal length drifts.</summary>
    public Epoch Start { get; init; }

    public PointingFinder Pointings => new(ephemeris, measurement.StellarAberration, correctsParallax, Start);

    /// <summary>The states that its observations need.</summary>
    public IEnumerable<StateBlock> Blocks => Measurer.Blocks.Concat(Discs.Blocks);

    /// <summary>Without a filter: every planet that is found counts.</summary>
    public NavigationStep Run(StarFix? fix, StateEstimate estimate, Body? only = null) =>
        Run(fix, new FixedGuide(StateSnapshot.Of(estimate)), only);

    /// <param name="only">The one planet to look for, or null for all in the field.</param>
    public NavigationStep Run(StarFix? fix, IGuide guide, Body? only = null)
    {
        if (fix?.Field is not { } field)
        {
            return new(null, [], guide.Current.Orbit);
        }

        FramePointing pointing = Calibrated(field, guide);
        if (fix.Detail?.Coma is { } coma && guide.Current.Layout.Has(SpotError.Coma))
        {
            guide.Take(new ComaObservation(guide.Current.Epoch, coma.ComaPx, coma.SigmaPx));
        }

        FieldView whole = ViewOf(field, pointing, guide.Current);
        (List<Sighting> sightings, FieldView view, List<PlanetView> expected) = Discs.Run(fix.Discs, pointing, whole, guide, only);
        StateSnapshot state = guide.Current;
        Dictionary<Centroid, Body> claims = Finder.Claims(expected, view, state.AtTrueTime(), spike => UnclippedFluxDn(spike, fix));
        foreach (PlanetView planet in expected.Where(planet => planet.Body == (only ?? planet.Body)))
        {
            StateEstimate estimate = state.AtTrueTime();
            Centroid[] free = [.. view.Spikes.Where(spike => claims.GetValueOrDefault(spike, planet.Body) == planet.Body)];
            BeaconSearch found = Finder.Find(planet, expected, view with { Spikes = free }, estimate);
            BeaconSearch search =
                Discs.BySmallDisc(found, fix.Discs, view, estimate) ?? Measurer.Refined(found, view, fix.Detail, estimate);
            if (search.Spike is null && !view.Camera.Contains(search.Ellipse.Centre))
            {
                continue;
            }

            sightings.Add(Offer(search, view, pointing.Pointing, state, guide));
            view = view with { Spikes = [.. view.Spikes.Where(spike => spike != found.Spike)] };
            state = guide.Current;
        }

        (AttitudeFit attitude, CameraModel camera) = pointing.Reported(field.Camera);
        return new(attitude, sightings, state.Orbit) { Camera = camera, HasBrightStray = view.Spikes.Any(IsBright) };

        bool IsBright(Centroid spike) => !spike.IsSharp && !spike.IsExtended
            && (spike.IsSaturated || view.MagnitudeOf(spike) < BrightStrayMagnitude);
    }

    /// <summary>A sighting of a planet on the boresight, for its partials and its noise alone.</summary>
    public PixelObservation Expected(PlanetView planet, CameraModel camera, StateSnapshot state, PixelCovariance noise)
    {
        var pointing = new Pointing(camera, Rotation.LookingAt(planet.Direction, default));
        return new(state.Epoch, planet.Body, camera.PrincipalPoint, noise, pointing with { TurnByLensRad = Refit(camera) }, measurement)
        {
            Biases = Measurer.Biases(planet, new(camera.PrincipalPoint, 0, IsSaturated: true), pointing, state),
        };
    }

    /// <summary>A whole window as one sighting. A bright planet is fitted to 0.005 px, and one fainter than V = 3 by its photons.</summary>
    public PixelObservation ExpectedWindow(PlanetView planet, CameraModel camera, StateSnapshot state, int frames)
    {
        double sigmaPx = 0.005 * Math.Sqrt(1 + Math.Pow(10, 0.4 * (planet.Magnitude - 3)));
        return Expected(planet, camera, state, PixelCovariance.Round(sigmaPx / Math.Sqrt(frames)));
    }

    /// <summary>An attitude from the stars turns to follow the principal point, and with no other term.</summary>
    private static Vec3[] Refit(CameraModel camera) =>
        [default, -Vec3.UnitY / camera.FocalLengthPx.X, Vec3.UnitX / camera.FocalLengthPx.Y, default, default];

    private static double? UnclippedFluxDn(Centroid spike, StarFix fix) =>
        fix is { Detail: { } detail, Field: { } field } && detail.StampOf(spike) is { } stamp
            ? WingFit.FluxDn(stamp, detail.ShapeAt(stamp, field.Camera))
            : null;

    private static FieldView ViewOf(IdentifiedField field, FramePointing pointing, StateSnapshot state)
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

    /// <summary>Hands over what the frame says of the camera, before any planet is sought.</summary>
    private FramePointing Calibrated(IdentifiedField field, IGuide guide)
    {
        FramePointing pointing = Pointings.Of(field, guide.Current);
        if (pointing.Calibrations.Count == 0)
        {
            return pointing;
        }

        foreach (IObservation calibration in pointing.Calibrations)
        {
            guide.Take(calibration);
        }

        StateSnapshot after = guide.Current;
        LensCorrection used = pointing.Pointing.Lens;
        bool isStale = used.LargestShiftPx(Lens.In(after.Values, used.Days), field.Camera) > StaleLensPx;
        return isStale ? Pointings.Of(field, after) : pointing;
    }

    private Sighting Offer(BeaconSearch search, FieldView view, Pointing pointing, StateSnapshot state, IGuide guide)
    {
        var sighting = new Sighting(search, BeaconStatus.Missed);
        if (search.Spike is { } spike)
        {
            var observation = new PixelObservation(state.Epoch, search.Planet.Body, spike.Position, search.Noise, pointing, measurement)
            {
                Biases = Measurer.Biases(search.Planet, spike, pointing, state),
            };
            InnovationCheck? check = guide.Take(observation);
            BeaconStatus status = check?.IsAccepted == false ? BeaconStatus.Rejected : BeaconStatus.Ok;
            sighting = new(search, status, check) { Observation = observation };
        }

        StateEstimate estimate = state.AtTrueTime();
        if (sighting.Status == BeaconStatus.Ok || Finder.SuspectFor(search, view, estimate) is not { } suspect)
        {
            return sighting;
        }

        LostSighting lost = Lost(search, suspect, view, estimate);
        bool isOutside = search.Spike is null && !search.Ellipse.Contains(suspect.Position);
        bool isElsewhere = isOutside && lost.OffsetRad.Length > lost.SightingErrorRad;
        return sighting with { CausedRecovery = guide.Lose(lost), IsSeenElsewhere = isElsewhere };
    }

    private static LostSighting Lost(BeaconSearch search, Centroid suspect, FieldView view, StateEstimate estimate)
    {
        // On the sky, so that a fault of the detector does not agree with itself as the camera turns.
        PlanetView planet = search.Planet;
        Vec3 offsetRad = view.Attitude.Inverse() * (view.Camera.Direction(suspect.Position) - view.Camera.Direction(search.Ellipse.Centre));
        double rangeKm = (planet.PositionKm - estimate.State.PositionKm).Length;
        return new(
            estimate.Epoch, planet.Body, planet.Direction, offsetRad, rangeKm, AgreementPx * view.Camera.PixelAngle.Radians,
            planet.AngularRadiusRad(estimate.State.PositionKm) + CentroidBiasPx * view.Camera.PixelAngle.Radians);
    }
}

using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Light;

namespace Vbn.Navigation.Beacons;

/// <summary>What the stars have told of a frame.</summary>
/// <param name="ZeroPointMagnitude">The V magnitude that would give 1 DN. NaN if no star was identified.</param>
/// <param name="Stars">How far each star fell from its place.</param>
internal sealed record FieldView(
    CameraModel Camera, Rotation Attitude, Matrix3 AttitudeCovarianceRad2, IReadOnlyList<Centroid> Spikes, double ZeroPointMagnitude,
    IReadOnlyList<(double Magnitude, double ResidualPx)> Stars)
{
    /// <summary>Room for a planet's colour and for the error of its phase law.</summary>
    private const double LeastMagnitudeTolerance = 1.5;

    /// <summary>Real stars scatter with long tails, so the tolerance is this many of their deviations.</summary>
    private const double ToleratedScatters = 4;

    /// <summary>A spike that may have been clipped, though nothing shows it, counts as no further off than this.</summary>
    private const double UnvouchedMagnitudes = 0.6;

    private const int StarsForNoise = 16;
    private const double MinSigmaPx = 1e-3;

    public StarPhotometry Photometry { get; init; } = StarPhotometry.Unknown;

    public bool IsAttitudeSupplied { get; init; }

    /// <summary>How far the pointing may be off on each axis by errors that the state holds, and that are therefore not noise.</summary>
    public double CalibrationSigmaRad { get; init; }

    /// <summary>Of the frame's time stamp.</summary>
    public double ClockSigmaS { get; init; }

    private double MagnitudeTolerance => Math.Max(LeastMagnitudeTolerance, ToleratedScatters * Photometry.ScatterMagnitudes);

    /// <summary>NaN where no star gave the zero point.</summary>
    public double MagnitudeOf(Centroid spike) => Magnitudes.OfFlux(spike.FluxDn, ZeroPointMagnitude);

    /// <summary>Whether a spike is no brighter than a body can be. A faint body beside a bright one may seem far too faint.</summary>
    public bool CouldBe(Centroid spike, in PlanetView body) => !(MagnitudeOf(spike) < body.Magnitude - MagnitudeTolerance);

    /// <summary>The spikes that are spread like an image through the lens, and about as bright as the planet should be.</summary>
    public IEnumerable<Centroid> SpikesLike(PlanetView planet, double moreMagnitudes = 0) =>
        Spikes.Where(spike => !spike.IsSharp && MagnitudesOff(spike, planet) <= MagnitudeTolerance + moreMagnitudes);

    /// <summary>
    /// A saturated spike may be brighter than it seems, and so may one that outshines every star: a processed frame hides its clipping.
    /// With no stars to compare, any spike may be right.
    /// </summary>
    public double MagnitudesOff(Centroid spike, in PlanetView planet)
    {
        double fainterBy = MagnitudeOf(spike) - planet.Magnitude;
        if (double.IsNaN(fainterBy) || (spike.IsSaturated && fainterBy > 0))
        {
            return 0;
        }

        bool isUnvouched = fainterBy > 0 && spike.FluxDn > Photometry.BrightestFluxDn;
        return isUnvouched ? Math.Min(fainterBy, UnvouchedMagnitudes) : Math.Abs(fainterBy);
    }

    /// <summary>How far a small change of an ICRF direction moves it in the image.</summary>
    public Pixel OffsetPx(Vec3 direction, Vec3 changeRad) =>
        CameraFor(direction).ProjectionJacobian(Attitude * direction) * (Attitude * changeRad);

    /// <summary>Outside the field the distortion polynomial means nothing, so a direction there is projected without it.</summary>
    public CameraModel CameraFor(Vec3 direction) =>
        Camera.Distortion == default || Camera.CanProject(Attitude * direction) ? Camera : Camera.With(default);

    /// <summary>
    /// The scatter of the stars most like the planet in brightness. A planet brighter than all of them is saturated, with an error that
    /// they do not show, so it gets at least <paramref name="assumedPx"/>. So does any planet in a frame with too few stars to tell.
    /// </summary>
    public double CentroidSigmaPx(PlanetView planet, double assumedPx)
    {
        if (Stars.Count < StarsForNoise / 2)
        {
            return assumedPx;
        }

        double[] unlikeness = [.. Stars.Select(star => Math.Abs(star.Magnitude - planet.Magnitude))];
        var alike = RadixSort.Order(unlikeness).Take(StarsForNoise).Select(place => Stars[place]);
        double sigmaPx = Math.Sqrt(alike.Average(star => star.ResidualPx * star.ResidualPx) / 2 * Stars.Count / (Stars.Count - 1.5));
        return Math.Max(sigmaPx, planet.Magnitude < Stars.Min(star => star.Magnitude) ? assumedPx : MinSigmaPx);
    }
}

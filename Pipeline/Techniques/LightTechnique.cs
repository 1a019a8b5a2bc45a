using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Light;
using Vbn.Core.Shapes;
using Vbn.ImageProcessing.Limb;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Navigation.Surfaces;

namespace Vbn.Pipeline.Techniques;

/// <summary>
/// The centre of the light of an irregular body of any size, less what its phase moves that by. A shape says how much that is. Without one
/// the body is taken for a sphere with the lit area that it shows, and the errors are larger.
/// </summary>
/// <param name="albedoSigma">How far markings move the light, in radii.</param>
internal sealed class LightTechnique(ShapeSetting setting, double albedoSigma) : IBodyTechnique
{
    /// <summary>
    /// In radii, how far an unknown shape moves the light: at full phase, and more for each radian of phase. The third is what is new in
    /// each frame. They were sized on generated shapes.
    /// </summary>
    private const double FullShapeSigma = 0.04, ShapeSigmaPerRad = 0.1, NewSigma = 0.015;

    /// <summary>The deviation of the phase's own correction, as a share of it. The reflectance and the roughness change it.</summary>
    private const double PhaseShare = 0.15;

    /// <summary>Clipping flattens the shading, which moves the light by this share of the phase's correction.</summary>
    private const double SaturatedShare = 0.4;

    private const double LeastSigmaPx = 0.05;

    /// <summary>Errors that the state has no room for count as noise this many times as large, since they will not average away.</summary>
    private const double UnestimatedFactor = 3;

    public bool IsForResolved => true;

    public Sighting? Measure(BodyTarget target, FrameScene scene, StateSnapshot prediction) =>
        ApparentSize.IsIrregular(target.Search.Planet.Body) ? Measure(target, scene, prediction, trustsShape: true) : null;

    /// <returns>Null for a body so small that it may yet be found as a point.</returns>
    public Sighting? Measure(BodyTarget target, FrameScene scene, StateSnapshot prediction, bool trustsShape)
    {
        BeaconSearch search = target.Search;
        double predictedPx = BodyRegion.RadiusPx(search.Planet, scene.View);
        DiscLight? light = BodyRegion.Of(target, scene, prediction);
        bool isSmall = predictedPx < DiscSizes.SmallestLimbPx;
        if (light is null or { IsCut: true } || (light.IsSaturated && isSmall))
        {
            string reason = light is null
                ? LimbSighting.NotFitted + "no bright region near its predicted place has its size"
                : $"{LimbSighting.Declined}{search.Planet.Body} reaches beyond the image, which needs its shape and its spin";
            return isSmall ? null : new(search with { Miss = reason }, BeaconStatus.Missed) { IsDeclined = light is not null };
        }

        Vec3 sunward = LitSphere.Sunward(search.Planet.Direction, search.Planet.PositionKm);
        Pixel InImage(Vec3 across) =>
            scene.View.OffsetPx(search.Planet.Direction, across) is var shift ? 1 / shift.Length * shift : default;
        Pixel toSun = InImage(sunward), aside = InImage(search.Planet.Direction.Cross(sunward));
        (Pixel OffsetPx, double RadiusPx)? ofShape = trustsShape ? OfShape(light, search.Planet, scene, prediction) : null;
        (Pixel offsetPx, double radiusPx) = ofShape ?? OfSphere(light, search.Planet.Phase, toSun);

        double ofOutline = ofShape is null ? FullShapeSigma + ShapeSigmaPerRad * search.Planet.Phase.Radians : 0;
        double sigmaPx = double.Hypot(albedoSigma, ofOutline) * radiusPx;
        double ofPhasePx = (light.IsSaturated ? SaturatedShare : PhaseShare) * offsetPx.Length;
        PixelBias[] biases = Biases(search.Planet.Body, sigmaPx, ofPhasePx, toSun, aside);
        PixelCovariance noise = search.Noise + PixelCovariance.Round(double.Hypot(LeastSigmaPx, NewSigma * radiusPx));
        if (!prediction.Layout.Has(biases[0].Block))
        {
            noise += PixelCovariance.Round(UnestimatedFactor * double.Hypot(sigmaPx, ofPhasePx));
        }

        var centre = new Centroid(light.Centre - offsetPx, light.FluxDn, light.IsSaturated, IsExtended: true);
        var observation = new PixelObservation(
            prediction.Epoch, search.Planet.Body, centre.Position, noise, scene.Pointing.Pointing, setting.Measurement)
        {
            IsOfLight = true,
            Biases = biases,
            Modifiers = scene.Modifiers,
        };
        search = search with { Spike = centre, Noise = noise };
        return new(search, BeaconStatus.Ok)
        {
            Observation = observation,
            Offer = new(observation, () => BodyRegion.Lost(search, scene.View, prediction.Epoch, 3 * double.Hypot(sigmaPx, ofPhasePx))),
        };
    }

    /// <summary>A body that spins shows other sides in turn. One whose spin is not known may also keep the same side.</summary>
    private static PixelBias[] Biases(Body body, double sigmaPx, double ofPhasePx, Pixel toSun, Pixel aside)
    {
        const double LastingShare = 0.5;
        var names = new ShapeBlocks(body);
        double lastingPx = body.Properties.Spin is null ? sigmaPx : LastingShare * sigmaPx;
        return
        [
            new(names.LightTurning, 0, sigmaPx * toSun), new(names.LightTurning, 1, sigmaPx * aside),
            new(names.LightLasting, 0, double.Hypot(lastingPx, ofPhasePx) * toSun), new(names.LightLasting, 1, lastingPx * aside),
        ];
    }

    private static (Pixel OffsetPx, double RadiusPx) OfSphere(DiscLight light, Angle phase, Pixel toSun)
    {
        // Blur adds about a pixel's square to that of the radius, and a thin crescent says little of it.
        const double LeastLitShare = 0.1;
        double litShare = Math.Max(LeastLitShare, (1 + Math.Cos(phase.Radians)) / 2);
        double radiusPx = Math.Sqrt(Math.Max(DiscSizes.SmallestPx, light.AreaPx2 / (Math.PI * litShare) - 1));
        return (radiusPx * LitSphere.PhotocentreRadii(phase) * toSun, radiusPx);
    }

    /// <summary>Null without a shape, and where the spin or the range is too uncertain to say how it looks.</summary>
    private (Pixel OffsetPx, double RadiusPx)? OfShape(DiscLight light, in PlanetView body, FrameScene scene, StateSnapshot prediction)
    {
        const double MostTurnSigmaRad = 0.1, MostRangeSigma = 0.15;
        if (setting.Sight(body, scene, prediction) is not var (shape, expected, placement)
            || expected is not { TurnSigmaRad: < MostTurnSigmaRad, RangeSigma: < MostRangeSigma })
        {
            return null;
        }

        ShapePose pose = expected.Pose with { CentreKm = expected.Pose.CentreKm.Length * shape.Camera.Direction(light.Centre) };
        return shape.LightOf(pose) is { } drawn
            ? (drawn.Centre - shape.Camera.Project(placement.CentreOfMassKm(pose)), shape.RadiusPx(pose))
            : null;
    }
}

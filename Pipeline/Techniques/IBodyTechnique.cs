using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.ImageProcessing.Surfaces;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Stars;

namespace Vbn.Pipeline.Techniques;

/// <summary>A frame whose attitude is known, as the techniques see it.</summary>
/// <param name="View">With only the spikes that are still free.</param>
/// <param name="Modifiers">The camera's, which each observation must carry.</param>
internal sealed record FrameScene(StarFix Fix, FramePointing Pointing, FieldView View, IReadOnlyList<IModifier> Modifiers)
{
    /// <summary>Null unless the camera's last frame kept its pixels, and the spacecraft has coasted since.</summary>
    public EarlierFrame? Earlier { get; init; }

    /// <summary>At the time of the frame that shows its discs.</summary>
    public Matrix3 AttitudeCovarianceRad2 => Pointing.CovarianceAfter(Fix.Discs?.AttitudeAgeS ?? 0);
}

internal sealed record EarlierFrame(Epoch Epoch, Picture Picture, FramePointing Pointing, Matrix3 AttitudeCovarianceRad2);

/// <summary>A body to measure.</summary>
/// <param name="Search">Where it is expected. That of a point of light also has the spike that was identified as it, if any.</param>
/// <param name="IsAlone">It is resolved and should be in the image, and no other resolved body can be.</param>
internal sealed record BodyTarget(BeaconSearch Search, bool IsAlone = false);

/// <summary>
/// One way of measuring a body in a frame. A camera has a list of them, and each body goes to the first that takes it. Resolved bodies
/// come first, as they hide what lies behind them. One that no technique takes is then sought as a point of light.
/// </summary>
internal interface IBodyTechnique
{
    /// <summary>It is asked about resolved bodies. Otherwise it is asked about points of light.</summary>
    bool IsForResolved { get; }

    /// <summary>Those that its observations need beyond the camera's own.</summary>
    IEnumerable<IModifier> Modifiers => [];

    /// <param name="prediction">Its orbit has taken over the error of this body's ephemeris, so the ephemeris counts as exact.</param>
    /// <returns>The sighting, which may be a miss with its reason. Null leaves the body to the next technique.</returns>
    Sighting? Measure(BodyTarget target, FrameScene scene, StateSnapshot prediction);
}

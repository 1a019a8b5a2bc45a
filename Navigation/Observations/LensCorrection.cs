using Vbn.Core;
using Vbn.Core.Camera;

namespace Vbn.Navigation.Observations;

/// <summary>What is added to a camera at one time.</summary>
/// <param name="Days">Since the start.</param>
/// <param name="Values">The focal length's change as a share of it, then those of cx, cy, k1 and k2.</param>
internal sealed record LensCorrection(double Days, double[] Values)
{
    public const int Terms = 5;

    public static LensCorrection None { get; } = new(0, new double[Terms]);

    /// <summary>The most that any one term of another correction would move the edge of the field.</summary>
    public double LargestShiftPx(LensCorrection other, CameraModel camera)
    {
        var slopes = new LensSlopes(camera);
        return Enumerable.Range(0, Terms).Max(term => Math.Abs(other.Values[term] - Values[term]) * slopes.AtCornerPx(term));
    }

    public CameraModel Applied(CameraModel camera)
    {
        if (Values.All(value => value == 0))
        {
            return camera;
        }

        Distortion distortion = camera.Distortion with { K1 = camera.Distortion.K1 + Values[3], K2 = camera.Distortion.K2 + Values[4] };
        Pixel principalPoint = camera.PrincipalPoint + new Pixel(Values[1], Values[2]);
        return camera.With((1 + Values[0]) * camera.FocalLengthPx, principalPoint, distortion);
    }
}

/// <summary>How a direction's pixel moves with each term of a <see cref="LensCorrection"/>.</summary>
internal sealed class LensSlopes(CameraModel camera)
{
    /// <summary>The projection is linear in each coefficient, so a step of 1 gives its slope exactly.</summary>
    private readonly CameraModel steppedK1 = camera.With(camera.Distortion with { K1 = camera.Distortion.K1 + 1 });
    private readonly CameraModel steppedK2 = camera.With(camera.Distortion with { K2 = camera.Distortion.K2 + 1 });

    /// <param name="direction">In the camera's frame.</param>
    /// <param name="place">Its pixel.</param>
    public Pixel Of(int term, Vec3 direction, Pixel place) => term switch
    {
        0 => place - camera.PrincipalPoint,
        1 => new(1, 0),
        2 => new(0, 1),
        3 => steppedK1.Project(direction) - place,
        _ => steppedK2.Project(direction) - place,
    };

    /// <summary>The size of that movement at the edge of the field.</summary>
    public double AtCornerPx(int term)
    {
        (double sin, double cos) = Math.SinCos(camera.FieldRadius.Radians);
        var direction = new Vec3(sin, 0, cos);
        return Of(term, direction, camera.Project(direction)).Length;
    }
}

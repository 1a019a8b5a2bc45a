using Vbn.Core.Geometry;

namespace Vbn.Core.Dynamics;

/// <summary>The deviations of a burn's size, and of its direction on each axis across it (Gates 1963).</summary>
internal readonly record struct BurnError(double AlongKmS, double AcrossKmS)
{
    /// <summary>Over the three axes, for a burn whose direction is not known.</summary>
    public double RmsKmS => AlongKmS == AcrossKmS ? AlongKmS : Math.Sqrt((AlongKmS * AlongKmS + 2 * AcrossKmS * AcrossKmS) / 3);

    /// <summary>The symmetric root of its covariance, which takes three unit Gaussians to the error.</summary>
    public Matrix3 Root(Vec3 deltaV)
    {
        if (AlongKmS == AcrossKmS || deltaV == default)
        {
            return RmsKmS * Matrix3.Identity;
        }

        Vec3 along = deltaV.Normalized();
        return AlongKmS * Matrix3.Outer(along, along) + AcrossKmS * Matrix3.Across(along);
    }
}

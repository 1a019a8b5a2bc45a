using Vbn.Core.Geometry;

namespace Vbn.Core.Camera;

/// <summary>The covariance of a place in an image, in px².</summary>
internal readonly record struct PixelCovariance(double XX, double XY, double YY)
{
    public static PixelCovariance operator +(PixelCovariance left, PixelCovariance right) =>
        new(left.XX + right.XX, left.XY + right.XY, left.YY + right.YY);

    public static PixelCovariance Round(double sigmaPx) => new(sigmaPx * sigmaPx, 0, sigmaPx * sigmaPx);

    public double MahalanobisSquared(Pixel offset) =>
        (YY * offset.X * offset.X - 2 * XY * offset.X * offset.Y + XX * offset.Y * offset.Y) / (XX * YY - XY * XY);
}

/// <summary>The gradients of a pixel's two coordinates with respect to some vector.</summary>
internal readonly record struct PixelJacobian(Vec3 OfX, Vec3 OfY)
{
    public static PixelJacobian operator *(in PixelJacobian outer, in Matrix3 inner) => new(outer.OfX * inner, outer.OfY * inner);

    public static Pixel operator *(in PixelJacobian jacobian, Vec3 change) => new(jacobian.OfX.Dot(change), jacobian.OfY.Dot(change));

    /// <summary>J C Jᵀ.</summary>
    public PixelCovariance Map(in Matrix3 covariance) =>
        new(OfX.Dot(covariance * OfX), OfX.Dot(covariance * OfY), OfY.Dot(covariance * OfY));

    /// <summary>J C Jᵀ for the same deviation on each axis.</summary>
    public PixelCovariance Map(double sigma) => Map(sigma * sigma * Matrix3.Identity);
}

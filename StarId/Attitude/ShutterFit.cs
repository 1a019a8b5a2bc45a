using Vbn.Core;
using Vbn.Core.Geometry;

namespace Vbn.StarId.Attitude;

/// <summary>
/// What a rolling shutter's stars say of the camera's rate. A star that is exposed a time t after the middle row is turned by ε − t δω,
/// where ε is the error of the attitude and δω that of the rate. The attitude is eliminated from their normal equations.
/// </summary>
internal sealed class ShutterFit
{
    /// <summary>With fewer stars the rate is left as it is.</summary>
    private const int FewestStars = 6;

    /// <summary>A prior so wide that it only steadies a fit to stars in a few rows.</summary>
    private static readonly double RateSigmaRadS = double.DegreesToRadians(5);

    private readonly double variance;

    private ShutterFit(CameraModel camera, AttitudeFit fit)
    {
        DelaysS = [.. fit.Pairs.Select(pair => camera.DelayS(camera.Project(pair.Measured)))];
        Matrix3 ofAttitude = default, mixed = default, ofRate = default;
        Vec3 gradient = default;
        double weightedSquares = 0;
        foreach ((VectorPair pair, double delayS) in fit.Pairs.Zip(DelaysS))
        {
            Vec3 residual = pair.Measured - fit.Rotation * pair.Reference;
            Matrix3 across = pair.Weight * Matrix3.Across(pair.Measured);
            ofAttitude += across;
            mixed += delayS * across;
            ofRate += delayS * delayS * across;
            gradient -= pair.Weight * delayS * pair.Measured.Cross(residual);
            weightedSquares += pair.Weight * residual.LengthSquared;
        }

        TurnByRate = ofAttitude.Inverse() * mixed;
        variance = weightedSquares / (2 * fit.Pairs.Count - 6);
        double prior = variance / (RateSigmaRadS * RateSigmaRadS);
        InverseInformation = (ofRate - mixed * TurnByRate + prior * Matrix3.Identity).Inverse();
        RateRadS = camera.Shutter.RateRadS + InverseInformation * (gradient - prior * camera.Shutter.RateRadS);

        // A body may lie in any row, so it gets the rate's error at the rows' RMS delay.
        double delayS2 = Math.Pow(camera.Shutter.LineTimeS * camera.Height, 2) / 12;
        Matrix3 fromRate = TurnByRate * InverseInformation * TurnByRate.Transposed() + delayS2 * InverseInformation;
        CovarianceRad2 = variance * (ofAttitude.Inverse() + fromRate);
    }

    /// <summary>Of each of the attitude's pairs, after the middle row.</summary>
    public double[] DelaysS { get; }

    public Vec3 RateRadS { get; }

    /// <summary>How the best attitude turns with the rate.</summary>
    public Matrix3 TurnByRate { get; }

    /// <summary>The rate's covariance, for stars of unit weight and unit variance.</summary>
    public Matrix3 InverseInformation { get; }

    /// <summary>Of the pointing anywhere in the frame.</summary>
    public Matrix3 CovarianceRad2 { get; }

    /// <summary>Whether another rate lies within five deviations of this one.</summary>
    public bool Allows(Vec3 rateRadS) => (rateRadS - RateRadS).Dot(InverseInformation.Inverse() * (rateRadS - RateRadS)) < 25 * variance;

    /// <param name="fit">Of stars that were seen through that camera, at its rate.</param>
    /// <returns>Null for a global shutter, too few stars, or a rate that the trails gave.</returns>
    public static ShutterFit? Of(CameraModel camera, AttitudeFit fit)
    {
        bool isWanted = camera.Shutter is { IsRolling: true, IsRateOfTrails: false } && fit.Pairs.Count >= FewestStars;
        ShutterFit? found = isWanted ? new(camera, fit) : null;
        return double.IsFinite(found?.RateRadS.Length ?? double.NaN) ? found : null;
    }
}

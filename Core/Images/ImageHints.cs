namespace Vbn.Core.Images;

/// <summary>What an image's header says of the camera. Headers are often wrong, so each value is only the first thing to try.</summary>
internal sealed record ImageHints
{
    public static ImageHints None { get; } = new();

    /// <summary>The angle from the left edge to the right, from a WCS, a plate scale, or a focal length and a pixel size.</summary>
    public double? FieldOfViewXDeg { get; init; }

    /// <summary>The angle that one stored pixel spans along x, near the axis.</summary>
    public double? PlateScaleArcsecPerPx { get; init; }

    /// <summary>A stored pixel's height over its width, which is fx / fy: 2 for a frame binned 1 x 2.</summary>
    public double? PixelAspect { get; init; }

    public double? FocalLengthMm { get; init; }

    /// <summary>The width of a stored pixel, binning included.</summary>
    public double? PixelWidthUm { get; init; }

    public int? BinningX { get; init; }

    public int? BinningY { get; init; }

    /// <summary>Roughly the ICRS unit vector of the image's centre.</summary>
    public Vec3? Pointing { get; init; }

    /// <summary>The value at which the detector saturates, in the units of the frame's true values.</summary>
    public double? SaturationLevel { get; init; }

    public double? ExposureS { get; init; }
}

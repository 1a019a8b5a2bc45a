namespace Vbn.Core.Camera;

/// <summary>How the angle θ from the boresight sets the distance from the principal point, before distortion.</summary>
internal enum LensModel
{
    /// <summary>f tan θ, with Brown–Conrady distortion.</summary>
    Pinhole,

    /// <summary>f θ, with OpenCV's fisheye distortion.</summary>
    Fisheye,
}

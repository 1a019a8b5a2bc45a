namespace Vbn.Core.Camera;

/// <summary>The camera's true attitude, free of aberration, as the spacecraft knows it.</summary>
/// <param name="SigmaArcsec">About each axis.</param>
internal sealed record SuppliedAttitude(Rotation Rotation, double SigmaArcsec);

using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Light;
using Vbn.Core.Settings;
using Vbn.Core.Stars;

namespace Vbn.Render.Settings;

/// <summary>The <c>[optics]</c> table. The defaults are Table 5 of Andreis et al. (2024).</summary>
internal sealed record OpticsSettings
{
    /// <summary>With the f-number, this sets the aperture. The image scale comes from <c>[camera]</c>.</summary>
    [Within(1, 1e4)]
    public double FocalLengthMm { get; init; } = 40;

    [Within(0.5, 100)]
    public double FNumber { get; init; } = 2.2;

    [Within(0.001, 1e6)]
    public double ExposureMs { get; init; } = 400;

    /// <summary>Quantum efficiency times lens transmission.</summary>
    [Within(1e-6, 1)]
    public double Efficiency { get; init; } = 0.49;

    /// <summary>The deviation of the Gaussian spot.</summary>
    [Within(0.01, 20)]
    public double DefocusPx { get; init; } = 0.5;

    /// <summary>The spot's length over its width.</summary>
    [Within(1, 2)]
    public double Elongation { get; init; } = 1;

    /// <summary>Of its long axis, from x towards y.</summary>
    public double ElongationAngleDeg { get; init; }

    /// <summary>The share of the light in Moffat wings, (1 + r²/scale²)^−power.</summary>
    [Within(0, 1)]
    public double WingShare { get; init; }

    [Within(1, 50)]
    public double WingScalePx { get; init; } = 1.5;

    [Within(1.5, 20)]
    public double WingPower { get; init; } = 3;

    /// <summary>The share by which the core is wider in the corners. It grows with the square of the radius.</summary>
    [Within(0, 10)]
    public double CornerDefocus { get; init; }

    /// <summary>How far outwards the wings lie from the core in the corners. It grows with the radius.</summary>
    [Within(-10, 10)]
    public double ComaPx { get; init; }

    /// <summary>From a star of V = 0.</summary>
    [Within(1, 1e9)]
    public double PhotonsPerCm2S { get; init; } = 1e6;

    /// <summary>The share of the light that the corners lose. It follows the fourth power of a cosine.</summary>
    [Within(0, 0.99)]
    public double Vignetting { get; init; }

    /// <summary>Without it, neither the Sun nor a near body gives any glare.</summary>
    public BaffleSettings? Baffle { get; init; }

    /// <summary>A fixed glare, in the brightest pixel, wherever the Sun is.</summary>
    [Within(0, 1e8)]
    public double StrayLightEPerS { get; init; }

    /// <summary>The glare falls by a factor e over this share of the image's width, away from the Sun.</summary>
    [Within(0.01, 1000)]
    public double StrayLightScale { get; init; } = 0.5;

    /// <summary>Unless this is false, the exposure is shortened for a resolved body that would saturate.</summary>
    public bool? AutoExposure { get; init; }

    /// <summary>By the name of the body that a frame is taken for.</summary>
    public Named<BodyExposure>? Bodies { get; init; }

    /// <summary>Null if frames of that body have the usual exposure.</summary>
    public double? ExposureMsFor(Body target) => Bodies?.Find(target.Name)?.ExposureMs;

    public double Electrons(double magnitude)
    {
        double apertureRadiusCm = FocalLengthMm / FNumber / 20;
        double photons = PhotonsPerCm2S * Math.PI * apertureRadiusCm * apertureRadiusCm * ExposureMs / 1000;
        return Efficiency * photons * Math.Pow(10, -0.4 * magnitude);
    }
}

/// <summary>One <c>[optics.bodies.NAME]</c> table.</summary>
internal sealed record BodyExposure
{
    [Within(0.001, 1e6)]
    public required double ExposureMs { get; init; }
}

/// <summary>The <c>[detector]</c> table. Saturation is part of <c>[camera]</c>, as the flight side knows it too.</summary>
internal sealed record DetectorSettings
{
    [Within(0.01, 1e4)]
    public double GainEPerDn { get; init; } = 3.5;

    [Within(0, ushort.MaxValue)]
    public double BiasDn { get; init; } = 64;

    [Within(0, 1e4)]
    public double ReadNoiseE { get; init; } = 10;

    [Within(0, 1e5)]
    public double DarkEPerS { get; init; } = 100;

    /// <summary>Whether light and dark current arrive as Poisson counts, or as their means.</summary>
    public bool ShotNoise { get; init; } = true;

    /// <summary>The deviation of the pixels' sensitivity, as a share. The pattern is fixed within a sample.</summary>
    [Within(0, 0.2)]
    public double ResponseSpread { get; init; } = 0.01;

    /// <summary>The deviation of an offset that all the pixels of a row share. It is new in each frame.</summary>
    [Within(0, 1e4)]
    public double RowNoiseE { get; init; }

    /// <summary>The same for columns, whose pattern is fixed within a sample.</summary>
    [Within(0, 1e4)]
    public double ColumnNoiseE { get; init; }

    /// <summary>For <c>sky.colours</c>.</summary>
    public ResponseSettings? Response { get; init; }

    /// <summary>Hits in each frame.</summary>
    [Within(0, 100_000)]
    public int CosmicRays { get; init; } = 3;

    /// <summary>The mean length of a hit's saturated track. 0 makes each a single pixel, as in the paper.</summary>
    [Within(0, 1000)]
    public double CosmicRayLengthPx { get; init; }

    /// <summary>Pixels with a high dark current, the same ones throughout a sample.</summary>
    [Within(0, 1_000_000)]
    public int HotPixels { get; init; }

    /// <summary>The mean of their dark currents, which are spread exponentially.</summary>
    [Within(0, 1e8)]
    public double HotPixelEPerS { get; init; } = 5000;

    public BleedDirection? Bleed { get; init; }

    /// <summary>The deviation of a pixel that no light reaches.</summary>
    public double NoiseElectrons(double exposureMs) =>
        Math.Sqrt(ReadNoiseE * ReadNoiseE + (ShotNoise ? DarkEPerS * exposureMs / 1000 : 0) + GainEPerDn * GainEPerDn / 12);
}

/// <summary>The <c>[sky]</c> table.</summary>
internal sealed record SkySettings
{
    [Within(-2, StarCatalog.FaintestAddedMagnitude)]
    public double StarMagnitudeLimit { get; init; } = StarCatalog.FaintestMagnitude;

    /// <summary>Stars that are fainter than this are statistical. By default it is the catalogue's faintest.</summary>
    [Within(StarCatalog.FaintestMagnitude, StarCatalog.FaintestAddedMagnitude)]
    public double? CompleteMagnitude { get; init; }

    /// <summary>Weighs the light of each star and body by its colour and the detector's response.</summary>
    public bool Colours { get; init; }

    public bool ZodiacalLight { get; init; }

    /// <summary>An even glow, as of the night sky from the ground: the V magnitude of a square arcsecond.</summary>
    [Within(0, 40)]
    public double? GlowMagArcsec2 { get; init; }

    public bool Planets { get; init; } = true;

    /// <summary>Draws bodies as sunlit globes, where the paper has points.</summary>
    public bool Discs { get; init; }

    public Reflectance Reflectance { get; init; } = Reflectance.Lambert;

    /// <summary>Null for that law's defaults.</summary>
    public HapkeSettings? Hapke { get; init; }

    /// <summary>The RMS contrast of the discs' largest markings, which differ from sample to sample.</summary>
    [Within(0, 1)]
    public double AlbedoContrast { get; init; }

    /// <summary>The mean radius of the Earth's and Mars's polar ice.</summary>
    [Within(0, 60)]
    public double? PolarCapDeg { get; init; }

    /// <summary>Draws the Moon, and the other moons that a kernel holds.</summary>
    public bool Moon { get; init; }

    public bool Parallax { get; init; }

    public bool ProperMotion { get; init; } = true;

    public bool LightTime { get; init; } = true;

    public bool Aberration { get; init; } = true;

    /// <summary>Roughens resolved bodies, by this many times each one's own relief. Null is 1 for a mesh, and 0 for an ellipsoid.</summary>
    [Within(0, 20)]
    public double? ReliefScale { get; init; }

    /// <summary>Draws the air of resolved bodies, about this many times as deep as each one's own.</summary>
    [Within(0, 10)]
    public double? AtmosphereScale { get; init; }

    /// <summary>By the body's name.</summary>
    public Named<AlbedoMapSettings>? AlbedoMaps { get; init; }
}

/// <summary>One <c>[sky.albedo_maps.BODY]</c> table.</summary>
internal sealed record AlbedoMapSettings
{
    public required string File { get; init; }

    /// <summary>If given, the file must have this checksum.</summary>
    public string? Sha256 { get; init; }

    /// <summary>The file's picture, once the scenario's loader has read it. It is not a key.</summary>
    internal AlbedoMap? Map { get; set; }

    public bool Equals(AlbedoMapSettings? other) => File == other?.File && Sha256 == other.Sha256;

    public override int GetHashCode() => File.GetHashCode(StringComparison.Ordinal);
}

internal sealed record RenderSettings(
    CameraSettings Camera, OpticsSettings Optics, DetectorSettings Detector, SkySettings Sky, StarFileSettings? Catalog = null)
{
    public Vibration Vibration { get; init; }

    public int SaturationDn => Camera.Saturation ?? ushort.MaxValue;

    public double SaturationElectrons => (SaturationDn - Detector.BiasDn) * Detector.GainEPerDn;

    public RenderSettings ExposedFor(double exposureMs) =>
        exposureMs == Optics.ExposureMs ? this : this with { Optics = Optics with { ExposureMs = exposureMs } };
}

/// <summary>A tone that shakes the camera about each of its axes.</summary>
internal readonly record struct Vibration(double RmsArcsec, double Hz);

/// <summary>Which way a full pixel's charge runs, as it does in a CCD.</summary>
internal enum BleedDirection
{
    None,
    Columns,
    Rows,
}

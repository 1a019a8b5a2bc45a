using Vbn.Core;

namespace Vbn.Formats.Stored;

// What the journals keep of resolved bodies. Each name here is a JSON key: never rename one, and give a new one a default.

internal sealed record StoredDiscs(
    int Width, int Height, StoredDisc[] Discs, double AttitudeAgeS = 0, bool IsLeftToShortFrame = false, StoredPicture? Picture = null);

/// <param name="Counts">Of the whole frame, packed as those of a disc are.</param>
internal sealed record StoredPicture(int Width, int Height, int SaturationDn, byte[] Counts);

/// <param name="Counts">The tiles' pixels as little-endian 16-bit differences from the one before, deflated.</param>
internal sealed record StoredDisc(
    double SkyDn,
    double NoiseDn,
    double BrightDn,
    int SaturationDn,
    int[] Tiles,
    byte[] Counts,
    StoredThumbnail Thumbnail);

internal sealed record StoredThumbnail(int Left, int Top, int CellPx, int Columns, byte[] Cells);

internal sealed record StoredLimb(
    double RadiusPx,
    double RangeKm,
    double SigmaRangeKm,
    double RmsPx,
    double BlurPx,
    double PhaseDeg,
    StoredLimbPoint[] Points,
    Pixel[] Outline,
    bool? IsOfShape = null);

internal sealed record StoredTracks(StoredFeature[] Features, double GapS, double RmsPx, bool IsRejected);

internal sealed record StoredFeature(Pixel From, Pixel To, bool IsUsed);

internal sealed record StoredLimbPoint(Pixel Position, Pixel Outward, double ResidualPx, bool IsUsed);

namespace Vbn.Formats.Stored;

/// <summary>What can be read quickly of a line of either journal.</summary>
/// <param name="Sample">Null for an image.</param>
/// <param name="File">Null for a sample.</param>
internal sealed record StoredHeading(int? Sample, string? File, string? Release);

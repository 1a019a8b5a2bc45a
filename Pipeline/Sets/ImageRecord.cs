using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.ImageProcessing;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Stars;
using Vbn.StarId.Attitude;

namespace Vbn.Pipeline.Sets;

/// <summary>
/// What the star tracker made of one image file: the costly part of a batch, and all that the later stages need. It is stored in run
/// folders, so its names are part of the format.
/// </summary>
/// <param name="File">As the user gave it.</param>
/// <param name="Path">In full.</param>
/// <param name="Unreadable">Why the file gave no pixels. Then there is no <paramref name="Fix"/>.</param>
internal sealed record ImageRecord(
    string File, string Path, Epoch? Time, string? Unreadable = null, StoredFix? Fix = null, SuppliedAttitude? Supplied = null)
{
    /// <summary>Of the file. Null if it could not be read, or if version 0.1.0 made the record.</summary>
    public string? Sha256 { get; init; }

    /// <summary>The instrument that took it.</summary>
    public string Camera { get; init; } = CameraInstrument.UsualName;

    /// <summary>Null unless its list gives it.</summary>
    public double? ExposureMs { get; init; }

    /// <summary>Null if it could not be read, or if an earlier release made the record.</summary>
    public FrameLook? Look { get; init; }

    /// <summary>With what was made of its pixels.</summary>
    public ImageRecord With(StarFix fix, Frame pixels) =>
        this with { Fix = StoredFix.Of(fix), Look = FrameLook.Of(pixels, fix.Comparable) };

    /// <summary>For a frame of a set, which has a time.</summary>
    public FrameReading ToReading() => new(Time.GetValueOrDefault(), Fix?.Restore()) { Instrument = Camera };
}

internal sealed record StoredFix(AttitudeOutcome Outcome, Detection Detection, StoredField? Field, string? Diagnosis, FrameDetail? Detail)
{
    public FrameDiscs? Discs { get; init; }

    public static StoredFix Of(StarFix fix) => new(
        fix.Outcome, fix.Detection,
        fix.Field is { } field
            ? new(CameraSettings.Of(field.Camera), field.Stars, field.Rejected, field.ZeroPointMagnitude, field.Supplied)
            {
                RateRadS = field.Camera.Shutter.RateRadS,
                IsRateOfTrails = field.Camera.Shutter.IsRateOfTrails,
            }
            : null,
        fix.Diagnosis, fix.Detail)
    {
        Discs = fix.Discs,
    };

    public StarFix Restore() => new(
        Outcome, Detection,
        Field is null
            ? null
            : new(Field.TurningCamera, Detection.Centroids, Field.Stars, Field.Rejected, Field.ZeroPointMagnitude, Field.Supplied),
        Diagnosis, Detail)
    {
        Discs = Discs,
    };
}

internal sealed record StoredField(CameraSettings Camera, IReadOnlyList<IdentifiedStar> Stars,
    IReadOnlyList<int> Rejected, double ZeroPointMagnitude, SuppliedAttitude? Supplied)
{
    /// <summary>Zero without a rolling shutter.</summary>
    public Vec3 RateRadS { get; init; }

    public bool IsRateOfTrails { get; init; }

    public CameraModel TurningCamera => RateRadS == default ? Camera.ToModel() : Camera.ToModel().Turning(RateRadS, IsRateOfTrails);
}

/// <summary>One image of a batch, through every stage.</summary>
/// <param name="Fix">Null if the file was unreadable.</param>
internal sealed record ProcessedImage(ImageRecord Record, StarFix? Fix, FrameResult Step)
{
    public IEnumerable<Fault> Faults =>
        Fix is null ? [new(FailureCause.Unreadable, Record.Unreadable ?? "")] : FrameAccount.FaultsOf(Fix, Step);

    /// <param name="index">Its place in the batch.</param>
    public FrameRow ToRow(int index)
    {
        FrameRow row = Fix is null
            ? new(index, Record.Time) { Faults = [.. Faults] }
            : FrameRow.Of(index, Record.Time, Fix, Step, Record.Look);
        return row with { File = Record.File, Camera = Record.Camera, ExposureMs = Record.ExposureMs };
    }

    /// <param name="navigate">Gives the step for a frame's time, if it has one, and its stars, if it could be read.</param>
    public static IEnumerable<ProcessedImage> From(IEnumerable<ImageRecord> records, Func<Epoch?, StarFix?, FrameResult> navigate) =>
        records.Select(record =>
        {
            StarFix? fix = record.Fix?.Restore();
            return new ProcessedImage(record, fix, navigate(record.Time, fix));
        });
}

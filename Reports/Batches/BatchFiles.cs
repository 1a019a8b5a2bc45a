using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Formats.Fits;
using Vbn.Formats.Stored;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Techniques;
using Vbn.Reports.Failures;
using Vbn.Reports.Tables;

namespace Vbn.Reports.Batches;

/// <summary>The CSV tables of <c>solve</c> and <c>navigate</c>, from a stream of images.</summary>
internal static class BatchFiles
{
    public static FailureSection Write(OwnFiles folder, IEnumerable<ProcessedImage> images, BatchStatistics statistics, bool writesWcs)
    {
        using var attitudes = new CsvOutput(
            folder.Create(ResultFiles.Attitudes),
            "file,time,status,reason,ra_deg,dec_deg,up_pa_deg,fov_x_deg,mirrored,qw,qx,qy,qz,stars,rms_arcsec,"
                + "fx_px,fy_px,cx_px,cy_px,k1,k2,wcs,model," + Columns.Rate);
        using var beacons = new CsvOutput(
            folder.Create(ResultFiles.Beacons),
            "file,time,body,status,x_px,y_px,predicted_x_px,predicted_y_px,innovation_sigma,recovery,reason,"
                + "radius_px,range_km,sigma_range_km");
        HashSet<string> wcsNames = new(StringComparer.OrdinalIgnoreCase);
        using BackgroundCommits? wcsFiles = writesWcs ? new() : null;
        foreach (ProcessedImage image in images)
        {
            statistics.Add(image);
            (string file, Epoch? time) = (image.Record.File, image.Record.Time);
            string? wcs = wcsFiles is null ? null : WriteWcs(wcsFiles, folder, image, wcsNames);
            CameraModel? camera = image.Step.Attitude is null ? null : image.Step.Camera ?? image.Fix?.Field?.Camera;
            object?[] rate = camera is { Shutter.Skews: true }
                ? [camera.Shutter.RateRadS.Map(double.RadiansToDegrees)]
                : [null, null, null];
            attitudes.Row([file, time, .. AttitudeCells(image), wcs, camera?.Model, .. rate]);
            foreach (Sighting sighting in image.Step.Sightings)
            {
                Pixel? predicted = sighting.Predicted;
                beacons.Row(
                    file, time, sighting.Body, sighting.Status, sighting.Measured?.X, sighting.Measured?.Y, predicted?.X, predicted?.Y,
                    sighting.Check?.WorstAxisSigmas, sighting.CausedRecovery, sighting.Reason,
                    sighting.Limb?.RadiusPx, sighting.Limb?.RangeKm, sighting.Limb?.SigmaRangeKm);
            }
        }

        wcsFiles?.Finish();
        beacons.Commit();
        attitudes.Commit();
        return new(FrameFiles.Write(folder, RunRows.OfBatch(statistics.Rows)));
    }

    /// <returns>The file's path within the folder, or null if the image has no attitude.</returns>
    private static string? WriteWcs(BackgroundCommits files, OwnFiles folder, ProcessedImage image, HashSet<string> usedNames)
    {
        // A WCS takes pixels to catalogue places, so it is the stars' own attitude that belongs in it, aberration and all.
        if (image.Fix?.Field is not { } field)
        {
            return null;
        }

        string stem = ResultFiles.WcsStem(image.Record.File), name = stem;
        for (int copy = 2; !usedNames.Add(name); copy++)
        {
            name = $"{stem}-{copy}";
        }

        string path = $"{ResultFiles.WcsFolder}/{name}.wcs";
        Directory.CreateDirectory(folder.PathOf(ResultFiles.WcsFolder));
        byte[] header = WcsHeader.Bytes(field.Camera, field.Attitude.Rotation);
        files.Write(folder.Create(path), stream => stream.Write(header));
        return path;
    }

    private static object?[] AttitudeCells(ProcessedImage image)
    {
        if ((image.Step.Camera ?? image.Fix?.Field?.Camera) is not { } camera || image.Step.Attitude is not { } attitude)
        {
            return ["failed", image.Faults.First().Reason, .. new object?[17]];
        }

        (Angle ra, Angle dec, Angle up) = ImagePointing.Of(camera, attitude.Rotation);
        (double scalar, Vec3 vector) = attitude.Rotation.ToQuaternion();
        return
        [
            "ok", image.Fix?.Caution ?? "", ra.Degrees, dec.Degrees, up.Degrees, camera.FieldOfViewX.Degrees, camera.IsMirrored,
            scalar, vector, attitude.Pairs.Count,
            attitude.Pairs.Count > 0 ? attitude.RmsResidual.Arcseconds : null, Math.Abs(camera.FocalLengthPx.X), camera.FocalLengthPx.Y,
            camera.PrincipalPoint.X, camera.PrincipalPoint.Y, camera.Distortion.K1, camera.Distortion.K2,
        ];
    }
}

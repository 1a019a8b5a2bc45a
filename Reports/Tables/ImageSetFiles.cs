using Vbn.Core;
using Vbn.Formats;
using Vbn.Pipeline;
using Vbn.Render;
using Vbn.Simulation;

namespace Vbn.Reports;

/// <summary>The text files of a rendered image set.</summary>
internal static class ImageSetFiles
{
    public const string TruthFile = "truth.csv";

    public static IReadOnlyList<string> Names { get; } =
        [FrameList.FileName, DirectionList.FileName, FrameList.SettingsFileName, TruthFile];

    /// <summary>The list of frames appears last, so an unfinished set does not open.</summary>
    /// <returns>The number of frames.</returns>
    public static int Write(
        string folder, FlightSettings settings, IEnumerable<(string File, Body Target, FrameTruth Truth, FrameLabel Label)> frames,
        bool hasAttitudes)
    {
        using var list = new CsvOutput(
            Path.Combine(folder, FrameList.FileName), FrameList.Header + (hasAttitudes ? ",qw,qx,qy,qz,sigma_arcsec" : ""));
        using var truths = new CsvOutput(
            Path.Combine(folder, TruthFile),
            $"file,time,ra_deg,dec_deg,up_pa_deg,body,x_px,y_px,{Columns.State()},qw,qx,qy,qz,radius_px,range_km");
        int count = 0;
        foreach ((string file, Body target, FrameTruth truth, FrameLabel label) in frames)
        {
            (Epoch epoch, StateVector state, Rotation attitude, _) = truth.Pose;
            (Angle ra, Angle dec, Angle up) = ImagePointing.Of(label.TrueCamera, attitude);
            (double scalar, Vec3 vector) = attitude.ToQuaternion();
            PlanetTruth? planet = truth.Of(target);
            list.Row([file, label.Stamp, .. Cells(label.Supplied)]);
            truths.Row(
                file, epoch, ra.Degrees, dec.Degrees, up.Degrees, target, planet?.Position.X, planet?.Position.Y, state, scalar, vector,
                planet?.RadiusPx, planet?.RangeKm);
            settings = label.Manoeuvres is { } flown ? settings with { Manoeuvres = flown } : settings;
            count++;
        }

        AtomicFile.Write(Path.Combine(folder, FrameList.SettingsFileName), TomlWriter.Document(SettingsWriter.All(settings)));
        truths.Commit();
        list.Commit();
        return count;
    }

    private static object?[] Cells(SuppliedAttitude? supplied)
    {
        if (supplied is null)
        {
            return [];
        }

        (double scalar, Vec3 vector) = supplied.Rotation.ToQuaternion();
        return [scalar, vector, supplied.SigmaArcsec];
    }
}

using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.Formats.Csv;
using Vbn.Formats.Trajectories;

namespace Vbn.Api.Scoring;

/// <summary>A row of a set's <c>truth.csv</c>.</summary>
/// <param name="Time">The true one, which the clock's error sets apart from the frame's.</param>
/// <param name="State">Sun-centred.</param>
internal sealed record TruePose(Epoch Time, StateVector State, Rotation Attitude);

/// <summary>Reads the tables that have an attitude for each image: the truth, and a user's own.</summary>
internal static class AttitudeTables
{
    private static readonly string[] PointingColumns = ["ra_deg", "dec_deg", "up_pa_deg"];

    public static Dictionary<string, TruePose> Truth(string path, IReadOnlyCollection<string> images)
    {
        static TruePose PoseOf(TableRow row) => new(
            row.Time("time"), StateVector.From(Array.ConvertAll(StateCsv.Components, row.Number)),
            FrameList.Attitude(row)?.Rotation ?? throw new InputException($"{row.Place}: qw is empty. Render the set again."));

        string[] columns = ["time", "qw", .. StateCsv.Components];
        Dictionary<string, List<TruePose>> rows = RowsByImage.Read(path, columns, images, PoseOf, warn: _ => { });
        return images.ToDictionary(image => image, image => rows.GetValueOrDefault(image)?[0]
            ?? throw new InputException($"{path}: {image} has no row. Render the set again, or take that frame out of frames.csv."));
    }

    /// <summary>As <c>attitudes.csv</c> has them: by a quaternion, or else by the pointing of the image's centre.</summary>
    /// <param name="cameras">By image.</param>
    /// <returns>For each image that has one.</returns>
    public static Dictionary<string, SuppliedAttitude> Own(
        string path, IReadOnlyDictionary<string, CameraModel> cameras, Action<string> warn)
    {
        Dictionary<string, SuppliedAttitude> attitudes = [];
        foreach ((string image, List<TableRow> rows) in RowsByImage.Read(path, [], [.. cameras.Keys], row => row, warn))
        {
            if (rows.Count > 1)
            {
                throw new InputException($"{rows[1].Place}: line {rows[0].Line} is of {image} too. Keep one.");
            }

            if (!rows[0]["status"].Equals("failed", StringComparison.OrdinalIgnoreCase)
                && AttitudeOf(rows[0], cameras[image]) is { } attitude)
            {
                attitudes[image] = attitude;
            }
        }

        return attitudes;
    }

    private static SuppliedAttitude? AttitudeOf(TableRow row, CameraModel camera)
    {
        if (row.Has("qw") || !PointingColumns.All(row.Has))
        {
            return FrameList.Attitude(row) ?? (row.Has("qw") ? null
                : throw new InputException(
                    $"{row.Path}: the table has no attitude. Add qw, qx, qy and qz, or ra_deg, dec_deg and up_pa_deg."));
        }

        if (PointingColumns.All(column => row[column] == ""))
        {
            return null;
        }

        Vec3 centre = Sky.Direction(Angle.FromDegrees(row.Number("ra_deg", -360, 360)), Angle.FromDegrees(row.Number("dec_deg", -90, 90)));
        var pointing = new ImagePointing(Sky.RightAscension(centre), Sky.Declination(centre), Angle.FromDegrees(row.Number("up_pa_deg")));
        return new(pointing.AttitudeOf(camera), FrameList.SigmaArcsec(row));
    }
}

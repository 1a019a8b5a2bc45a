using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Beacons;
using Vbn.Pipeline.Outcomes;
using Vbn.Render;
using Vbn.Simulation.Events;

namespace Vbn.Simulation.Logs;

/// <summary>A simulated frame's row: the flight side's, with the truth beside it.</summary>
internal static class TrueRows
{
    /// <param name="ephemeris">For the bodies that the frame does not show.</param>
    public static FrameRow Of(FrameProcessed frame, CaseStep step, Ephemeris ephemeris)
    {
        Pose pose = frame.Truth.Pose;
        var row = FrameRow.Of(frame.Index, pose.Epoch, step.Fix, step.Step, step.Look);
        Body? target = frame.FacesTarget ? frame.Target : null;
        IEnumerable<BodyRow> bodies = target is { } wanted && row.Of(wanted) is null ? row.Bodies.Append(new(wanted)) : row.Bodies;
        row = row with
        {
            Camera = frame.Label.Camera,
            ExposureMs = frame.Label.ExposureMs,
            IndexStars = step.IndexMagnitude is { } faintest ? StarsTo(faintest, frame) : null,
            AttitudeErrorArcsec = step.Step.Attitude?.Rotation.AngleTo(pose.Attitude).Arcseconds,
            Target = target,
            Faults = [.. FrameJudge.Faults(frame, step)],
            Draws = [.. frame.Label.Draws.Select(value => ("", value))],
        };
        return row with { Bodies = [.. bodies.Select(body => WithTruth(body, frame, step, ephemeris, hasFailed: row.Faults.Count > 0))] };
    }

    private static int? StarsTo(double magnitude, FrameProcessed frame) =>
        frame.Truth.Exposure?.View.Stars.Count(star => star.Magnitude <= magnitude && frame.Label.TrueCamera.Contains(star.Position));

    private static BodyRow WithTruth(BodyRow row, FrameProcessed frame, CaseStep step, Ephemeris ephemeris, bool hasFailed)
    {
        Pose pose = frame.Truth.Pose;
        CameraModel camera = frame.Label.TrueCamera;
        var view = PlanetView.From(ephemeris, row.Body, pose.Epoch, pose.State.PositionKm);
        PlanetTruth? shown = frame.Truth.Of(row.Body);
        Vec3 direction = pose.Attitude * view.Direction;
        Pixel? place = shown?.Position
            ?? frame.Truth.Exposure?.Planets.Cast<PlanetTruth?>().FirstOrDefault(one => one?.Body == row.Body)?.Position
            ?? (direction.Z > 0 ? (camera.CanProject(direction) ? camera : camera.With(default)).Project(direction) : null);
        row = row with
        {
            Magnitude = shown?.Magnitude ?? view.Magnitude,
            Snr = null,
            SunDeg = view.SunAngle.Degrees,
            SizePx = BodyRow.SizeOf(shown is { RangeKm: > 0 and var rangeKm } ? view with { DistanceKm = rangeKm } : view, camera),
            EdgePx = place is { } known ? BodyRow.EdgeOf(known, camera) : null,
            Truth = shown?.Position,
            Spot = Spot.Unknown,
        };
        if (shown is not { } planet || frame.Truth.Exposure is not { } exposure)
        {
            return row;
        }

        double electrons = exposure.ElectronsOf(planet);
        double gain = exposure.Settings.Detector.GainEPerDn;
        double skyElectrons = gain * step.Look.NoiseDn;
        double pixels = BodyRow.PixelsOf(exposure.Settings.Optics.DefocusPx, 2 * planet.RadiusPx);
        row = row with { Snr = electrons / Math.Sqrt(electrons + pixels * skyElectrons * skyElectrons) };
        return hasFailed ? row with { Spot = row.SpotAt(planet.Position, step.Fix, electrons / gain) } : row;
    }
}

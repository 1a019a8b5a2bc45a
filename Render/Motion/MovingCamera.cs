using Vbn.Core;
using Vbn.Core.Camera;

namespace Vbn.Render.Motion;

/// <summary>
/// A true camera during one frame. Its rows are exposed one after another while it turns, so each has an attitude of its own. Directions
/// are on the middle row's axes. It shares no model with the flight side's <see cref="Shutter"/>.
/// </summary>
internal sealed class MovingCamera
{
    /// <summary>A place is sought until its row moves less than this. It is then within a small share of that.</summary>
    private const double SettledRows = 0.1;
    private const int MaxRounds = 8;

    /// <summary>Rows this far outside the image can still light it.</summary>
    private const int MarginRows = 32;

    /// <summary>The mean turn of each row's exposure. Null where all rows have the same.</summary>
    private readonly Vec3[]? rowTurnsRad;
    private readonly double lineTimeS;

    public MovingCamera(CameraModel lens, AttitudeHistory history, double lineTimeS)
    {
        Lens = lens;
        History = history;
        this.lineTimeS = lineTimeS;
        if (lineTimeS != 0 && !history.IsStill)
        {
            rowTurnsRad = [.. Enumerable.Range(-MarginRows, lens.Height + 2 * MarginRows).Select(row => history.MeanTurnRad(TimeS(row)))];
        }
    }

    public CameraModel Lens { get; }

    public AttitudeHistory History { get; }

    public bool Skews => rowTurnsRad is not null;

    /// <summary>One that does not move.</summary>
    public static MovingCamera Still(CameraModel lens) => new(lens, new(default, default, 0, default), 0);

    /// <summary>Of the middle of a row's exposure.</summary>
    public double TimeS(double row) => lineTimeS * (row - Lens.Centre.Y);

    /// <summary>The mean place of a direction's light.</summary>
    public Pixel Project(Vec3 direction)
    {
        Pixel place = Lens.Project(direction);
        for (int round = 0; Skews && round < MaxRounds; round++)
        {
            double row = place.Y;
            place = Lens.Project(direction + direction.Cross(TurnRad(row)));
            if (Math.Abs(place.Y - row) < SettledRows)
            {
                break;
            }
        }

        return place;
    }

    /// <summary>Where the light falls that a still camera would put at a place.</summary>
    public Pixel Moved(Pixel still) => Skews && Lens.Direction(still) is var ray && double.IsFinite(ray.Z) ? Project(ray) : still;

    public Vec3 Direction(Pixel place)
    {
        Vec3 ray = Lens.Direction(place);
        return Skews ? (ray - ray.Cross(TurnRad(place.Y))).Normalized() : ray;
    }

    /// <summary>How a place in the image moves with a turn of the camera.</summary>
    public PixelJacobian ShiftByTurn(Pixel place)
    {
        Vec3 ray = Lens.Direction(place);
        PixelJacobian byRay = Lens.ProjectionJacobian(ray);
        return new(byRay.OfX.Cross(ray), byRay.OfY.Cross(ray));
    }

    /// <summary>How far the drift carries a place during its exposure.</summary>
    public Pixel Travel(Pixel place)
    {
        if (History.RateRadS == default)
        {
            return default;
        }

        Vec3 ray = Lens.Direction(place);
        return Lens.ProjectionJacobian(ray) * ray.Cross(History.DriftRad);
    }

    private Vec3 TurnRad(double row)
    {
        Vec3[] turns = rowTurnsRad ?? [default, default];
        double place = double.ClampNative(row + MarginRows, 0, turns.Length - 1.001);
        int before = double.IsNaN(row) ? 0 : double.ConvertToIntegerNative<int>(place);
        return turns[before] + (place - before) * (turns[before + 1] - turns[before]);
    }
}

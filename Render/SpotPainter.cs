using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Render.Bodies;
using Vbn.Render.Motion;
using Vbn.Render.Sensor;
using Vbn.Render.Stars;

namespace Vbn.Render;

/// <summary>
/// Draws one exposure's sources along the path that the camera's turning gives them, each as finely as its noise can show.
/// </summary>
internal sealed class SpotPainter(Exposure exposure, LightMap light)
{
    /// <summary>A part of a source with less light than this many times a pixel's noise is drawn as one Gaussian.</summary>
    private const double PieceNoises = 12;

    /// <summary>So is a part that spreads less than this share of the spot's own deviation.</summary>
    private const double PieceSpots = 0.6;

    /// <summary>Under a rolling shutter, rows that meet the vibration at the same of these many phases share a path.</summary>
    private const int Phases = 16;

    /// <summary>A statistical star this far outside the image can still light it.</summary>
    private const double MarginPx = 12;

    /// <summary>A limit on the work of blurring a disc.</summary>
    private const int MaxDiscSteps = 16;

    private readonly MovingCamera camera = exposure.Camera;
    private readonly PointSpread spread = new(exposure.Settings.Optics, exposure.Camera.Lens);
    private readonly double spotPx = Math.Max(0.25, exposure.Settings.Optics.DefocusPx);
    private readonly double noiseElectrons = exposure.NoiseElectrons;
    private readonly BlurPiece?[] paths = new BlurPiece[Phases];

    public void AddStars()
    {
        exposure.VisitStars((_, place, electrons) => Add(place, electrons));
        exposure.VisitFaintStars(AddFaint);
    }

    /// <summary>A body that is too small to be traced. A globe has no points.</summary>
    public void AddPoints(in PlanetTruth planet)
    {
        double electrons = exposure.ElectronsOf(planet);
        foreach ((Pixel offset, double share) in planet.Light)
        {
            Add(planet.Position + offset, share * electrons);
        }
    }

    /// <summary>The blur of a disc at a place, as a sum of Gaussians.</summary>
    public List<BlurPart> BlurAt(Pixel centre) => spread.PartsAt(centre, corePx => camera.History.Vibrates
        ? Parts(PathAt(centre), camera.ShiftByTurn(centre), MaxDiscSteps)
        : Steps(camera.Travel(centre), corePx));

    private static IEnumerable<BlurPart> Steps(Pixel travel, double corePx)
    {
        int steps = (int)Math.Min(MaxDiscSteps, 1 + travel.Length / corePx);
        return Enumerable.Range(0, steps).Select(step => new BlurPart(((step + 0.5) / steps - 0.5) * travel, 0, 1.0 / steps));
    }

    private static Pixel VariancePx2(BlurPiece piece, in PixelJacobian shift) =>
        new(shift.OfX.Dot(piece.SpreadRad2 * shift.OfX), shift.OfY.Dot(piece.SpreadRad2 * shift.OfY));

    private IEnumerable<BlurPart> Parts(BlurPiece piece, PixelJacobian shift, int most)
    {
        Pixel variancePx2 = VariancePx2(piece, shift);
        return most == 1 || IsPoint(piece, variancePx2)
            ? [new(shift * piece.MeanRad, Math.Sqrt((variancePx2.X + variancePx2.Y) / 2), piece.Share)]
            : Parts(piece.Halves.Item1, shift, most / 2).Concat(Parts(piece.Halves.Item2, shift, most / 2));
    }

    private bool IsPoint(BlurPiece piece, Pixel variancePx2) =>
        !piece.CanBeHalved || variancePx2.X + variancePx2.Y < PieceSpots * PieceSpots * spotPx * spotPx;

    /// <summary>A catalogue star, or a part of a body.</summary>
    private void Add(Pixel position, double electrons)
    {
        if (camera.History.Vibrates)
        {
            AddInPieces(position, electrons);
            return;
        }

        // A drift alone spreads the source evenly along a line.
        Pixel travel = camera.Travel(position);
        double stepPx = Math.Max(0.25, exposure.Settings.Optics.DefocusPx / 2);
        int steps = (int)Math.Min(1 + travel.Length / stepPx, 4.0 * (camera.Lens.Width + camera.Lens.Height));
        for (int step = 0; step < steps; step++)
        {
            spread.Draw(light, position + ((step + 0.5) / steps - 0.5) * travel, electrons / steps);
        }
    }

    /// <summary>
    /// The statistical stars of one small part of the image. Those below the noise, where no shape can show, go into one pixel. Those that
    /// are one Gaussian share the blur of the first.
    /// </summary>
    private void AddFaint(ReadOnlySpan<FaintStar> stars)
    {
        (int width, int height) = (camera.Lens.Width, camera.Lens.Height);
        Pixel? blurPx2 = null;
        foreach (ref readonly FaintStar star in stars)
        {
            (double x, double y) = star.Position;
            if (star.Electrons < noiseElectrons)
            {
                if (x > -0.5 & x < width - 0.5 & y > -0.5 & y < height - 0.5)
                {
                    light.Add(
                        double.ConvertToIntegerNative<int>(y + 0.5) * width + double.ConvertToIntegerNative<int>(x + 0.5), star.Electrons);
                }
            }
            else if (x > -MarginPx & x < width + MarginPx & y > -MarginPx & y < height + MarginPx)
            {
                if (star.Electrons < PieceNoises * noiseElectrons)
                {
                    blurPx2 ??= camera.History.IsStill ? default : VariancePx2(PathAt(star.Position), camera.ShiftByTurn(star.Position));
                    spread.Draw(light, star.Position, star.Electrons, blurPx2.Value);
                }
                else
                {
                    AddInPieces(star.Position, star.Electrons);
                }
            }
        }
    }

    private void AddInPieces(Pixel position, double electrons)
    {
        if (camera.History.IsStill)
        {
            spread.Draw(light, position, electrons);
        }
        else if (camera.ShiftByTurn(position) is var shift && double.IsFinite(shift.OfX.Y))
        {
            AddPiece(PathAt(position), shift, position, electrons);
        }
    }

    private void AddPiece(BlurPiece piece, in PixelJacobian shift, Pixel position, double electrons)
    {
        Pixel variancePx2 = VariancePx2(piece, shift);
        if (electrons * piece.Share < PieceNoises * noiseElectrons || IsPoint(piece, variancePx2))
        {
            spread.Draw(light, position + shift * piece.MeanRad, electrons * piece.Share, variancePx2);
            return;
        }

        (BlurPiece first, BlurPiece second) = piece.Halves;
        AddPiece(first, shift, position, electrons);
        AddPiece(second, shift, position, electrons);
    }

    private BlurPiece PathAt(Pixel position)
    {
        int phase = (int)((long)Math.Round(Phases * camera.History.Hz * camera.TimeS(position.Y)) & (Phases - 1));
        return paths[phase] ??= BlurPiece.Of(camera.History, (double)phase / Phases, spotPx * camera.Lens.PixelAngle.Radians);
    }
}

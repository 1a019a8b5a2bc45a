using SkiaSharp;
using Vbn.Core;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Techniques;

namespace Vbn.Reports.Frames;

/// <summary>A frame with what the pipeline made of it, and beside it a zoom on the beacon and a key.</summary>
internal sealed class FrameOverlay
{
    private const int ZoomSide = 340;
    private const int Gap = 16;
    private const int MinHeight = 680, TwoPanelHeight = 1000;
    private const int LabelledStars = 8;

    /// <summary>More marks of one kind would hide the image.</summary>
    private const int MaxMarks = 300;

    private readonly FrameAccount account;
    private readonly Stretch stretch;
    private readonly SKCanvas canvas;
    private readonly Marks marks;

    private FrameOverlay(Frame frame, FrameAccount account, SKCanvas canvas, Marks marks)
    {
        this.account = account;
        this.canvas = canvas;
        this.marks = marks;
        stretch = new(frame, keepsShading: HasLimb || HasTracks);
    }

    private bool HasLimb => account.Beacons.Any(beacon => beacon.Limb is not null);

    private bool HasTracks => account.Beacons.Any(beacon => beacon.Tracks is not null);

    public static byte[] Png(Frame frame, FrameAccount account) => Encode(frame, account, 1024, SKEncodedImageFormat.Png);

    /// <summary>Smaller, for a gallery.</summary>
    public static byte[] Jpeg(Frame frame, FrameAccount account) => Encode(frame, account, MinHeight, SKEncodedImageFormat.Jpeg);

    private static byte[] Encode(Frame frame, FrameAccount account, int side, SKEncodedImageFormat format)
    {
        float scale = (float)side / Math.Max(frame.Width, frame.Height);
        var main = new View(new(0, 0, frame.Width, frame.Height), default, scale);
        using var surface = SKSurface.Create(
            new SKImageInfo((int)main.Area.Right + ZoomSide + 2 * Gap, Math.Max(MinHeight, (int)main.Area.Bottom)));
        using var marks = new Marks(surface.Canvas);
        surface.Canvas.Clear(new SKColor(0x1C, 0x24, 0x30));
        new FrameOverlay(frame, account, surface.Canvas, marks).Draw(main);
        using SKImage image = surface.Snapshot();
        using SKData data = image.Encode(format, 80);
        return data.ToArray();
    }

    private void Draw(View main)
    {
        DrawView(main, isZoom: false);
        float left = main.Area.Right + Gap, bottom = 0;
        BeaconAccount[] faultyFirst = [.. account.Beacons.OrderBy(one => account.Faults.All(fault => fault.Body != one.Body))];
        if (faultyFirst is [{ Limb: null, Tracks: null } beacon, ..] && ZoomPart(beacon) is { } part)
        {
            var zoom = new View(part, new(left, 2.5f * Gap), (float)ZoomSide / part.Width);
            marks.Text($"{Words.Title(beacon.Body)}: {part.Width} × {part.Height} px", new(left, 1.3f * Gap), Marks.TextColour);
            DrawView(zoom, isZoom: true);
            bottom = zoom.Area.Bottom;
        }

        // A gallery's picture has room for one panel above the key.
        bool hasRoom = bottom == 0 || main.Area.Bottom >= TwoPanelHeight;
        if (hasRoom && Array.Find(faultyFirst, one => one.Limb is not null) is { Limb: { } limb } resolved)
        {
            var area = SKRect.Create(left, bottom + 2.5f * Gap, ZoomSide, 0.6f * ZoomSide);
            string fitted = limb.IsOfShape ? "shape" : "limb";
            marks.Text($"{Words.Title(resolved.Body)}: the {fitted}'s residuals", new(left, bottom + 1.3f * Gap), Marks.TextColour);
            LimbPanel.Draw(marks, limb, area);
            bottom = area.Bottom + Gap;
        }

        float keyTop = bottom + 2 * Gap;
        foreach ((int row, (Mark mark, string meaning)) in Key().Index())
        {
            marks.Draw(mark, new(left + 14, keyTop + 30 * row));
            marks.Text(meaning, new(left + 40, keyTop + 30 * row), Marks.TextColour);
        }

        if (account.Compass is { } compass)
        {
            var origin = new SKPoint(left + ZoomSide - 62, Math.Max(MinHeight, main.Area.Bottom) - 66);
            foreach ((string name, Pixel step) in new[] { ("N", compass.North), ("E", compass.East) })
            {
                SKPoint Along(double length, double aside = 0) =>
                    origin + new SKPoint((float)(length * step.X - aside * step.Y), (float)(length * step.Y + aside * step.X));
                marks.Path([origin, Along(40), Along(32, 4), Along(40), Along(32, -4)], Marks.TextColour);
                marks.Text(name, Along(53), Marks.TextColour, align: SKTextAlign.Center);
            }
        }
    }

    private IEnumerable<(Mark Mark, string Meaning)> Key()
    {
        yield return (Mark.Star, $"matched star ({account.Stars.Count})");
        yield return (Mark.Spike, $"spike ({account.Spikes.Count})");
        yield return (Mark.Rejected, $"{(account.Attitude is null ? "unidentified" : "rejected")} detection ({account.Rejected.Count})");
        if (account.Beacons.Any(beacon => beacon.Ellipse is not null))
        {
            yield return (Mark.Predicted, "prediction, with 3σ ellipse");
        }

        if (account.Beacons.Any(beacon => beacon is { Ellipse: not null, Tracks: null } || beacon.Measured is not null))
        {
            yield return (Mark.Chosen, HasLimb ? "measured centre" : "chosen spike");
        }

        if (account.Beacons.Select(beacon => beacon.Limb).FirstOrDefault(limb => limb is not null) is { } first)
        {
            string point = first.IsOfShape ? "patch" : "limb point";
            yield return (Mark.Outline, "fitted outline");
            yield return (Mark.Limb, $"{point}, with {first.ResidualScale} × its residual");
            yield return (Mark.LimbSetAside, $"{point} set aside");
        }

        if (HasTracks)
        {
            yield return (Mark.Track, "feature, with its track");
            yield return (Mark.TrackSetAside, "feature set aside");
        }

        if (account.Beacons.Any(beacon => beacon.Truth is not null))
        {
            yield return (Mark.Truth, "true planet");
        }
    }

    /// <summary>A square that holds the prediction, the choice and the truth, and the ellipse too unless it is huge.</summary>
    private static SKRectI? ZoomPart(BeaconAccount beacon)
    {
        Pixel[] points = [.. new[] { beacon.Ellipse?.Centre, beacon.Measured, beacon.Truth }.OfType<Pixel>()];
        if (points.Length == 0)
        {
            return null;
        }

        var centre = new Pixel((points.Min(point => point.X) + points.Max(point => point.X)) / 2,
            (points.Min(point => point.Y) + points.Max(point => point.Y)) / 2);
        double reach = 1.2 * points.Max(point => (point - centre).Length) + Math.Min(40, beacon.Ellipse?.SemiMajorPx ?? 0);
        int half = (int)Math.Clamp(reach + 2, 5, 2000);
        return SKRectI.Create((int)Math.Round(centre.X) - half, (int)Math.Round(centre.Y) - half, 2 * half + 1, 2 * half + 1);
    }

    private void DrawView(View view, bool isZoom)
    {
        canvas.Save();
        canvas.ClipRect(view.Area);
        int binning = Math.Max(1, (int)(1 / view.Scale));
        using SKImage image = stretch.Image(view.Part, binning);
        canvas.DrawImage(
            image, SKRect.Create(view.Corner, new(image.Width * binning * view.Scale, image.Height * binning * view.Scale)),
            new SKSamplingOptions(view.Scale >= 1 ? SKFilterMode.Nearest : SKFilterMode.Linear));

        DrawAll(Mark.Star, account.Stars.Select(star => star.Position));
        DrawAll(Mark.Spike, account.Spikes.Where(spike => account.Beacons.All(beacon => beacon.Measured != spike)));
        DrawAll(Mark.Rejected, account.Rejected);
        foreach (StarMark star in account.Stars.Where(star => star.Hip != 0 && !isZoom).Take(LabelledStars))
        {
            Name($"HIP {star.Hip}", star.Position, Mark.Star, 12);
        }

        foreach (BeaconAccount beacon in account.Beacons)
        {
            marks.Path([.. beacon.Ellipse?.Outline().Select(view.Place) ?? []], Marks.Colour(Mark.Predicted));
            DrawLimb(beacon.Limb, view);
            foreach ((Pixel from, Pixel to, bool isUsed) in beacon.Tracks?.Features ?? [])
            {
                Mark mark = isUsed ? Mark.Track : Mark.TrackSetAside;
                marks.Path([view.Place(from), view.Place(to)], Marks.Colour(mark).WithAlpha(130));
                marks.Draw(mark, view.Place(to));
            }

            DrawOne(Mark.Predicted, beacon.Ellipse?.Centre);
            DrawOne(Mark.Chosen, beacon.Measured);
            DrawOne(Mark.Truth, beacon.Truth);
            if (!isZoom && (beacon.Truth ?? beacon.Measured ?? beacon.Ellipse?.Centre) is { } place)
            {
                Name(Words.Title(beacon.Body), place, beacon.Truth is null ? Mark.Chosen : Mark.Truth, 16);
            }
        }

        canvas.Restore();

        void DrawOne(Mark mark, Pixel? place) => DrawAll(mark, place is { } known ? [known] : []);

        void DrawAll(Mark mark, IEnumerable<Pixel> places)
        {
            foreach (Pixel place in places.Take(MaxMarks))
            {
                marks.Draw(mark, view.Place(place));
            }
        }

        void Name(string text, Pixel place, Mark mark, float size)
        {
            bool onLeft = view.Place(place).X > view.Area.Right - 100;
            marks.Text(text, view.Place(place) + new SKPoint(onLeft ? -size : size, 0), Marks.Colour(mark),
                size, onLeft ? SKTextAlign.Right : SKTextAlign.Left);
        }
    }

    private void DrawLimb(LimbSighting? limb, View view)
    {
        if (limb is null)
        {
            return;
        }

        // The outline has gaps where it leaves the lens's field.
        var sides = limb.Outline.Zip(limb.Outline.Skip(1).Concat(limb.Outline.Take(1))).ToList();
        double usualPx = sides.Select(side => (side.First - side.Second).Length).Order().ElementAtOrDefault(sides.Count / 4);
        foreach ((Pixel from, Pixel to) in sides.Where(side => (side.First - side.Second).Length < 2 * usualPx))
        {
            marks.Path([view.Place(from), view.Place(to)], Marks.Colour(Mark.Outline).WithAlpha(170));
        }

        foreach ((Pixel position, Pixel outward, double residualPx, bool isUsed) in limb.Points)
        {
            marks.Draw(isUsed ? Mark.Limb : Mark.LimbSetAside, view.Place(position));
            if (isUsed)
            {
                marks.Path(
                    [view.Place(position), view.Place(position + limb.ResidualScale * residualPx * outward)], Marks.Colour(Mark.Limb));
            }
        }
    }

    /// <summary>A part of the frame, and where on the canvas it goes.</summary>
    private readonly record struct View(SKRectI Part, SKPoint Corner, float Scale)
    {
        public SKRect Area => SKRect.Create(Corner, new(Part.Width * Scale, Part.Height * Scale));

        public SKPoint Place(Pixel pixel) =>
            Corner + new SKPoint((float)(pixel.X + 0.5 - Part.Left) * Scale, (float)(pixel.Y + 0.5 - Part.Top) * Scale);
    }
}

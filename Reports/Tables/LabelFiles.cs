using System.Text;
using Vbn.Formats.Csv;
using Vbn.Formats.Files;
using Vbn.Formats.Fits;
using Vbn.Formats.Images;
using Vbn.Formats.Stored;
using Vbn.Render;
using Vbn.Render.Labels;
using Vbn.Simulation.Scenarios;

namespace Vbn.Reports.Tables;

/// <summary>One frame's rows in the tables of labels.</summary>
internal sealed record LabelRows(
    string File, ReadOnlyMemory<byte> Objects, IReadOnlyList<OutlinePoint> Outlines, IReadOnlyList<double> Draws);

/// <summary>The files that say what a simulated set's frames show.</summary>
internal sealed class LabelFiles : IDisposable
{
    private readonly OwnFiles folder;
    private readonly AtomicFile objects;

    /// <summary>Null for a scenario with no discs, or with no draws.</summary>
    private readonly CsvOutput? outlines, draws;

    public LabelFiles(OwnFiles folder, CruiseScenario scenario)
    {
        this.folder = folder;
        objects = folder.Create(ResultFiles.Objects);
        objects.Stream.Write(Encoding.UTF8.GetBytes(ObjectRows.Header + "\n"));
        outlines = scenario.World.Sky.Discs ? new(folder.Create(ResultFiles.Outlines), "file,id,x_px,y_px,lit") : null;
        string[] keys = [.. scenario.Random.Entries.Select(entry => entry.Name)];
        draws = keys.Length > 0 ? new(folder.Create(ResultFiles.Draws), string.Join(',', keys.Prepend("file"))) : null;
    }

    public bool WritesMasks { get; init; }

    public bool WritesRanges { get; init; }

    /// <summary>Works out a frame's rows, and writes its mask and its ranges if they are wanted. Any thread may call it.</summary>
    public LabelRows Label(string file, Exposure exposure, IReadOnlyList<double> drawn, BackgroundCommits commits)
    {
        void WriteImage(string subfolder, string extension, Action<Stream> write)
        {
            string name = $"{subfolder}/{Path.ChangeExtension(file, extension)}";
            if (folder.OwnershipOf(name) != Ownership.Own)
            {
                Directory.CreateDirectory(folder.PathOf(subfolder));
                commits.Write(folder.Create(name), write);
            }
        }

        var pixels = new PixelLabels(exposure);
        if (WritesMasks)
        {
            WriteImage(ResultFiles.MasksFolder, "png", stream => ImageWriter.Write(stream, pixels.Mask(), ImageFormat.Png, default));
        }

        if (WritesRanges)
        {
            WriteImage(
                ResultFiles.RangesFolder, "fits", stream => FitsImage.Write(stream, pixels.RangesKm(), exposure.View.Lens.Width, "km"));
        }

        var labels = new FrameLabels(exposure);
        return new(file, ObjectRows.Of(file, labels), [.. labels.Outlines()], drawn);
    }

    /// <summary>In the order of the frames.</summary>
    public void Add(LabelRows rows)
    {
        objects.Stream.WriteInPieces(rows.Objects.Span);
        draws?.Row([rows.File, .. rows.Draws.Cast<object>()]);
        foreach (OutlinePoint point in rows.Outlines)
        {
            outlines?.Row(rows.File, point.Body.Name, Math.Round(point.Position.X, 4), Math.Round(point.Position.Y, 4), point.IsLit);
        }
    }

    public void Commit()
    {
        objects.Commit();
        outlines?.Commit();
        draws?.Commit();
    }

    public void Dispose()
    {
        objects.Dispose();
        outlines?.Dispose();
        draws?.Dispose();
    }
}

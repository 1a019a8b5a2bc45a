using Vbn.Core.Shapes;

namespace Vbn.Render.Bodies;

/// <summary>Keeps the last few true surfaces, as each takes up to a second to make. Safe to share between threads.</summary>
internal sealed class SurfaceStore
{
    /// <summary>The latest last.</summary>
    private readonly List<(object Key, Lazy<TrueSurface> Surface)> kept = [];

    /// <summary>Each thread flies its own sample, and may have two cameras.</summary>
    private static int MostKept => 2 * Environment.ProcessorCount;

    public TrueSurface Of(MeshShape shape, Appearance looks, int divisions)
    {
        object key = (shape, looks.TerrainSeed, looks.ReliefKm, looks.Contrast, divisions);
        Lazy<TrueSurface> surface;
        lock (kept)
        {
            surface = kept.Find(one => one.Key.Equals(key)).Surface ?? new(() => new(shape, looks, divisions));
            kept.RemoveAll(one => one.Surface == surface);
            kept.Add((key, surface));
            kept.RemoveRange(0, Math.Max(0, kept.Count - MostKept));
        }

        return surface.Value;
    }
}

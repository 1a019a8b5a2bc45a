namespace Vbn.Core;

/// <summary>A centroid taken for a star.</summary>
/// <param name="Centroid">Its index in the frame's list.</param>
/// <param name="Direction">The star's place, ICRF. Any catalogue will do.</param>
public readonly record struct CatalogMatch(int Centroid, Vec3 Direction);

/// <summary>
/// Lost-in-space star identification. It only proposes: the solver checks each candidate against the whole field, matches the other
/// stars, and fits the attitude. So a wrong candidate costs only time.
/// </summary>
public interface IStarIdentifier
{
    /// <summary>Candidates of four matches or more, the likeliest first. They are read until one is confirmed, and 200 at most.</summary>
    /// <param name="centroids">The most star-like first, and those by brightness.</param>
    /// <param name="camera">For a lens that is not calibrated, a pinhole of the given field of view. Null if none was given.</param>
    /// <param name="time">Mid-exposure.</param>
    IEnumerable<IReadOnlyList<CatalogMatch>> Identify(IReadOnlyList<Centroid> centroids, CameraModel? camera, Epoch time);
}

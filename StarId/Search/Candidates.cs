using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.StarId.Attitude;
using Vbn.StarId.Lens;

namespace Vbn.StarId.Search;

/// <summary>What an <see cref="IStarIdentifier"/> proposes, made ready to confirm.</summary>
internal static class Candidates
{
    private const int MaxCandidates = 200, FewestMatches = 4;

    /// <summary>Through a wide lens a span is not in proportion to the zoom, so each step corrects the last.</summary>
    private const int ZoomSteps = 6;

    /// <exception cref="InputException">A match names no centroid, or has no direction.</exception>
    public static IEnumerable<StarMatch[]> Of(
        IStarIdentifier identifier, IReadOnlyList<Centroid> centroids, CameraModel? camera, Epoch time)
    {
        StarMatch Checked(CatalogMatch match) =>
            match.Centroid >= 0 && match.Centroid < centroids.Count && double.IsNormal(match.Direction.Length)
                ? new(match.Centroid, centroids[match.Centroid].Position, Star: -1, match.Direction.Normalized())
                : throw new InputException($"{identifier.GetType().Name}: the match of centroid {match.Centroid} cannot be used. "
                    + $"Give an index from 0 to {centroids.Count - 1}, and a finite direction that is not zero.");

        return identifier.Identify(centroids, camera, time).Take(MaxCandidates)
            .Where(matches => matches.Count >= FewestMatches)
            .Select(matches => matches.Select(Checked).ToArray());
    }

    /// <summary>The first three go round the other way in this camera than on the sky.</summary>
    public static bool AreMirrored(StarMatch[] matches, CameraModel camera)
    {
        double Volume(Func<StarMatch, Vec3> of) => of(matches[0]).Dot(of(matches[1]).Cross(of(matches[2])));
        return Volume(match => camera.Direction(match.Position)) * Volume(match => match.Direction) < 0;
    }

    /// <summary>A camera zoomed and mirrored to fit the matches. Null if none does.</summary>
    public static CameraModel? Fitted(StarMatch[] matches, CameraModel camera)
    {
        double Span(Func<StarMatch, Vec3> of) => matches.Sum(match => (of(match) - of(matches[0])).Length);
        for (int step = 0; step < ZoomSteps; step++)
        {
            double zoom = Span(match => camera.Direction(match.Position)) / Span(match => match.Direction);
            if (!double.IsNormal(zoom))
            {
                return null;
            }

            camera = camera.Zoomed(zoom);
        }

        bool isPlausible = LensFit.IsSound(camera) && camera.FieldOfViewX.Degrees >= CameraSettings.MinFieldDeg;
        return !isPlausible ? null : AreMirrored(matches, camera) ? camera.Mirrored() : camera;
    }
}

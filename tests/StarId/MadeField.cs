using Vbn.Core.Random;
using Vbn.StarId.Attitude;
using Vbn.StarId.Index;
using Vbn.StarId.Search;

namespace Vbn.Tests;

/// <summary>The centroids of a <see cref="MadeSky"/>, brightest first, with the star that each one is.</summary>
internal sealed class MadeField
{
    /// <param name="falseStars">So many objects that are no stars, each brighter than them all.</param>
    /// <param name="missing">Picks the stars to leave out, by their rank.</param>
    public MadeField(MadeSky sky, double noisePx = 0.05, int falseStars = 0, Func<int, bool>? missing = null, bool isMirrored = false)
    {
        var random = new RandomStream(11);
        Sky = sky;
        Centroids.AddRange(Dots(falseStars, ref random));
        Truth.AddRange(Enumerable.Repeat<Vec3?>(null, falseStars));
        var seen = sky.InField().Take(sky.Stars).Where((_, rank) => missing?.Invoke(rank) != true);
        foreach ((Pixel place, Vec3 direction, double magnitude) in seen)
        {
            Pixel measured = place + noisePx * new Pixel(random.NextGaussian(), random.NextGaussian());
            Centroids.Add(new(isMirrored ? measured with { X = sky.Width - 1 - measured.X } : measured, Math.Pow(10, 5 - 0.4 * magnitude)));
            Truth.Add(direction);
        }
    }

    /// <summary>Far from the Milky Way, so that few of its stars are crowded.</summary>
    public static MadeSky Usual { get; } = new(20) { Width = 1024, Height = 1024, Attitude = MadeSky.Towards(160, 30), Stars = 40 };

    /// <summary>For the camera of <see cref="Usual"/>.</summary>
    public static StarIndex Index { get; } = new(CameraModel.FromFieldOfView(1024, 1024, Angle.FromDegrees(20)), new(), MadeSky.Time);

    public MadeSky Sky { get; }

    public List<Centroid> Centroids { get; } = [];

    /// <summary>Null for a false star.</summary>
    public List<Vec3?> Truth { get; } = [];

    public CentroidMap Map => new(Centroids, Sky.Width, Sky.Height);

    public StarSighting[] Sightings => [.. Centroids.Zip(Truth, (centroid, star) => new StarSighting(centroid.Position, star!.Value))];

    /// <summary>At random places in the frame of <see cref="Usual"/>.</summary>
    public static List<Centroid> Dots(int count, ref RandomStream random)
    {
        List<Centroid> dots = [];
        while (dots.Count < count)
        {
            dots.Add(new(Paper.AnyPixel(Index.Camera, ref random), 1e7 / (dots.Count + 1)));
        }

        return dots;
    }

    /// <summary>Within half a pixel, as an index joins close pairs.</summary>
    public bool IsRight(int centroid, Vec3 direction) => Truth[centroid]?.AngleTo(direction).Radians * Sky.FocalLengthPx < 0.5;

    /// <summary>The true matches of some centroids.</summary>
    public StarMatch[] Matches(IEnumerable<int> centroids, StarIndex index) => [.. centroids.Select(centroid =>
    {
        Vec3 direction = Truth[centroid]!.Value;
        int star = Enumerable.Range(0, index.Catalog.Stars.Length)
            .MaxBy(place => index.Catalog.Stars[place].DirectionJ2000.Dot(direction));
        return new StarMatch(centroid, Centroids[centroid].Position, star, direction);
    })];

    /// <summary>Every trusted star is the right one, and nine in ten of the real stars are identified.</summary>
    public IdentifiedField AssertIdentified(IdentifiedField? field)
    {
        Assert.NotNull(field);
        Assert.All(field.Stars.Where(star => star.IsTrusted), star => Assert.True(IsRight(star.Centroid, star.Direction), $"{star}"));
        int real = Truth.Count(star => star is not null);
        Assert.InRange(field.Stars.Count, 0.9 * real, real);
        return field;
    }
}

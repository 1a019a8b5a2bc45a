using Vbn.StarId.Index;

namespace Vbn.Tests;

public class QuadIndexTests
{
    [Fact]
    public void AQuadKeepsEveryBitOfItsStars()
    {
        int[] stars = [Quad.MaxStars - 1, 0, 65_536, 0xA_5A5A];
        var quad = new Quad(stars);
        Assert.Equal(stars, Enumerable.Range(0, 4).Select(place => quad.Star(place)));
    }

    /// <summary>Shares are rounded to 1 part in 65,535, so a quad that near the edge of the tolerance may go either way.</summary>
    [Fact]
    public void ALookUpFindsWhatComparingEveryQuadFinds()
    {
        const double Tolerance = 0.012, SizeFactor = 1.2, Rounding = 1e-4;
        const int Compared = 8000;
        QuadIndex index = new StarIndex(CameraModel.FromFieldOfView(512, 512, Angle.FromDegrees(60)), new(), default).Quads;
        QuadEdges ShapeOf(int quad)
        {
            Vec3[] stars = Array.ConvertAll(index.StarsOf(quad), star => index.Directions[star]);
            return QuadEdges.Of(stars[0], stars[1], stars[2], stars[3]).Shape();
        }

        QuadEdges[] shapes = [.. Enumerable.Range(0, Compared).Select(ShapeOf)];
        List<int> found = [];
        for (int wanted = 0; wanted < Compared; wanted += 97)
        {
            QuadEdges shape = shapes[wanted];
            HashSet<int> Within(double margin) => [.. Enumerable.Range(0, Compared).Where(quad =>
                Math.Abs(Math.Log(shapes[quad][5] / shape[5])) <= Math.Log(SizeFactor) + 10 * margin
                && Enumerable.Range(0, 5).All(edge => Math.Abs(shapes[quad][edge] - shape[edge]) <= Tolerance + margin))];

            index.FindLike(shape, Tolerance, SizeFactor, found);
            HashSet<int> compared = [.. found.Where(quad => quad < Compared)];
            Assert.Superset(Within(-Rounding), compared);
            Assert.Subset(Within(Rounding), compared);
        }
    }
}

using Vbn.ImageProcessing.Pixels;

namespace Vbn.Tests;

public class SeparableBlurTests
{
    /// <summary>The kernel is lopsided, so that a flip would show. The second image is lower than the kernel is long.</summary>
    [Theory]
    [InlineData(75, 20)]
    [InlineData(16, 3)]
    public void ItIsTheTwoDimensionalSumWithTheEdgesRepeated(int width, int height)
    {
        float[] kernel = [1, 2, 4, 3, 0];
        var random = new Random(1);
        float[] image = [.. Enumerable.Range(0, width * height).Select(_ => random.NextSingle())];
        float[] blurred = [.. image];
        SeparableBlur.ApplyInPlace(blurred, width, kernel);

        float At(int x, int y) => image[Math.Clamp(y, 0, height - 1) * width + Math.Clamp(x, 0, width - 1)];
        Assert.All(Enumerable.Range(0, image.Length), pixel =>
        {
            IEnumerable<float> terms =
                from down in Enumerable.Range(0, 5)
                from along in Enumerable.Range(0, 5)
                select kernel[down] * kernel[along] * At(pixel % width + along - 2, pixel / width + down - 2);
            Assert.Equal(terms.Sum() / 100, blurred[pixel], 1e-6);
        });
    }
}

using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Pipeline.Photos;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Stars;

namespace Vbn.Tests;

public class SharedLensTests
{
    private const double FieldDeg = 60;

    private static readonly MadeSky Fisheye = new(FieldDeg) { Radius = MadeSky.Equisolid, Stars = 100 };
    private static readonly PhotoSolver Solver = new(new() { FovDeg = FieldDeg }, Ephemeris.Bundled, new());
    private static readonly Lazy<StarFix> First = new(() => Solver.Identify(Fisheye.Draw(), MadeSky.Time));

    [Theory]
    [InlineData(0, "-,0,0,0,0,0")]
    [InlineData(2, "-,-,-,2,2,2")]
    [InlineData(3, "-,-,-,-,-,-")]
    public void TheLensThatIsOfferedDependsOnNeitherThreadsNorResuming(int firstSolved, string expected)
    {
        ImageRecord[] listed = [.. Enumerable.Range(0, 6).Select(index => new ImageRecord($"{index}", "", null))];

        // Each image's lens has its number as its width, and its path notes the lens that it was offered.
        ImageRecord Identify(ImageRecord image, CameraModel? offered)
        {
            int number = int.Parse(image.File);
            var fix = StoredFix.Of(First.Value);
            StoredField field = fix.Field! with { Camera = fix.Field.Camera with { Width = 500 + number } };
            string path = $"{offered?.Width - 500}".PadLeft(1, '-');
            return image with { Path = path, Fix = number < firstSolved ? null : fix with { Field = field } };
        }

        ImageRecord[] whole = [.. SharedLens.Identify([], listed, 1, Identify)];
        Assert.All(Enumerable.Range(0, listed.Length), done =>
        {
            IEnumerable<ImageRecord> resumed = whole[..done].Concat(SharedLens.Identify(whole[..done], listed[done..], 3, Identify));
            Assert.Equal(expected, string.Join(',', resumed.Select(image => image.Path)));
        });
    }

    [Fact]
    public void TheLensAloneSolvesAnotherPhotographOfItsCamera()
    {
        MadeSky other = Fisheye with { Attitude = MadeSky.Towards(250, -30) };
        StarOptions options = StarOptions.Photograph;
        var ladder = new RetryLadder(new(other.Draw()), null, options.DetectorFor(new()), options, () => null, new());
        var search = new PhotoSearch(ladder, new(new(), MadeSky.Time, null), MadeSky.Time, new());
        Identification? match = search.WithLikelyLens(First.Value.Field!.Camera, new(other.Width, other.Height, FieldDeg));
        Assert.NotNull(match);
        MadePhotos.AssertHolds(other, StarFix.Of(match), 0.5);
    }

    [Fact]
    public void AWrongLensLeavesNoMarkOnTheSolution()
    {
        var pinhole = new MadeSky(0.92 * FieldDeg) { Stars = 100 };
        StarFix alone = Solver.Identify(pinhole.Draw(), MadeSky.Time);
        StarFix offered = Solver.Identify(pinhole.Draw(), MadeSky.Time, FrameClues.None with { LikelyLens = First.Value.Field!.Camera });
        CameraModel fitted = MadePhotos.AssertHolds(pinhole, offered, 0.5).Camera;
        Assert.Equal(LensModel.Pinhole, fitted.Model);
        Near.Share(alone.Field!.Camera.FocalLengthPx.X, fitted.FocalLengthPx.X, 1e-6);
    }
}

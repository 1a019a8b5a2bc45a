using Vbn.Api.Sets;
using Vbn.Core.Camera;
using Vbn.Pipeline.Sets;

namespace Vbn.Tests;

public class SampledFramesTests
{
    private static readonly CameraSettings Camera = CameraSettings.Of(Paper.Camera);

    private static readonly ImageRecord[] Images =
        [.. Enumerable.Range(0, 20).Select(index => new ImageRecord($"{index}.png", $"/set/{index}.png", Paper.Start))];

    private readonly List<string> decoded = [];

    [Fact]
    public void EveryFrameOfASetIsDecodedOnceAndKeepsItsOwnRecord()
    {
        var sampled = new SampledFrames(Decode);
        Assert.Equal(SelfCalibration.Frames, sampled.Take(Images, Camera).Count);
        ImageRecord[] hashed = [.. Images.Select(image => image with { Sha256 = image.File })];
        Assert.Equal(hashed, hashed.Select(image => sampled.Load(image, Camera).Record).ToArray());
        Assert.Equal(Images.Select(image => image.File).Order(), decoded.Order());
    }

    /// <summary>A frame goes back to the pool after its turn, so a second row for its file must not get it.</summary>
    [Fact]
    public void AFileThatIsListedTwiceGivesTwoFrames()
    {
        var sampled = new SampledFrames(Decode);
        sampled.Take(Images, Camera);
        Assert.NotSame(sampled.Load(Images[0], Camera).Image, sampled.Load(Images[0], Camera).Image);
    }

    [Fact]
    public void AFrameIsReadAgainForAnotherCamera()
    {
        var sampled = new SampledFrames(Decode);
        Frame first = sampled.Take(Images, Camera)[0].Image;
        Assert.NotSame(first, sampled.Load(Images[0], Camera with { Saturation = 255 }).Image);
    }

    private LoadedRecord Decode(ImageRecord record, CameraSettings? camera)
    {
        decoded.Add(record.File);
        return new(record, new(16, 16));
    }
}

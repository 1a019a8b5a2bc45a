using Vbn.Core.Geometry;
using Vbn.Core.Random;
using Vbn.Core.Stars;
using Vbn.ImageProcessing;
using Vbn.Pipeline.Stars;
using Vbn.Pipeline.Timing;
using Vbn.Render;
using Vbn.StarId.Index;

namespace Vbn.Tests;

public class StarTrackerTests
{
    private readonly FrameRenderer renderer = new(Paper.Rendering, Paper.StillSky);
    private readonly StarTracker tracker = new(new StarOptions(), Paper.Index, new(), new());

    [Fact]
    public void ItTracksAndFallsBackAfterASlewOrABlankFrame()
    {
        Assert.Equal(
            [AttitudeOutcome.LostInSpace, AttitudeOutcome.Tracked, AttitudeOutcome.LostInSpace, AttitudeOutcome.Tracked],
            new[] { 80, 80.1, 200, 200.1 }.Select(raDeg => Solve(raDeg).Outcome));
        Assert.Equal(AttitudeOutcome.TooFewStars, tracker.Next(new(1024, 1024), 4095, Paper.Start).Outcome);
        Assert.Equal(AttitudeOutcome.LostInSpace, Solve(200.1).Outcome);
    }

    [Fact]
    public void ARaisedThresholdClearsAwayFaintClutter()
    {
        // Broad, dim smudges hold more light than any star, so they fill the pyramid's list until the threshold passes them.
        var random = new RandomStream(1);
        StarFix fix = Solve(85, frame =>
        {
            for (int smudge = 0; smudge < 14; smudge++)
            {
                (int left, int top) = (random.NextBelow(1000), random.NextBelow(1000));
                for (int pixel = 0; pixel < 100; pixel++)
                {
                    frame[left + pixel % 10, top + pixel / 10] = 500;
                }
            }
        });
        Assert.Equal(ThresholdKind.Raised, fix.Detection.Kind);
    }

    [Fact]
    public void ManyCosmicRaysDoNotStopIt()
    {
        var random = new RandomStream(2);
        Assert.Equal(AttitudeOutcome.LostInSpace, Solve(190, frame =>
        {
            for (int ray = 0; ray < 500; ray++)
            {
                frame.Pixels[random.NextBelow(frame.Pixels.Length)] = 4095;
            }
        }).Outcome);
    }

    [Fact]
    public void AHintIsTrackedFromWhenTheLastAttitudeIsMissingOrFails()
    {
        Assert.Equal(AttitudeOutcome.Tracked, Solve(80, hintRaDeg: 80.1).Outcome);
        Assert.Equal(AttitudeOutcome.Tracked, Solve(200, hintRaDeg: 199.9).Outcome);

        // A wrong hint neither hides the last attitude nor stops the search.
        Assert.Equal(AttitudeOutcome.Tracked, Solve(200.1, hintRaDeg: 10).Outcome);
        Assert.Equal(AttitudeOutcome.LostInSpace, Solve(80, hintRaDeg: 10).Outcome);
    }

    [Fact]
    public void AHintGivesANarrowCameraItsRegion()
    {
        // The added stars are too many to search with a field of 0.5°.
        Rotation truth = MadeSky.Towards(40, 20);
        List<Star> near = MadeSky.RandomStars(truth.Boresight, 1, 800);
        List<Star> far = MadeSky.RandomStars(-truth.Boresight, 20, 300_000);
        var file = new StarFileSettings { File = "made" };
        file.SetReader(() => StarCatalog.Bundled.With([.. near, .. far]));
        var sky = new MadeSky(0.5) { Attitude = truth, Catalogue = near };
        var index = new StarIndex(CameraModel.FromFieldOfView(512, 384, Angle.FromDegrees(0.5)), new() { Catalog = file }, MadeSky.Time);
        StarFix Next(Rotation? hint) => new StarTracker(new() { FirstMethod = DetectionMethod.Local }, index, new(), new StageTimes())
            .Next(sky.Draw(), 4095, MadeSky.Time, clues: FrameClues.None with { AttitudeHint = hint });

        // That is 30 px, beyond the usual tracking radius.
        StarFix hinted = Next(Rotation.FromVector(Angle.FromDegrees(0.03).Radians * Vec3.UnitX) * truth);
        StarFix rough = Next(Rotation.FromVector(Angle.FromDegrees(0.15).Radians * Vec3.UnitY) * truth);

        Assert.Contains("too much sky", Next(null).Reason);
        Assert.Equal(AttitudeOutcome.Tracked, hinted.Outcome);
        Assert.All([hinted, rough], fix => MadePhotos.AssertHolds(sky, fix, 0.2));
    }

    private StarFix Solve(double raDeg, Action<Frame>? spoil = null, double? hintRaDeg = null)
    {
        static Rotation At(double degrees) => Rotation.LookingAt(Sky.Direction(Angle.FromDegrees(degrees), default), default);
        Rotation truth = At(raDeg);
        FrameClues clues = FrameClues.None with { AttitudeHint = hintRaDeg is { } hintDeg ? At(hintDeg) : null };
        renderer.Render(new(Paper.Start, Paper.StartState, truth), new(1));
        spoil?.Invoke(renderer.Frame);
        StarFix fix = tracker.Next(renderer.Frame, 4095, Paper.Start, clues: clues);
        Assert.NotNull(fix.Field);
        Near.Equal(truth, fix.Field.Attitude.Rotation, 60);
        return fix;
    }
}

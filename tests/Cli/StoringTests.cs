using System.Text.Json;
using Vbn.Api.Runs.Storing;
using Vbn.Core.Camera;
using Vbn.Formats.Files;
using Vbn.Formats.Stored;
using Vbn.Pipeline.Sets;
using Vbn.Pipeline.Timing;
using Vbn.Simulation.Statistics;

namespace Vbn.Tests;

public class StoringTests : Sandbox
{
    /// <summary>More than any stored enum has members, and enough for each flag to be seen both ways.</summary>
    private const int Rounds = 32;

    [Fact]
    public void EveryFieldOfASampleComesBack() =>
        AssertCarriedThrough<SampleResult, StoredSample>(SampleMapping.Store, SampleMapping.Restore);

    [Fact]
    public void EveryFieldOfAnImageComesBack() => AssertCarriedThrough<ImageRecord, StoredImage>(ImageMapping.Store, ImageMapping.Restore);

    [Fact]
    public void EveryFieldOfAManifestComesBack() =>
        AssertCarriedThrough<RunManifest, StoredManifest>(ManifestMapping.Store, ManifestMapping.Restore);

    [Fact]
    public void EveryStageHasAStoredName() => Assert.All(Enum.GetValues<Stage>(), stage => Assert.NotEmpty(StoredNames.Stages[stage]));

    [Fact]
    public void StoredTypesHoldNoLiveRecordAndNoEnum()
    {
        Type[] plainValues = [typeof(string), typeof(Epoch), typeof(Body), typeof(Pixel), typeof(PixelCovariance), typeof(Vec3),
            typeof(StateVector), typeof(Rotation)];
        IEnumerable<Type> Strangers(Type type) => type switch
        {
            _ when type.IsPrimitive || plainValues.Contains(type) => [],
            { IsArray: true } => Strangers(type.GetElementType()!),
            { IsGenericType: true } => type.GenericTypeArguments.SelectMany(Strangers),
            { IsEnum: false } when type.Assembly == typeof(StoredSample).Assembly =>
                type.GetProperties().SelectMany(property => Strangers(property.PropertyType)),
            _ => [type],
        };
        Type[] files = [typeof(StoredSample), typeof(StoredImage), typeof(StoredManifest), typeof(StoredTiming)];
        Assert.Empty(files.SelectMany(Strangers));
    }

    /// <summary>So no key or word of theirs has been renamed or dropped. Keys may have been added.</summary>
    [Fact]
    public void EveryValueOfTheFixturesJournalsIsWrittenAgainUnderItsOwnName()
    {
        string[] journals = Directory.GetFiles(TestData.Beside("Fixtures"), "*.journal", SearchOption.AllDirectories);
        Assert.InRange(journals.Length, 11, 1000);
        foreach (string path in journals)
        {
            IEnumerable<object> again = Path.GetFileName(path) == StoredRun.SamplesJournal
                ? new Journal<StoredSample>(path).Read()
                    .Select(line => SampleMapping.Store(SampleMapping.Restore(line)) with { Release = line.Release })
                : new Journal<StoredImage>(path).Read()
                    .Select(line => ImageMapping.Store(ImageMapping.Restore(line)) with { Release = line.Release });
            JsonElement[] saved = [.. new Journal<JsonElement>(path).Read()];
            Assert.NotEmpty(saved);
            Assert.Empty(Leaves(JsonSerializer.SerializeToElement(saved), "")
                .Except(Leaves(JsonSerializer.SerializeToElement(again, StoredJson.Compact), "")).Take(5));
        }
    }

    [Fact]
    public void AWordFromALaterVersionIsNamed()
    {
        StoredImage line = new Journal<StoredImage>(TestData.Beside("Fixtures/release-0.1.0/solve/images.journal")).Read().First();
        new Journal<StoredImage>(At("images.journal")).Append([line with { Fix = line.Fix! with { Outcome = "guessed" } }]);
        var run = StoredRun.Open(TestData.Beside("Fixtures/release-0.1.0/solve")) with { Folder = At("") };
        Assert.Contains("images.journal: 'guessed'", Assert.Throws<InputException>(() => run.Images.Read().ToList()).Message);
    }

    [Fact]
    public void ADamagedManifestIsReadOrRefused()
    {
        byte[] whole = File.ReadAllBytes(TestData.Beside("Fixtures/release-0.1.0/shard-1/run.json"));
        Damage.IsReadOrRefused(At("run.json"), whole, whole.Length, () => StoredRun.Open(At("")));
        Write("run.json", System.Text.Encoding.UTF8.GetString(whole).Replace("[]", "null"));
        Vbn("inspect", At("")).Refused("run.json", "damaged");
    }

    private static IEnumerable<string> Leaves(JsonElement node, string path) => node.ValueKind switch
    {
        JsonValueKind.Object => node.EnumerateObject().SelectMany(entry => Leaves(entry.Value, $"{path}.{entry.Name}")),
        JsonValueKind.Array => node.EnumerateArray().SelectMany((item, index) => Leaves(item, $"{path}[{index}]")),
        JsonValueKind.Number => [$"{path} = {node.GetDouble():R}"],
        _ => [$"{path} = {node}"],
    };

    private static void AssertCarriedThrough<TLive, TStored>(Func<TLive, TStored> store, Func<TStored, TLive> restore)
    {
        for (int round = 0; round < Rounds; round++)
        {
            TLive live = new FilledRecord(round).Make<TLive>();
            string json = JsonSerializer.Serialize(store(live), StoredJson.Compact);
            TLive back = restore(JsonSerializer.Deserialize<TStored>(json, StoredJson.Compact)!);
            string[] lost = [.. FilledRecord.Fields(live, typeof(TLive).Name).Except(FilledRecord.Fields(back, typeof(TLive).Name))];
            Assert.True(
                lost.Length == 0,
                $"These are lost in a run folder. Add them to Formats/Stored and Api/Runs/Storing:\n{string.Join('\n', lost.Take(10))}");
        }
    }
}

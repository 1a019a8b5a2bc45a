using Vbn.Formats.Files;

namespace Vbn.Tests;

public class DiskCacheTests : Sandbox
{
    private static readonly byte[] Content = [.. Enumerable.Range(0, 300_000).Select(index => (byte)(index * 7))];

    [Fact]
    public void ConcurrentRunsAllGetTheWholeEntry()
    {
        Parallel.For(0, 40, _ => Assert.Equal(Content, new DiskCache(At("cache")).GetOrAdd("key", () => Content)));
        Assert.Equal(
            Content, new DiskCache(At("cache")).GetOrAdd<byte>("key", () => throw new InvalidOperationException("It was not cached.")));
        Assert.Single(Directory.GetFiles(At("cache")));
    }

    [Fact]
    public void ADamagedEntryOrAnUnwritableFolderOnlyCostsTime()
    {
        new DiskCache(At("cache")).GetOrAdd("key", () => Content);
        File.AppendAllText(Directory.GetFiles(At("cache"))[0], "x");
        Assert.Equal(Content, new DiskCache(At("cache")).GetOrAdd("key", () => Content));
        Assert.Equal(Content, new DiskCache(Write("a-file", "")).GetOrAdd("key", () => Content));
    }

    [Fact]
    public void ItStaysWithinItsSize()
    {
        Assert.All(Enumerable.Range(0, 9), key => new DiskCache(At("cache"), maxBytes: 1_000_000).GetOrAdd($"{key}", () => Content));
        Assert.Equal(3, Directory.GetFiles(At("cache")).Length);
    }
}

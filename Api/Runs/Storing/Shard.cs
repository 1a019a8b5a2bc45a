using Vbn.Core;

namespace Vbn.Api.Runs.Storing;

/// <summary>Every <paramref name="Count"/>-th sample of a campaign, from sample <paramref name="Index"/>.</summary>
internal sealed record Shard(int Index, int Count)
{
    public static Shard Whole { get; } = new(0, 1);

    public static Shard Parse(string? text, int samples)
    {
        if (text is null)
        {
            return Whole;
        }

        if (text.Split('/') is not [var first, var second] || !int.TryParse(first, out int index) || !int.TryParse(second, out int count)
            || index < 0 || index >= count)
        {
            throw new InputException($"--shard: '{text}' is not I/N with I from 0 to N-1. Write it like 0/4.");
        }

        return count <= samples ? new(index, count) : throw TooMany("--shard", count, samples);
    }

    public static InputException TooMany(string option, int shards, int samples) =>
        new($"{option}: {shards} shards are more than the {samples} samples. Use fewer shards.");

    public int SampleCount(int samples) => (samples - Index + Count - 1) / Count;

    public IEnumerable<int> Samples(int samples) => Enumerable.Range(0, SampleCount(samples)).Select(turn => Index + turn * Count);

    public override string ToString() => $"{Index}/{Count}";
}

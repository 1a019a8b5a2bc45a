namespace Vbn.Benchmarks;

/// <summary>One run of the study: a set to render, what is then done to it, and how it is navigated.</summary>
/// <param name="Cause">The finding that would name it, as in <c>summary.json</c>. Empty for a clean run.</param>
internal sealed record Mistake(string Name, string Size, string Cause)
{
    /// <summary>Changes to the study's scenario, each as for <c>--set</c>.</summary>
    public string[] Scenario { get; init; } = [];

    /// <summary>Further arguments of <c>navigate</c>, given the set as it was rendered.</summary>
    public Func<RenderedSet, string[]> Arguments { get; init; } = _ => [];

    /// <summary>Changes the rows of <c>frames.csv</c>, in a copy of the set.</summary>
    public Func<List<string[]>, IEnumerable<string[]>>? Frames { get; init; }
}

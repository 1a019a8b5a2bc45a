namespace Vbn.Core.Settings;

/// <summary>It compares by its contents, so that settings holding one do too.</summary>
internal sealed record NumberList(params IReadOnlyList<double> Values)
{
    public bool Equals(NumberList? other) => other is not null && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => Values.Count;
}

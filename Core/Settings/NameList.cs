namespace Vbn.Core.Settings;

/// <summary>Lower-case names. It compares by its contents, so that settings holding one do too.</summary>
internal sealed record NameList(params IReadOnlyList<string> Names)
{
    public bool Equals(NameList? other) => other is not null && Names.SequenceEqual(other.Names);

    public override int GetHashCode() => Names.Count;
}

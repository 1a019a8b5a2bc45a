namespace Vbn.Core;

/// <summary>A list of bodies that compares by its contents, so that settings holding one do too.</summary>
internal sealed record BodyList(params IReadOnlyList<Body> Bodies)
{
    public bool Equals(BodyList? other) => other is not null && Bodies.SequenceEqual(other.Bodies);

    public override int GetHashCode() => Bodies.Count;
}

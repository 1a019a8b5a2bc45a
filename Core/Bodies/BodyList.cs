namespace Vbn.Core.Bodies;

/// <summary>A list of bodies that compares by its contents, so that settings holding one do too.</summary>
internal sealed record BodyList(params IReadOnlyList<Body> Bodies)
{
    /// <summary>How <see cref="Auto"/> is written.</summary>
    public const string AutoWord = "auto";

    /// <summary>Leaves the choice to the tool.</summary>
    public static BodyList Auto { get; } = new() { IsAuto = true };

    public bool IsAuto { get; private init; }

    public bool Equals(BodyList? other) => other is not null && IsAuto == other.IsAuto && Bodies.SequenceEqual(other.Bodies);

    public override int GetHashCode() => Bodies.Count;
}

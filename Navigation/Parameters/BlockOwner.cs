namespace Vbn.Navigation.Parameters;

/// <summary>Keeps apart the parameters that each of several instruments has for itself.</summary>
/// <param name="Name">Null for the instrument whose parameters have the plain names.</param>
internal readonly record struct BlockOwner(string? Name)
{
    /// <summary>It stays in the family of the plain name.</summary>
    public string Block(string name) => Name is null ? name : $"{name}.@{Name}";

    /// <summary>What users see, such as <c>narrow.camera.focal</c>.</summary>
    public string Shown(string name) => Name is null ? name : $"{Name}.{name}";
}

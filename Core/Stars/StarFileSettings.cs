namespace Vbn.Core.Stars;

/// <summary>A <c>catalog</c> table: a file of stars to add to the bundled ones. Its checksum, and not its path, says which it is.</summary>
internal sealed record StarFileSettings
{
    private Lazy<StarTable>? stars;

    public required string File { get; init; }

    /// <summary>Filled in when the settings are loaded. Where it is given, the file must have it.</summary>
    public string? Sha256 { get; init; }

    /// <summary>The bundled stars and the file's, read when they are first needed.</summary>
    public StarTable Stars => stars?.Value ?? throw new InvalidOperationException($"{File} was given no reader.");

    /// <summary>For the reader of settings, as the stages touch no files.</summary>
    public void SetReader(Func<StarTable> read) => stars = new(read);

    public bool Equals(StarFileSettings? other) => other is not null && (Sha256 ?? File) == (other.Sha256 ?? other.File);

    public override int GetHashCode() => (Sha256 ?? File).GetHashCode(StringComparison.Ordinal);
}

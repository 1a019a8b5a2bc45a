namespace Vbn.Formats.Toml;

/// <summary>A camera's <c>fov_deg</c> stands for its focal lengths, so whichever of them is given later replaces the other.</summary>
internal static class FieldOfViewKey
{
    public const string Name = "fov_deg";

    /// <summary>A table, made ready for another to be laid over it.</summary>
    public static TomlNode Beneath(TomlNode under, TomlNode over)
    {
        if (over.Find(Name) is not null)
        {
            return under.Without(["fx"]).Without(["fy"]);
        }

        // The field of view gave square pixels, and they stay square.
        return over.Find("fx") is { } fx && under.Find(Name) is not null
            ? fx.NestedAt(["fy"]).Overlaid(under.Without([Name])) with { Place = under.Place }
            : under;
    }
}

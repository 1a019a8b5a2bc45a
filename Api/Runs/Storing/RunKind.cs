namespace Vbn.Api;

/// <summary>What a run folder holds, by the command that makes such a folder.</summary>
public enum RunKind
{
    /// <summary>A campaign, or one shard of it.</summary>
    Run,

    /// <summary>A rendered set of images or directions.</summary>
    Render,

    /// <summary>The attitudes of unrelated images.</summary>
    Solve,

    /// <summary>An orbit from images, and perhaps directions too.</summary>
    Navigate,

    /// <summary>A camera fitted to the stars.</summary>
    Calibrate,

    /// <summary>An orbit from directions alone.</summary>
    NavigateDirections,

    /// <summary>A user's centroids or attitudes, judged against a rendered set's truth.</summary>
    Score,
}

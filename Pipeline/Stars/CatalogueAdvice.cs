using Vbn.Core.Geometry;
using Vbn.StarId.Index;
using Vbn.StarId.Search;

namespace Vbn.Pipeline.Stars;

internal static class CatalogueAdvice
{
    /// <summary>With fewer stars than this in the mean field, many fields have too few to match.</summary>
    private const double AmpleStarsPerField = 10;

    /// <summary>Why an index could hardly have solved a frame, whatever was in it. Null if it could.</summary>
    public static string? For(StarIndex index)
    {
        string field = $"a field of {index.Camera.FieldOfViewX.Degrees:G3}°";
        if (index.IsTooLarge)
        {
            return index.Region is null
                ? $"the catalogue covers too much sky to search with {field}; say where the camera points, by --near or an attitude"
                : $"the region covers too much sky to search with {field}; give a smaller radius";
        }

        if (index.StarsPerField >= AmpleStarsPerField)
        {
            return null;
        }

        string place = index.Region is { Centre: var centre }
            ? $" near RA {Sky.RightAscension(centre).Degrees:F1}°, Dec {Sky.Declination(centre).Degrees:F1}°"
            : "";
        string cure = index.Settings.Catalog is null
            ? "add fainter stars with --stars"
            : "give --stars fainter ones, of where the camera points";
        return $"{field}{place} holds {index.StarsPerField:0.#} catalogue stars on average, and a match needs "
            + $"{FieldConfirmer.FewestStars} or 7; {cure}";
    }
}

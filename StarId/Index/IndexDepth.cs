using Vbn.Core;
using Vbn.Core.Stars;

namespace Vbn.StarId.Index;

/// <summary>How deep an index must go for a camera, and how much sky it then has to tell apart.</summary>
/// <param name="Magnitude">Puts a useful number of stars in the field, or is the catalogue's faintest.</param>
/// <param name="StarsPerField">How many that is, where the catalogue has stars.</param>
/// <param name="Fields">How many of the camera's fields those stars cover.</param>
internal readonly record struct IndexDepth(double Magnitude, double StarsPerField, double Fields)
{
    /// <summary>The mean that V 5.5 gives in the 20° × 20° field of Andreis et al. (2024).</summary>
    private const double WantedStarsPerField = 27.4;
    private const double BrightestLimit = 4.5;

    /// <summary>An extract's density is judged at this many of its stars, over this many fields around each.</summary>
    private const int Probes = 32, FieldsPerProbe = 4;

    /// <summary>Most stars lie where the sky is rich. The depth is that which this share of the probes can do with.</summary>
    private const double ServedShare = 0.8;

    public static double SkyShareOf(CameraModel camera) =>
        Math.Asin(Math.Sin(camera.FieldOfViewX.Radians / 2) * Math.Sin(camera.FieldOfViewY.Radians / 2)) / Math.PI;

    /// <summary>The bundled stars are too few for this camera.</summary>
    public static bool NeedsMoreStars(CameraModel camera) => WantedStarsPerField / SkyShareOf(camera) > StarCatalog.All.Length;

    /// <summary>For stars that are spread over a share of the sky.</summary>
    /// <param name="stars">Brightest first.</param>
    public static IndexDepth OfEven(ReadOnlySpan<Star> stars, double skyShare, CameraModel camera)
    {
        double fieldShare = SkyShareOf(camera) / skyShare;
        int count = (int)Math.Min(WantedStarsPerField / fieldShare, stars.Length);
        double magnitude = count == 0 ? BrightestLimit : Math.Max(BrightestLimit, stars[count - 1].Magnitude);
        return new(magnitude, count * fieldShare, 1 / fieldShare);
    }

    /// <summary>For a catalogue whose added stars may cover any part of the sky.</summary>
    public static IndexDepth Of(StarTable table, CameraModel camera)
    {
        int bundled = table.CountTo(StarCatalog.FaintestMagnitude);
        int added = table.Stars.Length - bundled;
        if (table == StarCatalog.Bundled || added == 0 || !NeedsMoreStars(camera))
        {
            return OfEven(table.Stars, 1, camera);
        }

        double probeShare = FieldsPerProbe * SkyShareOf(camera);
        List<int> near = [];
        List<IndexDepth> probes = [];
        for (int probe = 0; probe < Probes; probe++)
        {
            Vec3 place = table.Stars[bundled + (int)((probe + 0.5) / Probes * added)].DirectionJ2000;
            table.Grid.FindWithin(place, Angle.FromRadians(2 * Math.Asin(Math.Sqrt(probeShare))), near);
            Star[] brightest = [.. near.Order().Take((int)(FieldsPerProbe * WantedStarsPerField) + 1).Select(star => table.Stars[star])];
            probes.Add(OfEven(brightest, probeShare, camera));
        }

        double magnitude = probes.Select(probe => probe.Magnitude).Order().ElementAt((int)(ServedShare * Probes));
        double starsPerField = probes.Average(probe => probe.StarsPerField);
        return new(magnitude, starsPerField, Math.Max(0, table.CountTo(magnitude) - bundled) / starsPerField);
    }
}

using System.Runtime.CompilerServices;
using Vbn.Core;
using Vbn.ImageProcessing.Surfaces;

namespace Vbn.Pipeline.Techniques;

/// <summary>
/// The shape that was last fitted to each picture, for as long as the picture lives. A diagnosis solves the same frames dozens of times,
/// and a fit that has settled does not depend on where it began.
/// </summary>
internal static class KeptFits
{
    /// <summary>A larger change of the attitude is another input, and not another estimate of the alignment.</summary>
    private const double MostTurnRad = 3e-3;

    private static readonly ConditionalWeakTable<Picture, ShapeMeasurement> Fits = [];

    public static void Keep(Picture picture, ShapeMeasurement fit) => Fits.AddOrUpdate(picture, fit);

    /// <returns>Null if there is none of that body with about that attitude.</returns>
    public static ShapeMeasurement? For(Picture picture, Body body, Rotation attitude) =>
        Fits.TryGetValue(picture, out ShapeMeasurement? fit) && fit.Body == body && fit.Attitude.TurnTo(attitude).Length < MostTurnRad
            ? fit
            : null;
}

using Vbn.Core.Settings;

namespace Vbn.Render.Settings;

/// <summary>The <c>[optics.baffle]</c> table. The default curve is a round guess for a small baffle on a field of 20°.</summary>
internal sealed record BaffleSettings : ICheckedSettings
{
    /// <summary>Of a source from the boresight. No light gets in from beyond the last.</summary>
    [Within(0, 180)]
    public NumberList AngleDeg { get; init; } = new(0, 10, 20, 30, 45, 60, 90);

    /// <summary>The point-source transmittance: the stray irradiance on the detector, over that of the source at the aperture.</summary>
    [Within(1e-30, 1)]
    public NumberList Transmittance { get; init; } = new(1e-2, 1e-3, 3e-7, 3e-8, 3e-9, 1e-9, 1e-10);

    /// <summary>Multiplies the whole curve.</summary>
    [Within(0, 1e9)]
    public double Scale { get; init; } = 1;

    public IEnumerable<SettingProblem> Problems() => Curve.Problems(AngleDeg, nameof(AngleDeg), Transmittance, nameof(Transmittance));

    /// <summary>Between two points its logarithm is linear.</summary>
    public double TransmittanceAt(double angleDeg)
    {
        if (angleDeg > AngleDeg.Values[^1])
        {
            return 0;
        }

        (int before, double share) = Curve.Place(AngleDeg.Values, angleDeg);
        return Scale * Transmittance.Values[before] * Math.Pow(Transmittance.Values[before + 1] / Transmittance.Values[before], share);
    }
}

/// <summary>The <c>[detector.response]</c> table. The default is a round figure for silicon with no filter.</summary>
internal sealed record ResponseSettings : ICheckedSettings
{
    [Within(100, 5000)]
    public NumberList WavelengthNm { get; init; } = new(350, 400, 450, 500, 550, 600, 700, 800, 900, 1000, 1050);

    /// <summary>The chance that a photon counts. Only its shape matters.</summary>
    [Within(0, 100)]
    public NumberList Efficiency { get; init; } = new(0.2, 0.6, 0.85, 1, 1, 0.95, 0.72, 0.42, 0.18, 0.03, 0);

    public IEnumerable<SettingProblem> Problems() => Efficiency.Values.Any(value => value > 0)
        ? Curve.Problems(WavelengthNm, nameof(WavelengthNm), Efficiency, nameof(Efficiency))
        : [new(nameof(Efficiency), "is zero everywhere; give the response at each wavelength")];
}

/// <summary>A function that is given at points.</summary>
internal static class Curve
{
    public static IEnumerable<SettingProblem> Problems(NumberList places, string placesName, NumberList values, string valuesName)
    {
        if (places.Values.Count < 2 || places.Values.Zip(places.Values.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            yield return new(placesName, "needs two numbers or more, each above the one before");
        }

        if (values.Values.Count != places.Values.Count)
        {
            yield return new(
                valuesName, $"has {values.Values.Count} numbers for a curve of {places.Values.Count} points; give one for each");
        }
    }

    /// <summary>The point before a place, and the share of the way to the next. A place beyond the ends is taken to be at them.</summary>
    public static (int Before, double Share) Place(IReadOnlyList<double> places, double place)
    {
        int before = 0;
        while (before < places.Count - 2 && places[before + 1] <= place)
        {
            before++;
        }

        return (before, Math.Clamp((place - places[before]) / (places[before + 1] - places[before]), 0, 1));
    }

    public static double At(IReadOnlyList<double> places, IReadOnlyList<double> values, double place)
    {
        (int before, double share) = Place(places, place);
        return double.Lerp(values[before], values[before + 1], share);
    }
}

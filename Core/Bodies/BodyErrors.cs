using Vbn.Core.Settings;

namespace Vbn.Core.Bodies;

/// <summary>How a real body differs from what the flight side is told of it.</summary>
internal sealed record BodyErrors : ICheckedSettings
{
    private const double MaxOffsetKm = 1e6, MaxDriftKmDay = 1e4, MaxRadiusShare = 0.5;

    /// <summary>The share by which its GM is larger.</summary>
    [Within(-0.99, 100)]
    public double GmError { get; init; }

    /// <summary>The share by which it is larger all round.</summary>
    [Within(-MaxRadiusShare, MaxRadiusShare)]
    public double RadiusError { get; init; }

    /// <summary>A further share along each of its own axes.</summary>
    public Vec3 RadiiError { get; init; }

    [Within(-180, 180)]
    public double PoleRaErrorDeg { get; init; }

    [Within(-90, 90)]
    public double PoleDecErrorDeg { get; init; }

    [Within(-180, 180)]
    public double MeridianErrorDeg { get; init; }

    /// <summary>How much faster it turns, from the start on.</summary>
    [Within(-1e4, 1e4)]
    public double? RateErrorDegDay { get; init; }

    /// <summary>For a body that has no shape: makes up its true one, with its radii.</summary>
    public long? ShapeSeed { get; init; }

    /// <summary>How far it is from its ephemeris at the start, on ICRF axes.</summary>
    public Vec3 OffsetKm { get; init; }

    /// <summary>How fast that offset grows.</summary>
    public Vec3 DriftKmDay { get; init; }

    public bool Moves => OffsetKm != default || DriftKmDay != default;

    public StateVector OffsetAfter(double seconds)
    {
        Vec3 driftKmS = DriftKmDay / Constants.SecondsPerDay;
        return new(OffsetKm + seconds * driftKmS, driftKmS);
    }

    public BodyProperties AppliedTo(BodyProperties row, Epoch start = default)
    {
        IShape shape = row.Shape.Stretched((1 + RadiusError) * RadiiError.Map(share => 1 + share));
        double fasterDegDay = RateErrorDegDay.GetValueOrDefault();
        return row with
        {
            GmKm3S2 = (1 + GmError) * row.GmKm3S2,
            Shape = shape,
            Gravity = shape.Field ?? row.Gravity,
            Spin = row.Spin is not { } spin ? null : spin with
            {
                PoleRaDeg = spin.PoleRaDeg + PoleRaErrorDeg,
                PoleDecDeg = spin.PoleDecDeg + PoleDecErrorDeg,
                MeridianDeg = spin.MeridianDeg + MeridianErrorDeg - fasterDegDay * start.TdbSeconds / Constants.SecondsPerDay,
                RateDegPerDay = spin.RateDegPerDay + fasterDegDay,
            },
        };
    }

    public IEnumerable<SettingProblem> Problems()
    {
        if (Enumerable.Range(0, 3).Any(axis => Math.Abs(RadiiError[axis]) > MaxRadiusShare))
        {
            yield return new(nameof(RadiiError), $"must be three shares from {-MaxRadiusShare} to {MaxRadiusShare}; write 1% as 0.01");
        }

        if (OffsetKm.Length > MaxOffsetKm)
        {
            yield return new(nameof(OffsetKm), $"is longer than {MaxOffsetKm:N0}; give it in km");
        }

        if (DriftKmDay.Length > MaxDriftKmDay)
        {
            yield return new(nameof(DriftKmDay), $"is longer than {MaxDriftKmDay:N0}; give it in km a day");
        }
    }

    /// <summary>The errors that would do nothing to a body, since it lacks what they change.</summary>
    public IEnumerable<SettingProblem> ProblemsFor(Body body)
    {
        if (GmError != 0 && body.GmKm3S2 == 0)
        {
            yield return new(nameof(GmError), $"needs a GM, and {body} has none; give it one, or remove the key");
        }

        if ((RadiusError != 0 || RadiiError != default) && body.RadiusKm == 0)
        {
            string key = RadiusError != 0 ? nameof(RadiusError) : nameof(RadiiError);
            yield return new(key, $"needs a size, and {body} has none; give it one, or remove the key");
        }

        if (ShapeSeed is not null && (body.RadiusKm == 0 || body.Properties.Shape is not Ellipsoid))
        {
            yield return new(nameof(ShapeSeed), $"needs a body with radii and no shape, and {body} is not one; remove the key");
        }

        (string Key, double Deg)[] angles =
        [
            (nameof(PoleRaErrorDeg), PoleRaErrorDeg), (nameof(PoleDecErrorDeg), PoleDecErrorDeg),
            (nameof(MeridianErrorDeg), MeridianErrorDeg), (nameof(RateErrorDegDay), RateErrorDegDay.GetValueOrDefault()),
        ];
        foreach ((string key, _) in angles.Where(angle => angle.Deg != 0 && body.Properties.Spin is null))
        {
            yield return new(key, $"needs a spin, and {body} has none; give it one, or remove the key");
        }
    }
}

using Vbn.Core.Bodies;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Settings;

namespace Vbn.Core.Dynamics;

/// <summary>A state that a trajectory begins with.</summary>
internal record StartSettings : ICheckedSettings
{
    public const double MaxSpeedKmS = 1000;
    private const double SunRadiusKm = 696_000;
    private const double MaxDistanceAu = 150;

    public required Epoch Epoch { get; init; }

    /// <summary>The body that the position and the velocity are measured from.</summary>
    public string Centre { get; init; } = Body.Sun.Name;

    public ReferenceFrame Frame { get; init; } = ReferenceFrame.Icrf;

    public required Vec3 PositionKm { get; init; }

    public required Vec3 VelocityKmS { get; init; }

    /// <summary>From <see cref="Centre"/>.</summary>
    public StateVector IcrfState => Frame.ToIcrf() * new StateVector(PositionKm, VelocityKmS);

    /// <summary>On ICRF axes.</summary>
    /// <exception cref="InputException">The centre is not known, or no kernel holds it then.</exception>
    public OrbitState Orbit(Ephemeris ephemeris)
    {
        Body centre = InputException.Parse(Centre, ephemeris.BodyNamed, "initial_state.centre");
        return new(Epoch, centre, IcrfState, ephemeris.Heliocentric(centre, Epoch));
    }

    /// <inheritdoc cref="Orbit"/>
    public StateVector SunCentred(Ephemeris ephemeris) => Orbit(ephemeris).FromSun;

    /// <summary>Null unless the position lies inside the Sun or far beyond the planets, as a wrong unit would put it.</summary>
    public static string? PositionProblem(Vec3 positionKm) =>
        positionKm.Length is > SunRadiusKm and < MaxDistanceAu * Constants.AstronomicalUnitKm
            ? null
            : $"is {positionKm.Length:G3} km from the Sun's centre, not between its surface and {MaxDistanceAu} au; "
                + "give a Sun-centred position in km";

    public IEnumerable<SettingProblem> Problems()
    {
        BodyProperties? centre = BodyTable.Named(Centre.Trim());
        if (centre?.NaifId == Body.Sun.NaifId && PositionProblem(PositionKm) is { } problem)
        {
            yield return new(nameof(PositionKm), problem + ", or name another centre, as in centre = \"earth\"");
        }
        else if (PositionKm.Length < centre?.Figure.RadiiKm.Z)
        {
            yield return new(nameof(PositionKm), $"is {PositionKm.Length:G3} km from the centre of {Centre}, inside it; give it in km");
        }

        if (VelocityKmS.Length > MaxSpeedKmS)
        {
            yield return new(nameof(VelocityKmS), $"is a speed of {VelocityKmS.Length:G3} km/s, above {MaxSpeedKmS}; give it in km/s");
        }
    }
}

/// <summary>The <c>[initial_state]</c> table: a start, and its 1σ on each axis.</summary>
internal sealed record InitialStateSettings : StartSettings
{
    [Within(1e-3, 1e9)]
    public required double SigmaPositionKm { get; init; }

    [Within(1e-9, 100)]
    public required double SigmaVelocityKmS { get; init; }

    /// <summary>A Sun-centred ICRF start.</summary>
    public static InitialStateSettings Of(Epoch epoch, in StateVector state, double sigmaKm, double sigmaKmS) => new()
    {
        Epoch = epoch,
        PositionKm = state.PositionKm,
        VelocityKmS = state.VelocityKmS,
        SigmaPositionKm = sigmaKm,
        SigmaVelocityKmS = sigmaKmS,
    };

    /// <param name="icrfState">From the same centre.</param>
    public InitialStateSettings With(in StateVector icrfState) =>
        this with { Frame = ReferenceFrame.Icrf, PositionKm = icrfState.PositionKm, VelocityKmS = icrfState.VelocityKmS };
}

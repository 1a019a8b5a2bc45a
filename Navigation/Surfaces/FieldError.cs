using System.Numerics;
using Vbn.Core;
using Vbn.Core.Bodies;
using Vbn.Core.Dynamics.ForceModels;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Core.Shapes;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Surfaces;

/// <summary>
/// How a small body's field differs from the few harmonics of its evenly filled shape. The second degree is estimated, as uneven density
/// and a wrong spin both change it. The degrees that are left out are noise.
/// </summary>
internal sealed class FieldError : IDynamicsPart
{
    /// <summary>Of each harmonic of the second degree: a share of their RMS, and what a round body's uneven density gives.</summary>
    private const double HarmonicShare = 0.1, LeastHarmonic = 0.002;

    private readonly Body body;
    private readonly BodyGravity pull;
    private readonly string name;
    private readonly double noiseScale;

    /// <summary>A point mass with each of C₂₀, C₂₁, S₂₁, C₂₂ and S₂₂ at 1.</summary>
    private readonly HarmonicField[] units;

    private FieldError(Body body, MeshShape shape, Ephemeris ephemeris, double noiseScale)
    {
        this.body = body;
        this.noiseScale = noiseScale;
        pull = new(ephemeris, body, body.GmKm3S2, PointMass.Field);
        name = $"{MissingField.Name}.{body.Name}";
        Complex i = Complex.ImaginaryOne;
        Complex[][] secondDegrees = [[1, 0, 0], [0, 1, 0], [0, i, 0], [0, 0, 1], [0, 0, i]];
        units = Array.ConvertAll(secondDegrees, second => new HarmonicField(body.RadiusKm, [[], [], second]));

        // With no spin the field is a point's, and the whole of the second degree is its error.
        double share = body.Properties.Spin is null ? 1 : HarmonicShare;
        Blocks = [StateBlock.Round(name, units.Length, double.Hypot(share * shape.Gravity.RmsOf(2, body.RadiusKm), LeastHarmonic))];
    }

    public IReadOnlyList<StateBlock> Blocks { get; }

    /// <summary>One for each asteroid with a mesh.</summary>
    /// <param name="noiseScale">Of the harmonics that are left out.</param>
    public static IEnumerable<IDynamicsPart> Parts(Ephemeris ephemeris, double noiseScale) =>
        from body in ephemeris.Asteroids
        where body.Properties.Shape is MeshShape
        select new FieldError(body, (MeshShape)body.Properties.Shape, ephemeris, noiseScale);

    public void AddRates(Epoch epoch, in StateRates rates)
    {
        OrbitState orbit = rates.Point.Orbit;
        Vec3 fromBodyKm = orbit.FromCentre.PositionKm - pull.FromCentreKm(orbit, rates.Point.CentreKm)
            - rates.VectorOrZero(EphemerisError.NameOf(body));
        if (fromBodyKm.Length > body.Properties.Shape.BoundingRadiusKm * ZonalField.ReachRadii)
        {
            return;
        }

        Rotation toBody = body.Properties.Spin?.ToBodyFixed(epoch) ?? Rotation.Identity;
        Vec3 onAxesKm = toBody * fromBodyKm, ofPointKmS2 = PointMass.Pull(body.GmKm3S2, onAxesKm);
        Slot first = rates[name];
        for (int term = 0; term < units.Length; term++)
        {
            Vec3 perUnitKmS2 = toBody.Inverse() * (units[term].AccelerationKmS2(body.GmKm3S2, onAxesKm, spin: null, epoch) - ofPointKmS2);
            rates.AddAcceleration(rates.ValueOf(first + term) * perUnitKmS2);
            rates.AddAccelerationPartial(first + term, perUnitKmS2);
        }

        // The speed of a circular orbit stands in for the spacecraft's, as the body's own turning carries the ground past faster.
        Vec3 circlingKmS = Math.Sqrt(body.GmKm3S2 / fromBodyKm.Length) * Sky.EastAndNorth(fromBodyKm.Normalized()).North;
        double densityKm2S3 = MissingField.DensityKm2S3(body, new(fromBodyKm, circlingKmS), epoch);
        rates.AddAccelerationNoise(noiseScale * noiseScale * densityKm2S3 * Matrix3.Identity);
    }
}

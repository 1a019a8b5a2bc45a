using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>The small turn from the attitude of a frame's stars to the one that the spacecraft supplied, about the camera's axes.</summary>
internal sealed record AlignmentObservation(Epoch Epoch, Alignment Alignment, Lens Lens, Vec3 TurnRad, Matrix3 NoiseRad2, Pointing OfStars)
    : IObservation
{
    public bool IsGated => false;

    public Measurement Linearised(StateValues state, Ephemeris ephemeris)
    {
        Matrix3 noise = NoiseRad2;
        var measurement = new Measurement(
            state, [TurnRad.X, TurnRad.Y, TurnRad.Z], Matrix<double>.Build.Dense(3, 3, (row, column) => noise[row, column]));
        measurement.AddLinearTerm(Alignment.Name, 0, 1, 0, 0);
        measurement.AddLinearTerm(Alignment.Name, 1, 0, 1, 0);
        measurement.AddLinearTerm(Alignment.Name, 2, 0, 0, 1);

        // A better lens turns the stars' attitude, and so changes what was measured against it.
        foreach ((int term, Vec3 turnRad) in (OfStars.TurnByLensRad ?? []).Index())
        {
            Lens.AddTerm(measurement, OfStars.Lens, term, turnRad.X, turnRad.Y, turnRad.Z);
        }

        return measurement;
    }
}

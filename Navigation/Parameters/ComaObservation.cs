using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>How far outwards one frame's stars show their wings to lie in the corners. It takes many frames to fix the coma.</summary>
internal sealed record ComaObservation(Epoch Epoch, SpotError Spot, double ComaPx, double SigmaPx) : IObservation
{
    public bool IsGated => false;

    public Measurement Linearised(StateValues state, Ephemeris ephemeris)
    {
        var measurement = new Measurement(state, [ComaPx], Matrix<double>.Build.Dense(1, 1, SigmaPx * SigmaPx));
        measurement.AddLinearTerm(Spot.Coma, 0, 1);
        measurement.AddLinearTerm(Spot.StarField, 0, 1);
        return measurement;
    }
}

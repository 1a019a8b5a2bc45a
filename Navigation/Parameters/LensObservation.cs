using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Parameters;

/// <summary>All that one frame's stars say of the lens, once their attitude is eliminated: equations of unit variance.</summary>
/// <param name="About">The correction at which the stars were fitted.</param>
/// <param name="Rows">A column for each term of the lens.</param>
/// <param name="Residuals">What the rows times the true correction, less <paramref name="About"/>, should equal.</param>
internal sealed record LensObservation(Epoch Epoch, Lens Lens, LensCorrection About, Matrix<double> Rows, double[] Residuals)
    : IObservation
{
    public bool IsGated => false;

    public Measurement Linearised(StateValues state, Ephemeris ephemeris)
    {
        var measurement = new Measurement(state, [.. Residuals], Matrix<double>.Build.DenseIdentity(Residuals.Length));
        for (int term = 0; term < LensCorrection.Terms; term++)
        {
            Lens.AddTerm(measurement, About, term, Rows.ColumnSpan(term));
        }

        return measurement;
    }
}

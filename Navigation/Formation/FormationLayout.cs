using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Formation;

/// <summary>
/// The state of a formation: an orbit block for each spacecraft, and c times the error of their common clock. Sigma points are read by
/// the million, so the blocks' places are looked up once.
/// </summary>
internal sealed class FormationLayout
{
    private const string ClockBlock = "clock.range";

    private readonly int[] craftStarts;
    private readonly int clockPlace;

    /// <param name="crafts">The prior state of each spacecraft.</param>
    public FormationLayout(IReadOnlyList<StateVector> crafts, double sigmaKm = 0, double sigmaKmS = 0, double clockSigmaKm = 0)
    {
        StateBlock OrbitOf(StateVector state, int craft) =>
            StateBlock.OfOrbit(state, sigmaKm, sigmaKmS) with { Name = $"craft.{craft + 1}" };
        StateBlock[] orbits = [.. crafts.Select(OrbitOf)];
        Layout = new([.. orbits, new(ClockBlock, clockSigmaKm)]);
        craftStarts = Array.ConvertAll(orbits, orbit => Layout.PlaceOf(orbit.Name).Start);
        clockPlace = Layout.PlaceOf(ClockBlock).Start;
    }

    public StateLayout Layout { get; }

    public int Crafts => craftStarts.Length;

    /// <param name="craft">From 0.</param>
    public StateVector Craft(ReadOnlySpan<double> state, int craft) => StateVector.From(state[craftStarts[craft]..]);

    public void SetCraft(Span<double> state, int craft, in StateVector value)
    {
        value.PositionKm.CopyTo(state[craftStarts[craft]..]);
        value.VelocityKmS.CopyTo(state[(craftStarts[craft] + 3)..]);
    }

    public double ClockKm(ReadOnlySpan<double> state) => state[clockPlace];

    public void SetClockKm(Span<double> state, double value) => state[clockPlace] = value;

    public Matrix<double> PriorCovariance() =>
        Matrix<double>.Build.DenseOfDiagonalArray([.. Layout.Components.Select(one => Math.Pow(one.Block.Sigmas[one.Index], 2))]);

    /// <summary>Process noise on the clock alone.</summary>
    public Matrix<double> ClockNoise(double varianceKm2)
    {
        Matrix<double> noise = Dense.Zeros(Layout.Size, Layout.Size);
        noise[clockPlace, clockPlace] = varianceKm2;
        return noise;
    }

    public StateEstimate EstimateOf(int craft, double timeS, double[] state, Matrix<double> covariance) =>
        new(Epoch.FromTdbSeconds(timeS), Craft(state, craft), covariance.SubMatrix(craftStarts[craft], 6, craftStarts[craft], 6));
}

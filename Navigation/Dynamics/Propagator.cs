using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Dynamics.ForceModels;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Dynamics;

/// <summary>A state at a later time, with its transition matrix Φ and the process noise N that it gathered on the way.</summary>
internal sealed record Propagation(StateValues State, Matrix<double> Transition, Matrix<double> Noise)
{
    /// <summary>Short of the one that was asked for if the orbit fell into a body.</summary>
    public required Epoch Epoch { get; init; }
}

/// <summary>
/// Moves a whole state. The blocks of the dynamics are integrated with Φ̇ = FΦ and Ṅ = FN + NFᵀ + Q. Then ΦPΦᵀ + N solves
/// Ṗ = FP + PFᵀ + Q, and stays positive definite whatever the step. One instance serves one thread.
/// </summary>
internal sealed class Propagator
{
    /// <summary>The integrator judges its error by the orbit alone, so a Gauss–Markov process needs this many steps in its time.</summary>
    private const double StepsPerCorrelationTime = 4;

    private readonly IDynamicsPart[] parts;
    private readonly OrbitIntegrator integrator;

    /// <summary>How many components are integrated. They come first in the state.</summary>
    private readonly int size;

    /// <summary>The state, then Φ and N row by row.</summary>
    private readonly double[] values;

    private readonly double[] jacobian, noiseDensity, presentDensity, decayPerS;

    /// <param name="parts">An <see cref="OrbitMotion"/> first.</param>
    /// <param name="parameters">Further blocks, on which only observations depend.</param>
    /// <param name="anchor">See <see cref="StateLayout.Anchor"/>.</param>
    public Propagator(IEnumerable<IDynamicsPart> parts, IEnumerable<StateBlock> parameters, string? anchor = null)
    {
        this.parts = [.. parts.Where(part => part.Blocks.Any(block => block.Role != Role.Fixed))];
        var integrated = new StateLayout(this.parts.SelectMany(part => part.Blocks));
        Layout = new(integrated.Blocks.Concat(parameters)) { Anchor = anchor };
        size = integrated.Size;
        values = new double[size + 2 * size * size];
        jacobian = new double[size * size];
        noiseDensity = [.. integrated.Components.Select(one => one.Block.ProcessOf(one.Index).NoiseDensity + one.Block.RandomWalkDensity)];
        presentDensity = new double[size * size];
        decayPerS = [.. integrated.Components.Select(one => 1 / one.Block.CorrelationTimeS)];
        double maxStepS = integrated.Blocks.Min(block => block.CorrelationTimeS) / StepsPerCorrelationTime;
        integrator = new(((OrbitMotion)this.parts[0]).Forces, Rates, values.Length, Math.Min(Constants.SecondsPerDay, maxStepS));
    }

    public StateLayout Layout { get; }

    /// <exception cref="InputException">The orbit falls into a body.</exception>
    public Propagation Propagate(StateValues state, Epoch start, Epoch end)
    {
        Propagation step = Advance(state, start, end);
        return step.Epoch == end ? step : throw Breakdown.Fall(step.Epoch).AsBadInput();
    }

    /// <summary>To the end, or as far as the orbit can be followed.</summary>
    public Propagation Advance(StateValues state, Epoch start, Epoch end)
    {
        OrbitState orbit = Integrate(state, start, end);
        double[] moved = [.. state.All];
        values.AsSpan(0, size).CopyTo(moved);
        Matrix<double> transition = Dense.Zeros(Layout.Size, Layout.Size), noise = Dense.Zeros(Layout.Size, Layout.Size);
        for (int column = 0; column < size; column++)
        {
            Span<double> ofTransition = transition.ColumnSpan(column);
            for (int row = 0; row < size; row++)
            {
                ofTransition[row] = values[size + row * size + column];
            }

            values.AsSpan(size + (size + column) * size, size).CopyTo(noise.ColumnSpan(column));
        }

        double seconds = orbit.Epoch.SecondsSince(start);
        for (int column = size; column < Layout.Size; column++)
        {
            (StateBlock block, int index) = Layout.Components[column];
            (double kept, double newSigma) = block.ProcessOf(index).Over(seconds);
            moved[column] *= kept;
            transition.At(column, column, kept);
            noise.At(column, column, newSigma * newSigma + block.RandomWalkDensity * seconds);
        }

        Anchor(transition, noise);
        var reached = new StateValues(Layout, moved) { Centre = orbit.Centre, CentreFromSun = orbit.CentreFromSun };
        return new(reached, transition, noise) { Epoch = orbit.Epoch };
    }

    /// <summary>With T the change to anchored errors, Φ becomes T Φ T⁻¹ and N becomes T N Tᵀ.</summary>
    private void Anchor(Matrix<double> transition, Matrix<double> noise)
    {
        Layout.AnchorRows(transition);
        Layout.AnchorRows(noise);
        foreach ((int orbit, int anchor) in Layout.AnchoredColumns)
        {
            Spans.AddScaled(transition.ColumnSpan(anchor), 1, transition.ColumnSpan(orbit));
            Spans.AddScaled(noise.ColumnSpan(orbit), -1, noise.ColumnSpan(anchor));
        }
    }

    private OrbitState Integrate(in StateValues state, Epoch start, Epoch end)
    {
        Array.Clear(values);
        for (int index = 0; index < size; index++)
        {
            values[index] = state.All[index];
            values[size + index * size + index] = 1;
        }

        OrbitState orbit = state.OrbitAt(start);
        while (orbit.Epoch != end)
        {
            Epoch stretchEnd = end;
            foreach (IDynamicsPart part in parts)
            {
                stretchEnd = part.BeginStretch(orbit.Epoch, stretchEnd);
            }

            orbit = integrator.Advance(orbit, stretchEnd, values);
            if (orbit.Epoch != stretchEnd)
            {
                break;
            }
        }

        return orbit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rates(in ForcePoint point, in Matrix3 gradientPerS2, ReadOnlySpan<double> current, Span<double> rates)
    {
        Array.Clear(jacobian);
        Array.Clear(presentDensity);
        var ofState = new StateRates(Layout, in point, current[..size], rates[..size], jacobian, presentDensity);
        ofState.AddGradient(gradientPerS2);
        foreach (IDynamicsPart part in parts)
        {
            part.AddRates(point.Orbit.Epoch, ofState);
        }

        int noiseStart = size + size * size;
        for (int row = 0; row < size; row++)
        {
            rates[row] -= decayPerS[row] * current[row];
            jacobian[row * size + row] -= decayPerS[row];
            for (int inner = 0; inner < size; inner++)
            {
                // Most of F is zero, and is skipped.
                double element = jacobian[row * size + inner];
                if (element != 0)
                {
                    Spans.AddScaled(rates.Slice(size + row * size, size), element, current[(size + inner * size)..]);
                    Spans.AddScaled(rates.Slice(noiseStart + row * size, size), element, current[(noiseStart + inner * size)..]);
                }
            }
        }

        // So far this holds FN.
        Span<double> noiseRate = rates[noiseStart..];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                noiseRate[row * size + column] += noiseRate[column * size + row];
                noiseRate[column * size + row] = noiseRate[row * size + column];
            }

            noiseRate[row * size + row] += noiseDensity[row];
        }

        Spans.AddScaled(noiseRate, 1, presentDensity);
    }
}

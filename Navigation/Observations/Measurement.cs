using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>An observation, linearised about a state. Partials are given by block, and those of a fixed block are dropped.</summary>
/// <param name="innovation">Measured less predicted.</param>
/// <param name="noise">R.</param>
internal sealed class Measurement(StateValues state, double[] innovation, Matrix<double> noise)
{
    public Measurement(StateValues state, Pixel innovationPx, PixelCovariance noise)
        : this(state, [innovationPx.X, innovationPx.Y], Matrix<double>.Build.Dense(2, 2, [noise.XX, noise.XY, noise.XY, noise.YY]))
    {
    }

    public StateValues State => state;

    public Vector<double> Innovation { get; } = Vector<double>.Build.Dense(innovation);

    /// <summary>H, for a state in km and s.</summary>
    public Matrix<double> Jacobian { get; } = Dense.Zeros(innovation.Length, state.Layout.Size);

    public Matrix<double> Noise => noise;

    /// <summary>How each predicted value changes with one component of a block, which the prediction already allows for.</summary>
    public void AddPartials(string block, int component, params ReadOnlySpan<double> partials)
    {
        (int start, int size) = state.Layout.PlaceOf(block);
        if (size > 0)
        {
            Spans.AddScaled(Jacobian.ColumnSpan(start + component)[..partials.Length], 1, partials);
        }
    }

    /// <summary>The same for a component that the prediction has left out, and in which it is linear.</summary>
    public void AddLinearTerm(string block, int component, params ReadOnlySpan<double> partials)
    {
        AddPartials(block, component, partials);
        Spans.AddScaled(innovation.AsSpan(0, partials.Length), -state[block, component], partials);
    }

    /// <summary>The gradient of one predicted value by the position and the velocity.</summary>
    public void AddOrbitPartials(int row, Vec3 byPosition, Vec3 byVelocity)
    {
        int start = state.Layout.PlaceOf(StateBlock.Orbit).Start;
        for (int axis = 0; axis < 3; axis++)
        {
            Jacobian[row, start + axis] += byPosition[axis];
            Jacobian[row, start + 3 + axis] += byVelocity[axis];
        }
    }
}

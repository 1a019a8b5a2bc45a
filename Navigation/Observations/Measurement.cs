using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Observations;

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

    /// <summary>For each predicted value, its gradient by the position of the body that is observed.</summary>
    public IReadOnlyList<Vec3> ByBodyPosition { get; private set; } = [];

    /// <summary>For each predicted value, its derivative by that body's radius. Empty if none depends on it.</summary>
    public IReadOnlyList<double> ByBodyRadius { get; set; } = [];

    /// <summary>That body's velocity less the spacecraft's.</summary>
    public Vec3 RelativeKmS { get; private set; }

    /// <summary>How each predicted value changes with one component of a block, which the prediction already allows for.</summary>
    public void AddPartials(string block, int component, params ReadOnlySpan<double> partials)
    {
        (int start, int size) = state.Layout.PlaceOf(block);
        if (size > 0)
        {
            Spans.AddScaled(Jacobian.ColumnSpan(start + component)[..partials.Length], 1, partials);
        }

        if (block == StateBlock.Orbit && state.Layout.Anchor is { } anchor)
        {
            AddPartials(anchor, component, partials);
        }
    }

    /// <summary>As <see cref="AddPartials"/>, for a component that the prediction has left out, and in which it is linear.</summary>
    public void AddLinearTerm(string block, int component, params ReadOnlySpan<double> partials)
    {
        AddPartials(block, component, partials);
        Spans.AddScaled(innovation.AsSpan(0, partials.Length), -state[block, component], partials);
    }

    /// <summary>For values that depend on the vector from the spacecraft to a body. The modifiers work from these.</summary>
    /// <param name="byBodyPosition">A gradient for each value.</param>
    public void AddSightPartials(Vec3 relativeKmS, params Vec3[] byBodyPosition)
    {
        RelativeKmS = relativeKmS;
        ByBodyPosition = byBodyPosition;
        for (int row = 0; row < byBodyPosition.Length; row++)
        {
            AddOrbitPartials(row, firstComponent: 0, -byBodyPosition[row]);
        }
    }

    /// <summary>For values that depend on the spacecraft's velocity too.</summary>
    /// <param name="byVelocity">A gradient for each of the first values.</param>
    public void AddVelocityPartials(params ReadOnlySpan<Vec3> byVelocity)
    {
        for (int row = 0; row < byVelocity.Length; row++)
        {
            AddOrbitPartials(row, firstComponent: 3, byVelocity[row]);
        }
    }

    private void AddOrbitPartials(int row, int firstComponent, Vec3 gradient)
    {
        Span<double> partials = stackalloc double[row + 1];
        for (int axis = 0; axis < 3; axis++)
        {
            partials[row] = gradient[axis];
            AddPartials(StateBlock.Orbit, firstComponent + axis, partials);
        }
    }
}

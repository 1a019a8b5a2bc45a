namespace Vbn.Core.Ephemerides.Segments;

internal enum Interpolation
{
    /// <summary>One polynomial matches both the positions and the velocities.</summary>
    Hermite,

    /// <summary>Positions and velocities each have their own.</summary>
    Lagrange,
}

/// <summary>Interpolation between a few states, by Newton's divided differences.</summary>
internal static class StatePolynomial
{
    public const int MaxWindow = 32;

    /// <summary>
    /// The first state of a window. An even window has the time between its middle two states, an odd one is centred on the nearest,
    /// and either slides inwards at the ends of the table.
    /// </summary>
    /// <param name="after">The first state that is not before the time.</param>
    public static int FirstOfWindow(int after, bool isNearerBefore, int size, int count)
    {
        int first = after - size / 2;
        if (size % 2 == 1 && isNearerBefore)
        {
            first--;
        }

        return Math.Clamp(first, 0, count - size);
    }

    /// <param name="offsetsS">The time of each state, less the time that is wanted.</param>
    public static StateVector Through(ReadOnlySpan<double> offsetsS, ReadOnlySpan<StateVector> states, Interpolation interpolation)
    {
        // Newton's form must begin with the nearest state. From the far side of a gap of days, rounding costs it metres.
        Span<double> distancesS = stackalloc double[states.Length];
        Span<int> nearestFirst = stackalloc int[states.Length];
        for (int index = 0; index < states.Length; index++)
        {
            distancesS[index] = Math.Abs(offsetsS[index]);
            nearestFirst[index] = index;
        }

        distancesS.Sort(nearestFirst);
        Span<double> sortedOffsetsS = stackalloc double[states.Length];
        Span<StateVector> sortedStates = stackalloc StateVector[states.Length];
        for (int place = 0; place < states.Length; place++)
        {
            sortedOffsetsS[place] = offsetsS[nearestFirst[place]];
            sortedStates[place] = states[nearestFirst[place]];
        }

        return interpolation == Interpolation.Hermite ? Hermite(sortedOffsetsS, sortedStates) : Lagrange(sortedOffsetsS, sortedStates);
    }

    private static StateVector Lagrange(ReadOnlySpan<double> offsetsS, ReadOnlySpan<StateVector> states)
    {
        Span<Vec3> positions = stackalloc Vec3[states.Length];
        Span<Vec3> velocities = stackalloc Vec3[states.Length];
        for (int index = 0; index < states.Length; index++)
        {
            positions[index] = states[index].PositionKm;
            velocities[index] = states[index].VelocityKmS;
        }

        return new(Newton(offsetsS, positions, firstOrder: 1).PositionKm, Newton(offsetsS, velocities, firstOrder: 1).PositionKm);
    }

    /// <summary>Each node is taken twice, and the first difference across such a pair is the velocity there.</summary>
    private static StateVector Hermite(ReadOnlySpan<double> offsetsS, ReadOnlySpan<StateVector> states)
    {
        Span<double> nodes = stackalloc double[2 * states.Length];
        Span<Vec3> differences = stackalloc Vec3[2 * states.Length];
        for (int index = 0; index < states.Length; index++)
        {
            nodes[2 * index] = offsetsS[index];
            nodes[2 * index + 1] = offsetsS[index];
            differences[2 * index] = index == 0
                ? states[0].PositionKm
                : (states[index].PositionKm - states[index - 1].PositionKm) / (offsetsS[index] - offsetsS[index - 1]);
            differences[2 * index + 1] = states[index].VelocityKmS;
        }

        return Newton(nodes, differences, firstOrder: 2);
    }

    /// <summary>The polynomial's value and slope at zero.</summary>
    /// <param name="differences">Worked out up to the order before <paramref name="firstOrder"/>. They are overwritten.</param>
    private static StateVector Newton(ReadOnlySpan<double> nodes, Span<Vec3> differences, int firstOrder)
    {
        for (int order = firstOrder; order < nodes.Length; order++)
        {
            for (int index = nodes.Length - 1; index >= order; index--)
            {
                differences[index] = (differences[index] - differences[index - 1]) / (nodes[index] - nodes[index - order]);
            }
        }

        Vec3 value = differences[^1];
        Vec3 slope = Vec3.Zero;
        for (int index = nodes.Length - 2; index >= 0; index--)
        {
            slope = value - nodes[index] * slope;
            value = differences[index] - nodes[index] * value;
        }

        return new(value, slope);
    }
}

using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;

namespace Vbn.Core.Dynamics;

/// <summary>
/// A small body's motion about the Sun, integrated from its elements under the planets' pull. Safe to share between threads.
/// </summary>
internal sealed class PerturbedOrbit(OrbitalElements elements, Ephemeris planets) : IMotion
{
    private const double NodeStepS = 2 * Constants.SecondsPerDay;

    /// <summary>How many nodes the polynomial between them passes through.</summary>
    private const int Window = 4;

    private readonly Forces forces = new(planets, new(ForceSelection.AllBodies, 0, Relativity: true));

    /// <summary>By the number of steps from the elements' epoch. Each is reached from its neighbour, whatever was asked first.</summary>
    private readonly Dictionary<int, StateVector> nodes = new() { [0] = elements.IcrfState() };

    public StateVector At(Epoch epoch)
    {
        int stepBefore = (int)Math.Floor(epoch.SecondsSince(elements.Epoch) / NodeStepS);
        int[] steps = [.. Enumerable.Range(stepBefore - Window / 2 + 1, Window)];
        lock (nodes)
        {
            return new StateTable(Array.ConvertAll(steps, EpochOf), Array.ConvertAll(steps, Node), Interpolation.Hermite, Window).At(epoch);
        }
    }

    private Epoch EpochOf(int step) => elements.Epoch.PlusSeconds(step * NodeStepS);

    private StateVector Node(int step)
    {
        int outwards = Math.Sign(step);
        int known = step;
        while (!nodes.ContainsKey(known))
        {
            known -= outwards;
        }

        for (; known != step; known += outwards)
        {
            nodes[known + outwards] = forces.Coast(nodes[known], EpochOf(known), EpochOf(known + outwards));
        }

        return nodes[step];
    }
}

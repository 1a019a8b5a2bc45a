namespace Vbn.Core;

/// <summary>
/// A small body's motion about the Sun, integrated from its elements under the planets' pull. Safe to share between threads.
/// </summary>
internal sealed class PerturbedOrbit(OrbitalElements elements, Ephemeris planets) : IMotion
{
    private const double NodeStepS = 2 * Constants.SecondsPerDay;
    private const int Window = 4;

    private readonly DormandPrince integrator = new Forces(planets, new(ForceSelection.AllBodies, 0, Relativity: true)).Integrator();

    /// <summary>By the number of steps from the elements' epoch. Each is reached from its neighbour, whatever was asked first.</summary>
    private readonly Dictionary<int, StateVector> nodes = new() { [0] = elements.IcrfState() };

    public StateVector At(Epoch epoch)
    {
        int[] steps = [.. Enumerable.Range((int)Math.Floor(epoch.SecondsSince(elements.Epoch) / NodeStepS) - Window / 2 + 1, Window)];
        lock (nodes)
        {
            return new StateTable(Array.ConvertAll(steps, step => EpochOf(step).TdbSeconds),
                Array.ConvertAll(steps, Node), Interpolation.Hermite, Window).At(epoch);
        }
    }

    private Epoch EpochOf(int step) => elements.Epoch.PlusSeconds(step * NodeStepS);

    private StateVector Node(int step)
    {
        int known = step;
        while (!nodes.ContainsKey(known))
        {
            known -= Math.Sign(step);
        }

        for (; known != step; known += Math.Sign(step))
        {
            double[] state = nodes[known].ToArray();
            integrator.Integrate(EpochOf(known), EpochOf(known + Math.Sign(step)), state);
            nodes[known + Math.Sign(step)] = StateVector.From(state);
        }

        return nodes[step];
    }
}

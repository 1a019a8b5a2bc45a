using Vbn.Core;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;

namespace Vbn.Pipeline.Flight;

/// <summary>What an on-board pass was given, as the nodes of an arc. Each frame or direction has a node of its own.</summary>
internal sealed class ArcLog(Epoch start)
{
    public List<ArcNode> Nodes { get; } = [new(start, [])];

    public List<int> NodeOfReading { get; } = [];

    public void BeginReading(Epoch epoch)
    {
        NodeOfReading.Add(Nodes.Count);
        Nodes.Add(new(epoch, []));
    }

    /// <summary>To the last reading.</summary>
    public void Add(ArcObservation observation)
    {
        ArcNode node = Nodes[NodeOfReading[^1]];
        Nodes[NodeOfReading[^1]] = node with { Observations = [.. node.Observations, observation] };
    }

    public void Add(Impulse impulse) => Nodes.Add(new(impulse.Epoch, [], impulse));
}

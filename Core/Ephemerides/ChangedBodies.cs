using Vbn.Core.Bodies;

namespace Vbn.Core.Ephemerides;

/// <summary>The bodies of a simulated world that differ from their description.</summary>
internal sealed class ChangedBodies
{
    private readonly Dictionary<Body, Body> changed = [];
    private readonly (Body Body, BodyErrors Errors)[] moved;
    private readonly Epoch start;

    /// <param name="start">When the offsets hold, and their drifts begin.</param>
    public ChangedBodies(IReadOnlyList<(Body Body, BodyErrors Errors)> errors, Epoch start)
    {
        this.start = start;
        moved = [.. errors.Where(entry => entry.Errors.Moves)];
        foreach ((Body body, BodyErrors ofBody) in errors)
        {
            changed[body] = body.With(ofBody.AppliedTo(body.Properties, start));
        }

        // The pair may pull as one mass.
        double gainedKm3S2 = Own(Body.Earth).GmKm3S2 - Body.Earth.GmKm3S2 + (Own(Body.Moon).GmKm3S2 - Body.Moon.GmKm3S2);
        Body pair = Own(Body.EarthMoon);
        changed[pair] = pair.With(pair.Properties with { GmKm3S2 = pair.GmKm3S2 + gainedKm3S2 });
    }

    public Body Own(Body body) => changed.GetValueOrDefault(body, body);

    /// <summary>From its ephemeris. A planet takes its moons and their barycentre along.</summary>
    public StateVector Offset(Body body, Epoch epoch)
    {
        StateVector offset = default;
        foreach ((Body other, BodyErrors errors) in moved)
        {
            if (body == other || body == other.SystemBarycentre || (other != Body.Sun && body.Properties.Parent == other))
            {
                offset += errors.OffsetAfter(epoch.SecondsSince(start));
            }
        }

        return offset;
    }
}

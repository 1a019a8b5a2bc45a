using Vbn.Core;
using Vbn.Navigation.Estimators;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Techniques;

namespace Vbn.Api;

/// <summary>What the filter made of one frame or reading.</summary>
public sealed class FilterStep
{
    internal FilterStep(FrameResult step, OrbitEstimate estimate)
    {
        Attitude = step.Attitude?.Rotation;
        Sightings = [.. step.Sightings.Select(one => new BeaconSighting(one))];
        Estimate = estimate;
        IsUsed = Sightings.Any(sighting => sighting.IsUsed);
    }

    internal FilterStep(InnovationCheck? check, OrbitEstimate estimate)
    {
        Estimate = estimate;
        IsUsed = check?.IsAccepted == true;
        Rejection = IsUsed ? "" : check?.Account ?? "";
    }

    /// <summary>The reading, or a beacon of the frame, passed the innovation gate and corrected the orbit.</summary>
    public bool IsUsed { get; }

    /// <summary>Why the gate refused a reading that is no frame. Else empty.</summary>
    internal string Rejection { get; } = "";

    /// <summary>From ICRF to the camera, corrected for aberration. Null if the frame had none.</summary>
    public Rotation? Attitude { get; }

    /// <summary>One for each beacon that was expected in the image.</summary>
    public IReadOnlyList<BeaconSighting> Sightings { get; } = [];

    /// <summary>After those sightings.</summary>
    public OrbitEstimate Estimate { get; }
}

/// <summary>One beacon in one frame.</summary>
public sealed class BeaconSighting
{
    private readonly Sighting sighting;

    internal BeaconSighting(Sighting sighting) => this.sighting = sighting;

    /// <summary>The planet or asteroid.</summary>
    public Body Body => sighting.Body;

    /// <summary>Where its centre was measured, or null if it was not found.</summary>
    public Pixel? Position => sighting.Measured;

    /// <summary>It was found, and passed the innovation gate.</summary>
    public bool IsUsed => sighting.Status == BeaconStatus.Ok;

    /// <summary>Why it was not used, or empty.</summary>
    public string Failure => sighting.Reason;
}

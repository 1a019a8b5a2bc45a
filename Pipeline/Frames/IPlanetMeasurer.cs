using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>Takes a planet's spike to the pixel of the planet's centre, and knows the errors of that which repeat.</summary>
internal interface IPlanetMeasurer
{
    /// <summary>The states for those errors.</summary>
    IEnumerable<StateBlock> Blocks { get; }

    /// <summary>The search with the centre in place of the spike's position, and that centre's noise.</summary>
    BeaconSearch Refined(BeaconSearch search, FieldView view, FrameDetail? detail, StateEstimate estimate);

    /// <summary>How each of those states moves a sighting.</summary>
    IReadOnlyList<PixelBias> Biases(in PlanetView planet, Centroid spike, Pointing pointing, StateSnapshot state);
}

/// <summary>Andreis et al. (2024): a planet is a point, and its centroid is its centre.</summary>
internal sealed class PointMeasurer : IPlanetMeasurer
{
    public IEnumerable<StateBlock> Blocks => [];

    public BeaconSearch Refined(BeaconSearch search, FieldView view, FrameDetail? detail, StateEstimate estimate) => search;

    public IReadOnlyList<PixelBias> Biases(in PlanetView planet, Centroid spike, Pointing pointing, StateSnapshot state) => [];
}

using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>Something that was measured, as plain data. It can be kept, and linearised about any state, any number of times.</summary>
internal interface IObservation
{
    Epoch Epoch { get; }

    Measurement Linearised(StateValues state, Ephemeris ephemeris);
}

/// <summary>An observation of a beacon. Only these are gated, and only these say how well an orbit fits.</summary>
internal interface ISighting : IObservation
{
    Body Body { get; }

    /// <summary>The first two components of a residual as they are shown: in px for an image, and else in arcseconds.</summary>
    Pixel Shown(Measurement measurement) => new(measurement.Innovation[0], measurement.Innovation[1]);
}

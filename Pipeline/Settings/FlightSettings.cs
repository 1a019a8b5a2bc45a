using Vbn.Core;
using Vbn.ImageProcessing;
using Vbn.Navigation;
using Vbn.StarId;

namespace Vbn.Pipeline;

/// <summary>All that a flight side with a camera is told: an image set's <c>set.toml</c>.</summary>
internal record FlightSettings : NavigationSettings
{
    public required CameraSettings Camera { get; init; }

    public DetectionSettings Detection { get; init; } = new();

    public StarIdSettings StarId { get; init; } = new();

    public MeasurementSettings Measurement { get; init; } = new();

    public PreciseSettings Precise { get; init; } = new();

    /// <summary>Null in the paper's profile.</summary>
    public PreciseSettings? PreciseSteps => Profile == Profile.Paper ? null : Precise;

    /// <summary>The precise profile recognises every star of the catalogue, unless told otherwise.</summary>
    public StarIdSettings StarIdForProfile =>
        PreciseSteps is null || StarId.Catalog is not null
            ? StarId
            : StarId with { FieldMagnitude = StarId.FieldMagnitude ?? StarCatalog.FaintestMagnitude };

    public override FlightSettings FlightSideAlone() => new(this);
}

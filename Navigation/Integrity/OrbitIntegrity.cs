using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Integrity;

/// <summary>The protection level all along a fit.</summary>
internal sealed class OrbitIntegrity : IDisposable
{
    private readonly FaultResponse response;
    private readonly FaultBounds bounds;

    /// <param name="fit">Its covariances must be those of its last pass, with nothing added.</param>
    public OrbitIntegrity(ArcFit fit, IEnumerable<InputFault> faults, IntegritySettings settings, Ephemeris ephemeris, ScratchSpace scratch)
    {
        InputFault[] doubted = [.. faults.Where(fault => settings.Doubts(fault.Input))];
        response = new(fit, doubted, ephemeris, scratch);

        // Residuals that are larger than their stated noise say that much less of any fault.
        double excess = Math.Max(1, FitStatistics.Of(fit).Ratio);
        Sizes = Array.ConvertAll(doubted, fault => new FaultSize(fault, response.EvidenceOf(fault).Weakened(excess)));
        bounds = new(Sizes, settings.Doubts(Input.Noise) ? new ResidualCorrelation(fit).LargestFactor * Math.Sqrt(excess) : 1);
    }

    /// <summary>What the data say of each fault of the inputs that are not checked.</summary>
    public IReadOnlyList<FaultSize> Sizes { get; }

    /// <param name="estimate">The smoothed one at that node.</param>
    /// <param name="centre">The body that its errors are from. Null for the Sun.</param>
    public ProtectionLevel At(int node, StateEstimate estimate, Body? centre = null) =>
        bounds.Of(estimate, response.ErrorsAt(node, centre));

    /// <inheritdoc cref="At"/>
    public EndProtection AtEnd(int node, StateEstimate estimate, Body? centre = null) =>
        bounds.AtEnd(estimate, response.ErrorsAt(node, centre));

    public void Dispose() => response.Dispose();
}

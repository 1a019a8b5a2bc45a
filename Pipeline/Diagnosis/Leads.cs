using Vbn.Navigation.Integrity;

namespace Vbn.Pipeline.Diagnosis;

/// <summary>Where the linear test of a solution points. It costs nothing, as the protection level needs it anyway.</summary>
/// <param name="sizes">Of the faults that it tested.</param>
internal sealed class Leads(IReadOnlyList<FaultSize> sizes, Health health)
{
    /// <summary>The test is only linear, so a gain that is this share of the largest, less this margin, may yet be the best.</summary>
    private const double RivalShare = 0.7, RivalMargin = 10;

    /// <summary>A smaller gain is no evidence at all.</summary>
    private const double SmallestGain = 2;

    /// <summary>The most that allowing for any one fault would lower the cost.</summary>
    public double LargestGain { get; } = sizes.Select(size => size.Gain).Append(0).Max();

    /// <summary>The scan for jumps tries every gap, and the faults only some times.</summary>
    private double BurnGain => (health.Jumps.Burn?.Significance ?? 0) / health.NoiseFactor - 2 * Penalties.PerValue;

    private double LeastGain => Math.Max(SmallestGain, RivalShare * Math.Max(LargestGain, BurnGain) - RivalMargin);

    public bool PointTo(Input input) => Of(input).Any(IsPromising) || (input == Input.Burns && BurnGain > LeastGain);

    public bool RuleOut(Input input) => health.IsNear && Of(input).Any() && !PointTo(input);

    /// <summary>Those of one input that are worth a trial, the likeliest first.</summary>
    public IEnumerable<InputFault> Faults(Input input) =>
        Of(input).Where(size => !health.IsNear || IsPromising(size)).OrderByDescending(size => size.Gain).Select(size => size.Fault);

    public int Count(Input input) => Of(input).Count();

    private IEnumerable<FaultSize> Of(Input input) => sizes.Where(size => size.Fault.Input == input);

    private bool IsPromising(FaultSize size) => size.Gain > LeastGain;
}

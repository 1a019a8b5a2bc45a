using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Navigation.Checks;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Integrity;

/// <summary>An input whose fault the data leave possible, and how far that could move the position.</summary>
/// <param name="Input">As <c>integrity.checked</c> names it.</param>
/// <param name="Cause">As a finding would name it.</param>
internal sealed record UncheckedInput(string Input, string Cause, double ShiftKm, string Message)
{
    public static UncheckedInput Of(InputFault fault, double shiftKm) => new(
        IntegritySettings.NameOf(fault.Input), Finding.NameOf(fault.Cause), shiftKm,
        $"These data cannot {fault.Doubt}, which could move the end by {Phrases.Rough(shiftKm)} km. {fault.Cure}");
}

/// <summary>The protection level at the end of an arc.</summary>
/// <param name="Unchecked">Each input's worst fault, if that could move the position by more than the claim's bound. Largest first.</param>
internal sealed record EndProtection(ProtectionLevel Level, IReadOnlyList<UncheckedInput> Unchecked);

/// <summary>
/// How wrong an estimate could be if any one input is. Each fault is taken at the sizes that the data leave possible, so the bound does not
/// rest on any check having caught it.
/// </summary>
/// <param name="noiseFactor">The most by which errors that repeat could enlarge the error without a fault.</param>
internal sealed class FaultBounds(IReadOnlyList<FaultSize> sizes, double noiseFactor)
{
    private static readonly InputFault CorrelatedNoise = new(
        Input.Noise, Cause.Noise, "rule out errors that repeat in the sightings", "More sightings of each beacon would show it.");

    /// <param name="errorsOf">What each component of a fault does to that estimate.</param>
    public ProtectionLevel Of(StateEstimate estimate, Func<InputFault, StateVector[]> errorsOf)
    {
        (Matrix3 ofPosition, Matrix3 ofVelocity) = ProtectionLevel.BlocksOf(estimate);
        double positionKm = noiseFactor * ProtectionLevel.Radius(default, ofPosition);
        double velocityKmS = noiseFactor * ProtectionLevel.Radius(default, ofVelocity);
        foreach (FaultSize size in sizes)
        {
            StateVector[] errors = errorsOf(size.Fault);
            positionKm = Math.Max(positionKm, size.Bound(Array.ConvertAll(errors, error => error.PositionKm), ofPosition));
            velocityKmS = Math.Max(velocityKmS, size.Bound(Array.ConvertAll(errors, error => error.VelocityKmS), ofVelocity));
        }

        return new(positionKm, velocityKmS);
    }

    public EndProtection AtEnd(StateEstimate estimate, Func<InputFault, StateVector[]> errorsOf)
    {
        double ShiftKm(FaultSize size) => size.Bound(Array.ConvertAll(errorsOf(size.Fault), error => error.PositionKm), default);
        double faultFreeKm = ProtectionLevel.Of(estimate).PositionKm;
        var ofNoise = UncheckedInput.Of(CorrelatedNoise, faultFreeKm * Math.Sqrt(noiseFactor * noiseFactor - 1));
        IEnumerable<UncheckedInput> notable =
            sizes.Select(size => UncheckedInput.Of(size.Fault, ShiftKm(size))).Append(ofNoise).Where(one => one.ShiftKm > faultFreeKm);
        return new(Of(estimate, errorsOf), [.. notable.OrderByDescending(one => one.ShiftKm).DistinctBy(one => one.Input)]);
    }
}

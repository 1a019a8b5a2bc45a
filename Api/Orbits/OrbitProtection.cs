using Vbn.Navigation.Checks;
using Vbn.Navigation.Integrity;

namespace Vbn.Api;

/// <summary>Bounds on the length of a state's errors. They hold 99 times in 100, even if any one input is wrong.</summary>
public sealed class OrbitProtection
{
    private readonly ProtectionLevel level;

    internal OrbitProtection(ProtectionLevel level) => this.level = level;

    /// <summary>Of the position.</summary>
    public double PositionKm => level.PositionKm;

    /// <summary>Of the velocity.</summary>
    public double VelocityKmS => level.VelocityKmS;
}

/// <summary>A mistake that the sightings could not have shown.</summary>
public sealed class OrbitDoubt
{
    private readonly UncheckedInput input;

    internal OrbitDoubt(UncheckedInput input) => this.input = input;

    /// <summary>As that of an <see cref="OrbitFinding"/>.</summary>
    public string Cause => input.Cause;

    /// <summary>The name to add to <c>integrity.checked</c> once you have checked it.</summary>
    public string Input => input.Input;

    /// <summary>How far it could move the last position.</summary>
    public double ShiftKm => input.ShiftKm;

    /// <summary>What it is, and what would settle it.</summary>
    public string Message => input.Message;
}

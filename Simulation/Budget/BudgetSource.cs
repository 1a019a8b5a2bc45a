using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Navigation.Surfaces;

namespace Vbn.Simulation.Budget;

/// <summary>The independent causes of an orbit's error. Their names are those of <c>budget.csv</c>.</summary>
internal enum BudgetSource
{
    PhotonNoise,
    Attitude,
    Albedo,
    PhaseLaw,
    Limb,
    Shape,
    Spin,
    Optics,
    Calibration,
    Clock,
    Ephemerides,
    Forces,
    Manoeuvres,
    Start,

    /// <summary>A block of the state that <see cref="BudgetSources"/> does not list.</summary>
    Other,
}

internal static class BudgetSources
{
    /// <summary>A new family of blocks needs a row here.</summary>
    private static readonly (string Family, BudgetSource Source)[] Families =
    [
        (StateBlock.Orbit, BudgetSource.Start),
        (UnmodelledAcceleration.Family, BudgetSource.Forces),
        (RadiationScale.Name, BudgetSource.Forces),
        (AsteroidGm.Family, BudgetSource.Forces),
        (MissingField.Name, BudgetSource.Forces),
        (MissingMoon.Family, BudgetSource.Forces),
        (LowThrust.Family, BudgetSource.Manoeuvres),
        (Clock.Name, BudgetSource.Clock),
        (EphemerisError.Family, BudgetSource.Ephemerides),
        (Lens.Family, BudgetSource.Calibration),
        (Alignment.Family, BudgetSource.Attitude),
        (PhotocentreError.PhaseFamily, BudgetSource.PhaseLaw),
        (PhotocentreError.AlbedoFamily, BudgetSource.Albedo),
        (SpotError.Family, BudgetSource.Optics),
        (LimbError.HeightFamily, BudgetSource.Limb),
        (LimbError.HornsFamily, BudgetSource.Limb),
        (LimbError.EdgeFamily, BudgetSource.Limb),
        (LimbError.WavesFamily, BudgetSource.Limb),
        (ShapeBlocks.LightFamily, BudgetSource.Shape),
        (ShapeBlocks.ReliefFamily, BudgetSource.Shape),
        (ShapeBlocks.FigureFamily, BudgetSource.Shape),
        (ShapeBlocks.ScaleFamily, BudgetSource.Shape),
        (ShapeBlocks.SpinFamily, BudgetSource.Spin),
    ];

    /// <summary>Of a block's prior.</summary>
    public static BudgetSource Of(StateBlock block) =>
        Families.Where(row => block.BelongsTo(row.Family)).Select(row => row.Source).FirstOrDefault(BudgetSource.Other);

    /// <summary>Of an observation's noise, other than the attitude's and the beacon's shares.</summary>
    public static BudgetSource Of(IObservation observation) => observation switch
    {
        LensObservation => BudgetSource.Calibration,
        AlignmentObservation => BudgetSource.Attitude,
        ComaObservation => BudgetSource.Optics,
        GroundObservation => BudgetSource.Shape,
        _ => BudgetSource.PhotonNoise,
    };
}

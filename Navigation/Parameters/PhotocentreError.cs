using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>How far each error of <see cref="PhotocentreError"/> moves one sighting when it is 1.</summary>
/// <param name="PhasePx">The phase correction that was applied.</param>
/// <param name="SunwardPx">One deviation of the albedo's and the optics' effects together, towards the Sun.</param>
/// <param name="AcrossPx">The same at right angles.</param>
internal readonly record struct PhotocentreScales(Pixel PhasePx, Pixel SunwardPx, Pixel AcrossPx);

/// <summary>The errors in the centre of a planet's light that repeat from frame to frame, and so do not average away.</summary>
internal static class PhotocentreError
{
    public const string PhaseFamily = "phase", PatchesFamily = "patches";

    /// <summary>A phase law's error changes with the phase.</summary>
    private const double PhaseCorrelationS = 200 * Constants.SecondsPerDay;

    /// <summary>Albedo patches change as a planet turns, and the optics' effect as the camera does.</summary>
    private const double PatchesCorrelationS = 8 * 3600;

    /// <param name="phaseSigma">The uncertainty of the phase correction, as a share of it.</param>
    public static IEnumerable<StateBlock> Blocks(Body planet, double phaseSigma) =>
    [
        new($"{PhaseFamily}.{planet.Name}", phaseSigma)
        {
            CorrelationTimeS = PhaseCorrelationS,
            Role = phaseSigma > 0 ? Role.Estimated : Role.Fixed,
        },
        StateBlock.Round($"{PatchesFamily}.{planet.Name}", 2, 1) with { CorrelationTimeS = PatchesCorrelationS },
    ];

    public static void AddTo(Measurement measurement, Body planet, in PhotocentreScales scales)
    {
        if (scales == default)
        {
            return;
        }

        string patches = $"{PatchesFamily}.{planet.Name}";
        measurement.AddLinearTerm($"{PhaseFamily}.{planet.Name}", 0, scales.PhasePx.X, scales.PhasePx.Y);
        measurement.AddLinearTerm(patches, 0, scales.SunwardPx.X, scales.SunwardPx.Y);
        measurement.AddLinearTerm(patches, 1, scales.AcrossPx.X, scales.AcrossPx.Y);
    }
}

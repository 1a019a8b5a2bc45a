using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Instruments;
using Vbn.Render;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Statistics;

// Run folders hold these records. A new field must be carried through Api/Runs/Storing.

/// <param name="Frames">Rendered, each counted once however many cases saw it.</param>
internal sealed record SampleResult(int Sample, int Frames, IReadOnlyList<CaseResult> Cases);

/// <param name="Pairs">The planets chosen on each leg.</param>
/// <param name="Trace">Single sightings, kept for the first samples only.</param>
/// <param name="Exhibits">The first frame that failed for each cause, where the log cannot recall it.</param>
internal sealed record CaseResult(
    ImageTally Images, List<ErrorPoint> History, List<IReadOnlyList<Body>> Pairs, List<FrameFailure> Failures, List<TracePoint> Trace,
    List<Exhibit> Exhibits)
{
    /// <summary>Null where there are only frames.</summary>
    public MeasurementTally? Measurements { get; init; }

    /// <summary>The largest at any checkpoint. Null unless the case names its filter's form.</summary>
    public double? ConditionNumber { get; init; }

    public List<Curve>? Curves { get; init; }

    /// <summary>Null without a transfer.</summary>
    public ArrivalResult? Arrival { get; init; }

    public RendezvousResult? Rendezvous { get; init; }

    /// <summary>Null unless the case asks for the whole arc.</summary>
    public WholeArcResult? WholeArc { get; init; }

    /// <summary>Null for all but the covariance analysis of a cruise.</summary>
    public EndProtection? Protection { get; init; }

    /// <summary>Null for all but a cruise.</summary>
    public List<TrackTally>? Tracking { get; init; }

    /// <summary>A packed <see cref="Logs.FrameChecksum"/> for each frame, to know it when it is made again. Null without frames.</summary>
    public string? FrameChecksums { get; init; }

    /// <summary>The blocks of a <see cref="Logs.FrameLog"/>. Null without frames, and in a sample of a release before 0.3.0.</summary>
    public byte[][]? FrameLog { get; init; }
}

/// <summary>Estimate less truth, and the filter's 1σ, on the axes of the report.</summary>
/// <param name="Nees">The normalised estimation error squared, of position and velocity. NaN where there is no estimate.</param>
internal sealed record ErrorPoint(double Days, StateVector Error, StateVector Sigma, double Nees)
{
    public bool IsEstimated => !double.IsNaN(Nees);

    public static ErrorPoint Of(IScenario scenario, double days, StateEstimate? estimate, in StateVector truth)
    {
        if (estimate is null)
        {
            return new(days, default, default, double.NaN);
        }

        Rotation toAxes = scenario is IHeliocentricScenario ? Rotation.EclipticToIcrf.Inverse() : Rotation.Identity;
        StateVector error = estimate.State - truth;
        if (!scenario.HasVelocity)
        {
            error = error with { VelocityKmS = default };
        }

        int size = scenario.HasVelocity ? 6 : 3;
        var estimated = Vector<double>.Build.Dense(error.ToArray()[..size]);
        double nees = estimated * estimate.Covariance.SubMatrix(0, size, 0, size).Solve(estimated);
        return new(days, toAxes * error, estimate.SigmaIn(toAxes), nees);
    }
}

/// <summary>What <c>navigate</c> makes of one sample.</summary>
/// <param name="End">At the last reading. Null where there is no solution.</param>
/// <param name="IsMisleading">The verdict is good, and yet the end lies outside its protection level.</param>
/// <param name="Cause">Of the likeliest finding, as <c>summary.json</c> names it. Null if there is none.</param>
internal sealed record WholeArcResult(Verdict Verdict, ErrorPoint? End, bool IsMisleading, string? Cause);

internal sealed record FrameFailure(int Frame, Epoch Epoch, Fault Fault);

/// <param name="Innovation">Measured less predicted, in px.</param>
/// <param name="Error">Measured less true, in px. Null unless the planet was identified correctly.</param>
internal sealed record TracePoint(int Frame, Body Body, Pixel Innovation, Pixel? Error);

/// <param name="ExposureMs">Null unless a plan or the frame's target set it.</param>
internal sealed record Exhibit(int Frame, FailureCause Cause, Pose Pose, FrameAccount Account, double? ExposureMs = null);

using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Dynamics;
using Vbn.Core.Settings;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Outcomes;
using Vbn.Pipeline.Stars;
using Vbn.Render;
using Vbn.Simulation.Sensors;

namespace Vbn.Simulation.Events;

/// <summary>Something that happens in a sample. Lists in an event have an entry for each case of its group.</summary>
internal abstract record SampleEvent;

/// <summary>The flight side has worked out a correction.</summary>
/// <param name="Manoeuvres">The planned ones, and the corrections commanded so far.</param>
internal sealed record CorrectionCommanded(Named<ManoeuvreSettings> Manoeuvres) : SampleEvent;

internal sealed record LegStarted(IReadOnlyList<Body> Planets) : SampleEvent
{
    /// <summary>Empty outside the schedule's phases.</summary>
    public string Phase { get; init; } = "";

    /// <summary>The bodies that the phase names, each with the reason if it could not be chosen.</summary>
    public IReadOnlyList<(string Body, string? WhySkipped)> Asked { get; init; } = [];
}

/// <summary>A covariance analysis has ended.</summary>
internal sealed record ProtectionForecasted(IReadOnlyList<EndProtection?> Cases) : SampleEvent;

/// <summary>A covariance analysis has stood in for a frame.</summary>
internal sealed record FrameForecast(Epoch Epoch, Body Target, IReadOnlyList<CaseForecast> Cases) : SampleEvent;

/// <summary>What one case should make of a frame.</summary>
/// <param name="Miss">Why it would give no true sighting of its target. Null if it would.</param>
/// <param name="Row">Of the rendered frame that stands for it. Null if none does.</param>
internal sealed record CaseForecast(IReadOnlyList<ExpectedObservation> Observations, Fault? Miss = null, FrameRow? Row = null);

/// <summary>An observation that a visit should give. Only its partials and its noise mean anything.</summary>
/// <param name="AttitudeShare">Of its noise's variance, from the attitude.</param>
/// <param name="EphemerisShare">The same from the beacon's position.</param>
internal sealed record ExpectedObservation(IObservation Observation, double AttitudeShare = 0, double EphemerisShare = 0)
{
    /// <summary>That a frame gives it at all.</summary>
    public double Chance { get; init; } = 1;

    public bool IsOf(Body body) => Observation.Body == body;
}

/// <summary>With the keys of its random numbers, all that a cruise's frame is drawn from.</summary>
/// <param name="FromSun">The true state.</param>
/// <param name="Direction">Where the flight side told the aimed camera to point.</param>
/// <param name="WindowStart">The first frame of its window, whose key gave the window's pointing error.</param>
internal sealed record FrameAim(Body Target, StateVector FromSun, Vec3 Direction, int WindowStart);

/// <param name="Frame">Valid until the next event.</param>
internal sealed record FrameProcessed(
    int Index, Body Target, Frame Frame, FrameTruth Truth, IReadOnlyList<CaseStep> Cases, FrameLabel Label) : SampleEvent
{
    /// <summary>From the short frame of a pair to the long one.</summary>
    public const double LagS = 0.5;

    /// <summary>False for a camera that looks elsewhere than at the target.</summary>
    public bool FacesTarget { get; init; } = true;

    /// <summary>Null for a random pose, and in a covariance analysis.</summary>
    public FrameAim? Aim { get; init; }

    /// <summary>Null for the camera's own.</summary>
    public double? PlannedExposureMs { get; init; }

    /// <summary>The frame for the stars, where <see cref="Frame"/> was too short for them. Valid until the next event.</summary>
    public LongFrame? LongFrame { get; init; }

    public FrameCompanions Companions =>
        new(Label.Supplied, LongFrame?.Frame, LagS) { ExposureMs = LongFrame?.ExposureMs ?? Label.ExposureMs };

    /// <summary>As a camera would deliver them: the frame itself, and any long frame a moment later.</summary>
    public IEnumerable<FrameProcessed> Exposures()
    {
        yield return this;
        if (LongFrame is { } forStars)
        {
            (Epoch epoch, StateVector state, _, _) = Truth.Pose;
            Pose later =
                Truth.Pose with { Epoch = epoch.PlusSeconds(LagS), State = state + new StateVector(LagS * state.VelocityKmS, default) };
            yield return this with
            {
                Frame = forStars.Frame,
                Truth = forStars.Truth with { Pose = later },
                Label = Label with { Stamp = Label.Stamp.PlusSeconds(LagS), ExposureMs = forStars.ExposureMs },
                LongFrame = null,
            };
        }
    }
}

internal sealed record LongFrame(Frame Frame, FrameTruth Truth, double ExposureMs);

/// <summary>What one case made of a frame.</summary>
/// <param name="Look">Of the frame that its stars were sought in.</param>
internal sealed record CaseStep(StarFix Fix, FrameResult Step, FrameLook Look)
{
    /// <summary>The orbit that the target was sought with. Null where <see cref="FrameProcessed.Aim"/> is.</summary>
    public StateEstimate? Prediction { get; init; }

    /// <summary>For a frame whose stars were not identified, the faintest stars that patterns are made of.</summary>
    public double? IndexMagnitude { get; init; }
}

internal sealed record WindowEnded : SampleEvent;

/// <summary>A sensor gave a row.</summary>
/// <param name="Index">Among the sample's rows.</param>
internal sealed record RowProcessed(int Index, TableReading Reading, Moment Truth, IReadOnlyList<ReadingStep> Cases) : SampleEvent;

/// <summary>An estimator of a case that flies alone took a measurement, or failed to.</summary>
/// <param name="Nis">The normalised innovation squared over the number of components, where there is one.</param>
internal sealed record MeasurementTaken(bool IsUsed, double? Nis = null) : SampleEvent;

/// <summary>A value for one of the report's further plots. Those with the same x are pooled, as a root mean square.</summary>
internal sealed record CurveScored(CurvePlot Plot, string Series, double X, double Value) : SampleEvent;

/// <summary>A time at which errors are recorded. The times depend on the scenario alone, and the last is its end.</summary>
/// <param name="Days">From the start.</param>
/// <param name="Estimates">Null where a case has none.</param>
internal sealed record Checkpoint(double Days, StateVector Truth, IReadOnlyList<StateEstimate?> Estimates) : SampleEvent
{
    /// <summary>Of the covariance as each case's filter stores it.</summary>
    public IReadOnlyList<double?>? ConditionNumbers { get; init; }
}

/// <summary>A case that steers has passed its target.</summary>
internal sealed record Arrived(ArrivalResult Result) : SampleEvent;

internal sealed record Stopped(RendezvousResult Result) : SampleEvent;

/// <summary>The time that each case's filter took over the whole sample.</summary>
internal sealed record FiltersTimed(IReadOnlyList<TimeSpan> Times) : SampleEvent;

using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Segments;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Dynamics;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Truth;

namespace Vbn.Simulation.Forecasts;

/// <summary>Over a span, P becomes ΦPΦᵀ + N.</summary>
/// <param name="OfManoeuvres">The part of N that a thruster or a burn adds. Null for none.</param>
internal sealed record LinearStep(Matrix<double> Transition, Matrix<double> Noise, Matrix<double>? OfManoeuvres);

/// <summary>A scenario's path without errors, and its filter's dynamics linearised along that path. It only runs forwards.</summary>
internal sealed class NominalFlight
{
    private readonly IMotion path;
    private readonly Propagator propagator;

    /// <summary>The same with no random accelerations, to tell the thruster's noise from theirs. Null without a thruster.</summary>
    private readonly Propagator? thrustAlone;
    private readonly Queue<Impulse> burns;

    /// <param name="correctionsMS">The size of each of a transfer's corrections, which sets its error. Zero where it is not given.</param>
    public NominalFlight(CruiseScenario scenario, Ephemeris ephemeris, IEnumerable<double>? correctionsMS = null)
    {
        Scenario = scenario.AsDescribed();
        Model = scenario.FlightSide(ephemeris);
        path = TrueFlight.Nominal(Scenario, ephemeris);
        propagator = Model.NewFilter().Propagator;
        FilterSettings still = Model.Filter with { ResidualSigmaKmS2 = 0, RadiationSigmaKmS2 = 0 };
        thrustAlone = scenario.Flight.Thrust is null ? null : (Model with { Filter = still }).NewFilter().Propagator;
        burns = new(Model.Impulses.Concat(Corrections(scenario, [.. correctionsMS ?? []])).OrderBy(burn => burn.Epoch));
        Epoch = scenario.Start;
        State = propagator.Layout.Prior;
    }

    /// <summary>With a truth that is just as the flight side is told.</summary>
    public CruiseScenario Scenario { get; }

    public FlightModel Model { get; }

    public Epoch Epoch { get; private set; }

    public StateValues State { get; private set; }

    public StateLayout Layout => State.Layout;

    public Matrix<double> Prior => Layout.PriorRoot().TimesTransposed(Layout.PriorRoot());

    /// <summary>Flies on to a time. There is a step for each coast and each burn on the way.</summary>
    public List<LinearStep> AdvanceTo(Epoch epoch)
    {
        List<LinearStep> steps = [];
        while (burns.TryPeek(out Impulse? burn) && burn.Epoch <= epoch)
        {
            Coast(burns.Dequeue().Epoch, steps);
            Matrix<double> noise = burn.NoiseIn(Layout);
            steps.Add(new(Matrix<double>.Build.DenseIdentity(Layout.Size), noise, noise));
        }

        Coast(epoch, steps);
        return steps;
    }

    /// <summary>The state at a later time if the flight coasted there, and its derivatives by the present one.</summary>
    public Propagation CoastedTo(Epoch epoch) => propagator.Propagate(State, Epoch, epoch);

    /// <summary>The nominal path needs no correction, so only their errors count.</summary>
    private static IEnumerable<Impulse> Corrections(CruiseScenario scenario, double[] sizesMS)
    {
        if (scenario.Transfer is not { } transfer)
        {
            return [];
        }

        double SigmaKmS(int index) => transfer.ErrorOf(sizesMS.ElementAtOrDefault(index) / 1000).RmsKmS;
        return transfer.CorrectionsFrom(scenario.Start)
            .Select((correction, index) => new Impulse(correction.Epoch, default, 0, SigmaKmS(index)));
    }

    private void Coast(Epoch epoch, List<LinearStep> steps)
    {
        if (epoch <= Epoch)
        {
            return;
        }

        Propagation moved = propagator.Propagate(State, Epoch, epoch);
        steps.Add(new(moved.Transition, moved.Noise, thrustAlone?.Propagate(State, Epoch, epoch).Noise));
        State = moved.State.With(StateBlock.Orbit, path.At(epoch).ToArray());
        Epoch = epoch;
    }
}

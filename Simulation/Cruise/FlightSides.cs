using System.Diagnostics;
using Vbn.Core.Dynamics;
using Vbn.Navigation.Integrity;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Timing;
using Vbn.Simulation.Events;
using Vbn.Simulation.Scenarios;

namespace Vbn.Simulation.Cruise;

/// <summary>
/// The navigators of the cases that fly one sample together, and the time that each takes. The first points the spacecraft.
/// </summary>
internal sealed class FlightSides
{
    private readonly StageTimes stageTimes;
    private readonly TimeSpan[] times;

    /// <summary>Only a covariance analysis keeps them.</summary>
    private readonly ArcLog?[] logs;

    public FlightSides(IReadOnlyList<CruiseScenario> cases, SampleContext context)
    {
        InitialStateSettings estimate = cases[0].InitialEstimate(context.Key);
        FlightModel[] models = [.. cases.Select(one => one.FlightSide(context.Ephemeris, estimate))];
        logs = Array.ConvertAll(models, model => cases[0].CovarianceOnly ? new ArcLog(model) : null);
        Navigators = [.. models.Zip(logs, (model, log) => new Navigator(model, log))];
        stageTimes = context.Times;
        times = new TimeSpan[cases.Count];
    }

    public IReadOnlyList<Navigator> Navigators { get; }

    public IReadOnlyList<TimeSpan> Times => times;

    /// <summary>Does one case's navigation, and counts the time as that case's.</summary>
    public T Ask<T>(int place, Func<Navigator, T> work)
    {
        long started = Stopwatch.GetTimestamp();
        T result = work(Navigators[place]);
        TimeSpan elapsed = Stopwatch.GetElapsedTime(started);
        times[place] += elapsed;
        stageTimes.Add(Stage.Navigation, elapsed);
        return result;
    }

    /// <summary>For each case, where its filter now stands. Null but in a covariance analysis that sighted something.</summary>
    public EndProtection?[] Protection() =>
        [.. Navigators.Zip(logs, (one, log) => log is null ? null : ProtectionForecast.Of(one.Model, log.Nodes, one.Filter.Epoch))];

    public T[] AskEach<T>(Func<Navigator, T> work) => [.. Enumerable.Range(0, times.Length).Select(place => Ask(place, work))];
}

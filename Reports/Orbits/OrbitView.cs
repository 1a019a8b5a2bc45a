using Vbn.Core;
using Vbn.Core.Ephemerides;
using Vbn.Core.Geometry;
using Vbn.Navigation.Checks;
using Vbn.Navigation.State;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Determination;
using Vbn.Reports.Integrity;

namespace Vbn.Reports.Orbits;

/// <summary>One state of a solution on the radial, transverse and normal axes about the body that it orbits.</summary>
/// <param name="AboutBody">The state from that body, on ICRF axes.</param>
/// <param name="Error">Estimate less truth. Null where there is no truth.</param>
internal sealed record OrbitPoint(StateEstimate Estimate, StateVector AboutBody, StateVector Sigma, StateVector? Error);

/// <summary>A determined orbit as its files and its report show it.</summary>
/// <param name="centre">What the states that are written are measured from. They, and their claims, are from where it really is.</param>
/// <param name="truthAt">Sun-centred, or null at a time that the truth does not cover. Null where there is none.</param>
internal sealed class OrbitView(OrbitDetermination determination, Body centre, Func<Epoch, StateVector?>? truthAt)
{
    private const int MaxPlotted = 1000;

    public OrbitDetermination Determination => determination;

    public OrbitSolution Solution => determination.Solution;

    public Ephemeris Ephemeris => Solution.Model.Ephemeris;

    public Body Centre => centre;

    public bool HasTruth => truthAt is not null;

    /// <summary>The body that the spacecraft orbits at the end, or else for most of the arc.</summary>
    public Body Primary { get; } = PrimaryOf(determination.Solution);

    /// <summary>A bounded, even share of the readings.</summary>
    public IReadOnlyList<int> Plotted { get; } = [.. Spread.Indexes(determination.Solution.Readings, MaxPlotted)];

    /// <summary>The solution at each plotted reading.</summary>
    public IReadOnlyList<OrbitPoint> Path => field ??= [.. Plotted.Select(PointAt)];

    public OrbitPoint Last => Path[^1];

    /// <summary>The trajectory that is the answer: smoothed for the whole arc, and as filtered for the on-board pass.</summary>
    public StateEstimate Answer(int reading) => Solution.IsWholeArc ? Smoothed(reading) : Filtered(reading);

    public StateEstimate Filtered(int reading) => Solution.Model.OrbitBeside(Solution.Fit.Filtered(Solution.NodeOf(reading)), centre);

    public StateEstimate Smoothed(int reading) => Solution.Model.OrbitBeside(Solution.Fit.Smoothed(Solution.NodeOf(reading)), centre);

    /// <summary>Of the smoothed state.</summary>
    public ProtectionLevel Protection(int reading) => determination.Integrity.At(Solution.NodeOf(reading), Smoothed(reading), centre);

    public ProtectionResults ProtectionAtEnd()
    {
        int last = Solution.Readings - 1;
        return new(determination.Integrity.AtEnd(Solution.NodeOf(last), Smoothed(last), centre));
    }

    public StateVector FromCentre(StateEstimate estimate) => estimate.State - Ephemeris.Heliocentric(centre, estimate.Epoch);

    public double Days(Epoch epoch) => epoch.SecondsSince(Solution.Model.Begin) / Constants.SecondsPerDay;

    /// <summary>On ICRF axes.</summary>
    public StateVector? ErrorOf(StateEstimate estimate) => truthAt?.Invoke(estimate.Epoch) is { } truth ? estimate.State - truth : null;

    public OrbitPoint PointAt(int reading)
    {
        StateEstimate estimate = Answer(reading);
        StateVector aboutBody = estimate.State - Ephemeris.Heliocentric(Primary, estimate.Epoch);
        Rotation toAxes = OrbitAxes.Of(aboutBody);
        return new(estimate, aboutBody, estimate.SigmaIn(toAxes), ErrorOf(estimate) is { } error ? toAxes * error : null);
    }

    private static Body PrimaryOf(OrbitSolution solution)
    {
        const int Looks = 21;
        IReadOnlyList<Body> pulling = solution.Model.Forces.ThirdBodies;
        Body At(int reading)
        {
            StateEstimate estimate = solution.Fit.Smoothed(solution.NodeOf(reading)).Orbit;
            Body body = SphereOfInfluence.Holding(solution.Model.Ephemeris, estimate.Epoch, estimate.State.PositionKm);

            // A body whose pull is left out is not orbited, however near it is.
            return pulling.Contains(body) || (body == Body.Earth && pulling.Contains(Body.EarthMoon)) ? body : Body.Sun;
        }

        Body[] along = [.. Spread.Indexes(solution.Readings, Looks).Select(At)];
        return along[^1] != Body.Sun ? along[^1] : along.CountBy(body => body).MaxBy(count => count.Value).Key;
    }
}

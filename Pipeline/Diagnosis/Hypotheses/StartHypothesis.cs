using Vbn.Core;
using Vbn.Navigation;

namespace Vbn.Pipeline;

/// <summary>The start is about another centre, on other axes, or further off than its deviations say.</summary>
internal sealed class StartHypothesis : IHypothesis
{
    private static readonly double[] Loosenings = [10, 100];

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        if (!inquiry.Health.IsTroubled || inquiry.Model.Settings.InitialState is not { } given)
        {
            return [];
        }

        List<Explanation> found = [.. Reread(inquiry, given), .. Loosenings.SelectMany(factor => Loosened(inquiry, factor))];
        return found.Any(one => one.Trial.FitsWell) || inquiry.Health.FitsWell ? found : WithoutStart(inquiry);
    }

    private static IEnumerable<Explanation> Reread(Inquiry inquiry, InitialStateSettings given)
    {
        FlightModel model = inquiry.Model;
        Body givenCentre = model.Ephemeris.BodyNamed(given.Centre);
        foreach (Body centre in CentresFor(given).Prepend(givenCentre).Distinct())
        {
            foreach (ReferenceFrame frame in Enum.GetValues<ReferenceFrame>().Where(frame => (centre, frame) != (givenCentre, given.Frame)))
            {
                string name = centre == Body.Barycentre ? "barycentre" : centre.Name;
                var reread = new FlightModel(model.Settings, given with { Centre = name, Frame = frame }, model.Ephemeris);
                FlightModel changed = model with { Start = reread.Start, Forces = reread.Forces };
                if (!FindsBeacons(changed, inquiry.Sample))
                {
                    continue;
                }

                (string How, string Key)[] changes =
                [
                    .. centre == givenCentre ? [] : new[] { (Centred(centre), $"centre = \"{name}\"") },
                    .. frame == given.Frame ? [] : new[] { (On(frame), $"frame = \"{frame.ToString().ToLowerInvariant()}\"") },
                ];
                string message = $"The start fits {string.Join(", ", changes.Select(change => change.How))}. "
                    + $"If that is how it was given, write {string.Join(" and ", changes.Select(change => change.Key))} in [initial_state].";
                foreach (Explanation explanation in inquiry.Explain(changed, trial => new(Cause.Start, message, trial)))
                {
                    yield return explanation;
                }
            }
        }
    }

    /// <summary>The centres from which the given position would not lie inside the body.</summary>
    private static IEnumerable<Body> CentresFor(InitialStateSettings given) =>
        new[] { Body.Sun, Body.Barycentre, Body.Moon }.Concat(Body.Planets).Where(body => given.PositionKm.Length > 2 * body.RadiusKm);

    private static string Centred(Body centre) =>
        centre == Body.Barycentre ? "as barycentric" : $"as {char.ToUpperInvariant(centre.Name[0])}{centre.Name[1..]}-centred";

    private static string On(ReferenceFrame frame) => frame == ReferenceFrame.Ecliptic ? "on ecliptic axes" : "on ICRF axes";

    /// <summary>A quick first look, as most of the twenty readings of a start are far off.</summary>
    private static bool FindsBeacons(FlightModel model, IReadOnlyList<Reading> sample)
    {
        const int Readings = 12;
        FlightModel onBoard = model with { Filter = model.Filter with { Solution = Solution.OnBoard, RecoverAfter = 0 } };
        return Inquiry.Solved(onBoard, sample.Take(Readings)) is { } trial && (trial.Chances == trial.Unsolved || trial.Statistics.Used > 0);
    }

    private static IEnumerable<Explanation> Loosened(Inquiry inquiry, double factor)
    {
        InitialStateSettings start = inquiry.Model.Start;
        FlightModel loose = inquiry.Model with
        {
            Start = start with { SigmaPositionKm = factor * start.SigmaPositionKm, SigmaVelocityKmS = factor * start.SigmaVelocityKmS },
        };
        return inquiry.Explain(loose, trial =>
        {
            int recoveries = inquiry.Health.Recoveries;
            string evidence = Distance(start, trial.Start)
                + (recoveries > 0 ? $" The on-board pass diverged and recovered {Phrases.Times(recoveries)}." : "");
            return new(Cause.Start, $"{evidence} Check [initial_state], or widen its deviations.", trial)
            {
                Allowance = loose,
                AllowedMessage = $"{evidence} The solution takes the start's deviations {factor} times wider. Check [initial_state].",
            };
        });
    }

    private static IEnumerable<Explanation> WithoutStart(Inquiry inquiry)
    {
        FlightModel model = inquiry.Model;
        InitialStateSettings found;
        try
        {
            found = new ColdStart(model.Settings, model.Ephemeris).Find(inquiry.Sample, model.Start.Epoch);
        }
        catch (InputException)
        {
            return [];
        }

        return inquiry.Explain(model with { Start = found }, trial =>
            new(Cause.Start, $"{Distance(model.Start, trial.Start)} Correct [initial_state], or leave it out.", trial));
    }

    private static string Distance(InitialStateSettings given, StateEstimate found)
    {
        StateVector apart = found.State - given.IcrfState;
        return $"The sightings put the start {Phrases.Rough(apart.PositionKm.Length)} km and "
            + $"{Phrases.Rough(1000 * apart.VelocityKmS.Length)} m/s from the one that was given, whose deviations are "
            + $"{Phrases.Rough(given.SigmaPositionKm)} km and {Phrases.Rough(1000 * given.SigmaVelocityKmS)} m/s.";
    }
}

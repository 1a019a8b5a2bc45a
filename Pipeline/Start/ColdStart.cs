using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Directions;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Settings;

namespace Vbn.Pipeline.Start;

/// <param name="Start">Null if the readings fix none.</param>
/// <param name="Reason">Why not, with the cure.</param>
internal sealed record StartSearch(InitialStateSettings? Start, string Reason = "");

/// <summary>
/// Finds a start with no prior, from sightings whose bodies are known. A pair of them, wherever it comes, gives a position. The fit then
/// grows outwards from that pair, so that each stretch begins near enough to be linear.
/// </summary>
internal sealed class ColdStart(FlightSettings settings, Ephemeris ephemeris)
{
    private const int MaxPairsTried = 6;

    /// <summary>The first stretch reaches this far to each side of the pair, and each is this many times the last.</summary>
    private const double FirstReachS = 3 * Constants.SecondsPerDay, Growth = 3;

    /// <summary>The noise is overstated, so that the first poor linearisations and any errors of the forces do no lasting harm.</summary>
    private const double LeastSigmaArcsec = 70;

    private const double GateSigma = 5;

    /// <summary>A search has succeeded when it explains this share of its sightings.</summary>
    private const double ExplainedShare = 0.8;

    /// <param name="readings">In time order.</param>
    /// <exception cref="InputException">The readings do not fix a start.</exception>
    public InitialStateSettings Require(IEnumerable<Reading> readings)
    {
        StartSearch search = Find(readings, readings.First().Epoch);
        return search.Start ?? throw new InputException(search.Reason);
    }

    /// <param name="readings">In time order.</param>
    public StartSearch Find(IEnumerable<Reading> readings, Epoch start)
    {
        List<DirectionSighting> sightings = [.. readings.OfType<DirectionReading>().Select(reading => reading.Sighting)];
        if (FromSightings(sightings, start) is { } found)
        {
            return new(found);
        }

        if (settings.HasCameras)
        {
            return new ImageColdStart(settings, ephemeris).Find(readings.OfType<FrameReading>(), start);
        }

        return new(
            null,
            "with no [initial_state], two different bodies must be sighted within two days, along lines that meet, and none are. "
            + "Check the bodies' names, or add [initial_state] to set.toml.");
    }

    /// <returns>Null if no pair gives a position.</returns>
    public InitialStateSettings? FromSightings(IReadOnlyList<DirectionSighting> sightings, Epoch start)
    {
        Trial? best = null;
        foreach (InitialStateSettings guess in Guesses(sightings).Take(MaxPairsTried))
        {
            Trial? trial = Grown(guess, sightings, start);
            if (trial is not null && !(best?.Statistics.Cost < trial.Statistics.Cost))
            {
                best = trial;
            }

            if (best?.Statistics is { IsConsistent: true } fit && fit.Used >= ExplainedShare * (fit.Used + fit.Rejected))
            {
                break;
            }
        }

        return best?.Start;
    }

    /// <summary>Spread evenly over a stretch, for each body by itself, so that a rare one is not lost.</summary>
    private static List<DirectionSighting> Thinned(IEnumerable<DirectionSighting> sightings)
    {
        var byBody = sightings.GroupBy(sighting => sighting.Body).Select(group => group.ToList()).ToList();
        int most = Math.Max(2, StartGuess.MaxSightings / byBody.Count);
        return [.. byBody.SelectMany(ofBody => Spread.Evenly(ofBody, most)).OrderBy(sighting => sighting.Epoch)];
    }

    /// <summary>From pairs at least a stretch apart, in time order.</summary>
    private IEnumerable<InitialStateSettings> Guesses(IReadOnlyList<DirectionSighting> sightings)
    {
        Dictionary<Body, DirectionSighting> latest = [];
        Epoch? lastGuess = null;
        foreach (DirectionSighting sighting in sightings)
        {
            latest[sighting.Body] = sighting;
            if (lastGuess is { } last && sighting.Epoch.SecondsSince(last) < FirstReachS)
            {
                continue;
            }

            InitialStateSettings? guess = latest.Values.Where(other => other.Body != sighting.Body && StartGuess.Suits(other, sighting))
                .Select(other => StartGuess.From(ephemeris, other, sighting)).OfType<InitialStateSettings>()
                .MinBy(found => found.SigmaPositionKm);
            if (guess is not null)
            {
                lastGuess = sighting.Epoch;
                yield return guess;
            }
        }
    }

    /// <returns>Null if the search runs into the Sun or a planet.</returns>
    private Trial? Grown(InitialStateSettings guess, IReadOnlyList<DirectionSighting> sightings, Epoch start)
    {
        var forces = new Forces(ephemeris, StartGuess.SearchModel(settings, guess, ephemeris).Forces);
        double wholeReachS = Math.Max(guess.Epoch.SecondsSince(sightings[0].Epoch), sightings[^1].Epoch.SecondsSince(guess.Epoch));
        var known = StateEstimate.Round(guess.Epoch, guess.IcrfState, guess.SigmaPositionKm, guess.SigmaVelocityKmS);
        try
        {
            for (double reachS = FirstReachS; ; reachS *= Growth)
            {
                List<DirectionSighting> stretch = Thinned(sightings.Where(one => Math.Abs(one.Epoch.SecondsSince(guess.Epoch)) <= reachS));
                Epoch first = stretch[0].Epoch < known.Epoch ? stretch[0].Epoch : known.Epoch;
                if (StartGuess.Loosened(known, first, forces) is not { } prior || Fitted(prior, stretch) is not { } fitted)
                {
                    return null;
                }

                known = fitted.Start;
                if (reachS >= wholeReachS)
                {
                    bool isFinite = double.IsFinite(fitted.Statistics.Cost);
                    return isFinite && StartGuess.Loosened(known, start, forces) is { } found ? new(found, fitted.Statistics) : null;
                }
            }
        }
        catch (InputException)
        {
            // The light times of a wild guess reached beyond a kernel.
            return null;
        }
    }

    /// <summary>By Gauss–Newton from the prior's own trajectory, which a filter would leave at its first sighting.</summary>
    private (StateEstimate Start, FitStatistics Statistics)? Fitted(InitialStateSettings prior, List<DirectionSighting> stretch)
    {
        FlightModel model = StartGuess.SearchModel(settings, prior, ephemeris);
        IObservation Observed(DirectionSighting one) =>
            new DirectionObservation(one, settings.Directions) { Modifiers = model.Context.CommonModifiers };
        IEnumerable<ArcNode> sighted = stretch
            .Select(one => one with { Sigma = Angle.FromArcseconds(Math.Max(one.Sigma.Arcseconds, LeastSigmaArcsec)) })
            .Select(one => new ArcNode(one.Epoch, [new(Observed(one), isUsed: false)]));
        IEnumerable<ArcNode> burns = model.Impulses.Select(impulse => new ArcNode(impulse.Epoch, [], impulse))
            .Where(node => node.Epoch <= stretch[^1].Epoch);
        ArcNode[] nodes = [new(prior.Epoch, []), .. burns.Concat(sighted).OrderBy(node => node.Epoch)];
        using var fit = new ArcFit(nodes, model.NewFilter, ephemeris, RecordStore.InMemory);
        fit.Pass();
        foreach (ArcObservation one in fit.Gated)
        {
            one.IsUsed = true;
        }

        fit.Converge(gateSigma: 0);
        fit.Converge(GateSigma);
        return fit.Breakdown is null ? (fit.Smoothed(0).Orbit, FitStatistics.Of(fit)) : null;
    }

    private sealed record Trial(InitialStateSettings Start, FitStatistics Statistics);
}

using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Light;
using Vbn.Navigation.Beacons;
using Vbn.Navigation.Observations;
using Vbn.Pipeline.Cameras;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Settings;
using Vbn.Pipeline.Techniques;

namespace Vbn.Pipeline.Start;

/// <summary>
/// Finds a start from frames, which do not say what planets they show. The brightest spikes of two frames close in time are taken for
/// each pair of planets in turn, and triangulated. The guess whose filter then explains the most frames names the planets.
/// </summary>
internal sealed class ImageColdStart(FlightSettings settings, Ephemeris ephemeris)
{
    /// <summary>A trial asks only which planets these are, so it is lenient about the pixel.</summary>
    private const double TrialSigmaPx = 1;

    /// <summary>One frame of each planet of a pair.</summary>
    private const int FewestFrames = 2;

    public StartSearch Find(IEnumerable<FrameReading> frames, Epoch start)
    {
        List<BrightSpike> spikes = FromFirstPair(frames.Select(BrightSpike.Of).OfType<BrightSpike>());
        InitialStateSettings[] guesses =
        [
            .. from one in Body.Planets
               from other in Body.Planets
               where one != other && spikes.Count > 1
               let guess = StartGuess.From(ephemeris, spikes[0].As(one), spikes[1].As(other))
               where guess is not null
               select guess,
        ];

        // Weighing rivals keeps the Moon from passing for the Earth, but in ellipses this wide it may leave every spike in doubt.
        bool areSeveralPlausible = false;
        foreach (bool weighsRivals in (bool[])[true, false])
        {
            List<DirectionSighting>[] trials = [.. guesses.Select(guess => Sighted(guess, spikes, weighsRivals)).OrderByDescending(Frames)];
            if (IsClear(trials, spikes) && Fitted(trials[0], start) is { } found)
            {
                return new(found);
            }

            areSeveralPlausible |= trials.Length > 1 && Frames(trials[0]) >= FewestFrames;
        }

        string fault = areSeveralPlausible ? "no one pair fits them best" : "no pair fits them";
        return new(
            null,
            $"with no [initial_state], the images must show which planets they hold, and {fault}. "
            + "Give two different planets within two days and both again some days later, or add [initial_state] to set.toml.");
    }

    private static int Frames(List<DirectionSighting> sightings) => sightings.DistinctBy(one => one.Epoch).Count();

    /// <summary>The best trial explains half of the spikes, and no other does as well.</summary>
    private static bool IsClear(List<DirectionSighting>[] trials, List<BrightSpike> spikes)
    {
        int most = trials.Length > 0 ? Frames(trials[0]) : 0;
        bool isTied = trials.Length > 1 && Frames(trials[1]) == most;
        return most >= Math.Max(FewestFrames, spikes.Count / 2.0) && !isTied;
    }

    /// <summary>The first two spikes that suit as a pair, and those after them that each add something.</summary>
    private static List<BrightSpike> FromFirstPair(IEnumerable<BrightSpike> spikes)
    {
        List<BrightSpike> kept = [];
        foreach (BrightSpike bright in spikes.TakeWhile(_ => kept.Count < StartGuess.MaxSightings))
        {
            if (kept.Count < 2)
            {
                kept = kept.Count == 1 && StartGuess.Suits(kept[0].As(default), bright.As(default)) ? [kept[0], bright] : [bright];
            }
            else if (bright.Epoch.SecondsSince(kept[^1].Epoch) > StartGuess.SpacingS
                || StartGuess.AreApart(bright.Direction, kept[^1].Direction))
            {
                kept.Add(bright);
            }
        }

        return kept;
    }

    private InitialStateSettings? Fitted(List<DirectionSighting> trial, Epoch start) =>
        new ColdStart(settings with { Directions = new() }, ephemeris).FromSightings(trial, start);

    /// <summary>The planets that a filter finds and uses from a guess, as directions.</summary>
    private List<DirectionSighting> Sighted(InitialStateSettings guess, List<BrightSpike> spikes, bool weighsRivals)
    {
        FlightSettings lenient = settings with
        {
            Profile = Profile.Paper,
            Measurement = settings.Measurement with { NoiseFromFrame = false, SigmaPx = TrialSigmaPx },
            Beacons = settings.Beacons with { WaitIfAmbiguous = weighsRivals },
        };
        var navigator = new Navigator(StartGuess.SearchModel(lenient, guess, ephemeris));
        List<DirectionSighting> sighted = [];
        foreach (BrightSpike bright in spikes)
        {
            foreach (Sighting sighting in (navigator.TryProcess(bright.Frame)?.Account as FrameResult)?.Sightings ?? [])
            {
                if (sighting is { Status: BeaconStatus.Ok, Observation: PixelObservation { Pointing: var pointing } seen })
                {
                    Vec3 direction = pointing.Attitude.Inverse() * pointing.Camera.Direction(seen.Measured);
                    sighted.Add(new(bright.Epoch, seen.Body, direction, pointing.Camera.PixelAngle));
                }
            }
        }

        return sighted;
    }

    /// <param name="Direction">Of the frame's bright spike that is nearest to the middle, ICRF.</param>
    private sealed record BrightSpike(FrameReading Frame, Vec3 Direction)
    {
        private const double FaintestMagnitude = 4;

        public Epoch Epoch => Frame.Epoch;

        public static BrightSpike? Of(FrameReading frame)
        {
            if (frame is not { IsCopy: false, Fix.Field: { } field })
            {
                return null;
            }

            IEnumerable<Centroid> bright = field.Spikes.Where(spike => !spike.IsSharp && !spike.IsCut
                && (spike.IsSaturated || Magnitudes.OfFlux(spike.FluxDn, field.ZeroPointMagnitude) < FaintestMagnitude));
            return BeaconFinder.Nearest(bright, field.Camera.Centre) is { } spike
                ? new(frame, field.Attitude.Rotation.Inverse() * field.Camera.Direction(spike.Position))
                : null;
        }

        public DirectionSighting As(Body planet) => new(Epoch, planet, Direction, default);
    }
}

using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Geometry;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Checks;
using Vbn.Navigation.State;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Start;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>The start is about another centre, on other axes, or further off than its deviations say.</summary>
internal sealed class StartHypothesis : IHypothesis
{
    /// <summary>The factors by which the start's deviations are widened, in turn.</summary>
    private static readonly double[] Loosenings = [10, 100, 1000, 10_000];

    /// <summary>So many are always tried. The rest follow while the last one was still too narrow, or lost most of its beacons.</summary>
    private const int BlindLoosenings = 2;

    /// <summary>A position or a velocity that the sightings put within so many of its deviations needs no wider ones.</summary>
    private const double PlausibleSigmas = 4;

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        if (!inquiry.IsTroubled || inquiry.Model.Settings.InitialState is not { } given)
        {
            return [];
        }

        List<Explanation> found = [.. Reread(inquiry, given), .. LoosenedStepByStep(inquiry)];
        return found.Any(one => one.Trial.FitsWell) || inquiry.Health.FitsWell ? found : [.. found, .. WithoutStart(inquiry)];
    }

    private static IEnumerable<Explanation> Reread(Inquiry inquiry, InitialStateSettings given)
    {
        FlightModel model = inquiry.Model;
        int usedAsGiven = Inquiry.FirstLook(model, inquiry.Sample)?.Statistics.Used ?? 0;
        Body givenCentre = model.Ephemeris.BodyNamed(given.Centre);
        foreach (Body centre in CentresFor(given).Prepend(givenCentre).Distinct())
        {
            foreach (ReferenceFrame frame in Enum.GetValues<ReferenceFrame>().Where(frame => (centre, frame) != (givenCentre, given.Frame)))
            {
                FlightModel changed = model.StartedFrom(given with { Centre = NameOf(centre), Frame = frame });
                Health? look = Inquiry.FirstLook(changed, inquiry.Sample);
                if (look is null || (look.Statistics.Used == 0 && look.Readings.Chances > look.Readings.Unsolved))
                {
                    continue;
                }

                string message = RereadMessage(centre == givenCentre ? null : centre, frame == given.Frame ? null : frame);
                if (inquiry.Try(changed) is { } trial)
                {
                    bool mendsAPart = look.Statistics.Used - usedAsGiven >= Inquiry.FewestWonBack;
                    yield return new(Cause.Start, message, trial) { MendsAPart = mendsAPart };
                }
            }
        }
    }

    /// <summary>The centres from which the given position would not lie inside the body.</summary>
    private static IEnumerable<Body> CentresFor(InitialStateSettings given) =>
        new[] { Body.Sun, Body.Barycentre, Body.Moon }.Concat(Body.Planets).Where(body => given.PositionKm.Length > 2 * body.RadiusKm);

    private static string NameOf(Body centre) => centre == Body.Barycentre ? "barycentre" : centre.Name;

    /// <summary>Either is null if it stays as it was given.</summary>
    private static string RereadMessage(Body? newCentre, ReferenceFrame? newFrame)
    {
        List<string> ways = [];
        List<string> keys = [];
        if (newCentre is { } centre)
        {
            ways.Add(Centred(centre));
            keys.Add($"centre = \"{NameOf(centre)}\"");
        }

        if (newFrame is { } frame)
        {
            ways.Add(On(frame));
            keys.Add($"frame = \"{frame.ToString().ToLowerInvariant()}\"");
        }

        return $"The start fits {string.Join(", ", ways)}. "
            + $"If that is how it was given, write {string.Join(" and ", keys)} in [initial_state].";
    }

    private static string Centred(Body centre) =>
        centre == Body.Barycentre ? "as barycentric" : $"as {char.ToUpperInvariant(centre.Name[0])}{centre.Name[1..]}-centred";

    private static string On(ReferenceFrame frame) => frame == ReferenceFrame.Ecliptic ? "on ecliptic axes" : "on ICRF axes";

    private static List<Explanation> LoosenedStepByStep(Inquiry inquiry)
    {
        InitialStateSettings start = inquiry.Model.Start;
        List<Explanation> found = [];
        foreach ((int index, double factor) in Loosenings.Index())
        {
            Health? last = found.LastOrDefault()?.Trial;
            if (index >= BlindLoosenings && last is not ({ ContradictsStart: true } or { Readings.HasLostMost: true }))
            {
                break;
            }

            found.AddRange(Loosened(inquiry, factor, factor));
            if (found.LastOrDefault()?.Trial is not { FitsWell: true, ContradictsStart: false } mended)
            {
                continue;
            }

            // A burn just after the start imitates a wrong velocity, and would seem the simpler explanation beside a wider position too.
            StateVector moved = mended.Start.State - start.IcrfState;
            if (moved.PositionKm.Length < PlausibleSigmas * start.SigmaPositionKm + Spread(mended.Start.PositionCovarianceKm2))
            {
                found.AddRange(Loosened(inquiry, 1, factor));
            }

            if (moved.VelocityKmS.Length < PlausibleSigmas * start.SigmaVelocityKmS + Spread(mended.Start.VelocityCovarianceKm2S2))
            {
                found.AddRange(Loosened(inquiry, factor, 1));
            }

            break;
        }

        return found;
    }

    private static double Spread(in Matrix3 covariance) => ProtectionLevel.Radius(default, covariance);

    private static IEnumerable<Explanation> Loosened(Inquiry inquiry, double positionFactor, double velocityFactor)
    {
        InitialStateSettings start = inquiry.Model.Start;
        FlightModel loose = inquiry.Model with
        {
            Start = start with
            {
                SigmaPositionKm = positionFactor * start.SigmaPositionKm,
                SigmaVelocityKmS = velocityFactor * start.SigmaVelocityKmS,
            },
        };
        string widened = positionFactor == velocityFactor
            ? "the start's deviations"
            : $"the deviation of its {(positionFactor == 1 ? "velocity" : "position")}";
        double factor = Math.Max(positionFactor, velocityFactor);
        return inquiry.Explain(loose, trial =>
        {
            int recoveries = inquiry.Health.Recoveries;
            string evidence = Distance(start, trial.Start)
                + (recoveries > 0 ? $" The on-board pass diverged and recovered {Phrases.Times(recoveries)}." : "");
            return new(Cause.Start, $"{evidence} Check [initial_state], or widen its deviations.", trial)
            {
                Penalty = PenaltyOf(inquiry.Model, trial.Start, positionFactor, velocityFactor),
                Relaxation = loose,
                RelaxedMessage = $"{evidence} The solution takes {widened} {factor:N0} times wider. Check [initial_state].",
            };
        });
    }

    /// <summary>For the size of the error in what was widened, in the deviations that were given.</summary>
    private static double PenaltyOf(FlightModel model, StateEstimate found, double positionFactor, double velocityFactor)
    {
        InitialStateSettings given = model.Start;
        int first = positionFactor == 1 ? 3 : 0, count = velocityFactor == 1 ? 3 : 6 - first;
        double[] perSigma = [.. Enumerable.Range(0, 6).Select(axis => 1 / (axis < 3 ? given.SigmaPositionKm : given.SigmaVelocityKmS))];
        double[] apart = (found.State - given.IcrfState).ToArray();
        Vector<double> error = Vector<double>.Build.Dense(6, axis => apart[axis] * perSigma[axis]);
        Matrix<double> covariance = found.Covariance.Scaled(perSigma, perSigma);
        return Penalties.OfSize(
            error.SubVector(first, count), covariance.SubMatrix(first, count, first, count), Math.Max(positionFactor, velocityFactor),
            model.Settings.Integrity.StartSigmas);
    }

    private static IEnumerable<Explanation> WithoutStart(Inquiry inquiry)
    {
        FlightModel model = inquiry.Model;
        if (new ColdStart(model.Settings, model.Ephemeris).Find(inquiry.Sample, model.Start.Epoch).Start is not { } found)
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

using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Core.Random;
using Vbn.Core.Settings;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Integrity;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Determination;
using Vbn.Pipeline.Diagnosis;
using Vbn.Pipeline.Directions;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Settings;

namespace Vbn.Tests;

/// <summary>
/// Two months of directions to three planets, from an orbit that is integrated here under the Sun alone. Each property plants a fault.
/// </summary>
internal sealed record MadeArc
{
    public const int Count = 90;
    public const double GapS = 60_000, StatedArcsec = 2;

    private const double SunGmKm3S2 = 1.32712440041e11;
    private const int StepsPerGap = 10;

    public Body[] Beacons { get; init; } = [Body.Mars, Body.Earth, Body.Venus];

    public int Seed { get; init; } = 1;

    /// <summary>So many of the readings are kept, from the first.</summary>
    public int Kept { get; init; } = Count;

    public Named<ManoeuvreSettings> Manoeuvres { get; init; } = new();

    public double NoiseArcsec { get; init; } = StatedArcsec;

    public double ClockAheadS { get; init; }

    /// <summary>In seconds a second, from the first reading.</summary>
    public double ClockDrift { get; init; }

    /// <summary>Is added to every direction of the first beacon.</summary>
    public Vec3 BiasRad { get; init; }

    public Vec3 LeakKmS2 { get; init; }

    /// <summary>It is made just after the reading in the middle.</summary>
    public Vec3 BurnKmS { get; init; }

    /// <summary>It is made a quarter of the arc later.</summary>
    public Vec3 SecondBurnKmS { get; init; }

    /// <summary>The readings, by their index, that are a tenth of a degree off.</summary>
    public Func<int, bool> IsWild { get; init; } = _ => false;

    public InitialStateSettings Start { get; init; } = InitialStateSettings.Of(Paper.Start, Paper.StartState, 3000, 0.001);

    public FilterSettings Filter { get; init; } = new() { ThirdBodies = new(), Solution = Solution.WholeArc };

    public FlightSettings Settings => new()
    {
        InitialState = Start,
        Filter = Filter,
        Manoeuvres = Manoeuvres,
        Directions = new() { LightTime = false, Aberration = false },
    };

    public static Epoch TimeOf(int reading) => Paper.Start.PlusSeconds(reading * GapS);

    public List<Reading> Readings()
    {
        var random = new RandomStream((ulong)Seed);
        List<Reading> readings = [];
        foreach ((int index, StateVector truth) in Truths().Take(Kept).Index())
        {
            Body body = Beacons[index % Beacons.Length];
            Vec3 direction = (Ephemeris.Bundled.Heliocentric(body, TimeOf(index)) - truth).PositionKm.Normalized();
            Vec3 seen = direction + Angle.FromArcseconds(NoiseArcsec).Radians * random.NextGaussianVector();
            seen += body == Beacons[0] ? BiasRad : default;
            if (IsWild(index))
            {
                seen += Angle.FromDegrees(0.1).Radians * Vec3.UnitZ;
            }

            Epoch stamp = TimeOf(index).PlusSeconds(ClockAheadS + ClockDrift * index * GapS);
            readings.Add(new DirectionReading(stamp, body, seen.Normalized(), Angle.FromArcseconds(StatedArcsec))
            {
                Instrument = DirectionInstrument.UsualName,
            });
        }

        return readings;
    }

    public IEnumerable<StateVector> Truths()
    {
        StateVector state = Paper.StartState;
        for (int index = 0; index < Count; index++)
        {
            yield return state;
            state += new StateVector(default, index == Count / 2 ? BurnKmS : index == 3 * Count / 4 ? SecondBurnKmS : default);
            for (int step = 0; step < StepsPerGap; step++)
            {
                state = RungeKutta(state, GapS / StepsPerGap);
            }
        }
    }

    /// <summary>With the inputs as they are.</summary>
    public OrbitSolution Solved()
    {
        List<Reading> readings = Readings();
        var model = FlightModel.Of(Settings, Start, Ephemeris.Bundled, readings[^1].Epoch);
        return new ArcSolver(model, readings, RecordStore.InMemory).Solve();
    }

    /// <summary>As <c>navigate</c> does it.</summary>
    public OrbitDetermination Determined() => OrbitDetermination.Of(Settings, Start, Ephemeris.Bundled, Readings(), RecordStore.InMemory);

    /// <summary>The error of a solution at a reading.</summary>
    public StateVector ErrorAt(OrbitSolution solution, int reading) =>
        solution.Fit.Smoothed(solution.NodeOf(reading)).Values.Orbit - Truths().ElementAt(reading);

    public double NeesAt(OrbitSolution solution, int reading) =>
        solution.Fit.Smoothed(solution.NodeOf(reading)).Orbit.Covariance.SquaredSigmas(ErrorAt(solution, reading).ToArray());

    public Inquiry Inquiry()
    {
        using OrbitSolution solution = Solved();
        using var integrity = new OrbitIntegrity(solution.Fit, PossibleFaults.Of(solution), new(), Ephemeris.Bundled, RecordStore.InMemory);
        var health = new Health(solution);
        return new(solution.Model, health, Readings(), isWholeSet: true) { Leads = new(integrity.Sizes, health) };
    }

    private StateVector RungeKutta(StateVector state, double stepS)
    {
        StateVector Change(StateVector at) =>
            new(stepS * at.VelocityKmS, stepS * (LeakKmS2 - SunGmKm3S2 / Math.Pow(at.PositionKm.Length, 3) * at.PositionKm));
        static StateVector Part(double share, StateVector whole) => new(share * whole.PositionKm, share * whole.VelocityKmS);

        StateVector first = Change(state);
        StateVector second = Change(state + Part(0.5, first));
        StateVector third = Change(state + Part(0.5, second));
        StateVector fourth = Change(state + third);
        return state + Part(1.0 / 6, first + fourth) + Part(1.0 / 3, second + third);
    }
}

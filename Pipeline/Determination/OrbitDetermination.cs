using Vbn.Core;
using Vbn.Core.Dynamics;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.Parameters;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Diagnosis;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Instruments;
using Vbn.Pipeline.Settings;

namespace Vbn.Pipeline.Determination;

/// <summary>A whole set, solved and judged: what <c>navigate</c> reports.</summary>
internal sealed record OrbitDetermination(OrbitSolution Solution, Health Health, Assessment Assessment, OrbitIntegrity Integrity)
    : IDisposable
{
    /// <summary>Explanations are tried on no more readings than these. Searching a frame costs far more than reading a row.</summary>
    private const int MaxSampledSearches = 160, MaxSampledRows = 1000;

    /// <summary>A start, a camera and a burn or two may each need a rescue.</summary>
    private const int MaxRescues = 4;

    public IReadOnlyList<ParameterEstimate> Parameters { get; } =
        [.. ParameterEstimate.Of(Solution.Fit).Where(parameter => !IsOfUnseenPlanet(parameter, Solution.Model.Ephemeris))];

    public IReadOnlyList<RelativeOrbit> Relative { get; } = RelativeOrbit.Of(Solution);

    /// <summary>Of the Sun-centred state at the end.</summary>
    public ProtectionLevel FinalProtection => Integrity.At(Solution.Fit.EndNode, Health.Final.Orbit);

    /// <param name="readings">In time order, and at least one. They are gone through several times.</param>
    /// <param name="known">Findings from before the frames were solved.</param>
    /// <exception cref="InputException">The start falls into the Sun or a planet.</exception>
    public static OrbitDetermination Of(
        FlightSettings settings, InitialStateSettings start, Ephemeris ephemeris, IEnumerable<Reading> readings, ScratchSpace scratch,
        IReadOnlyList<Finding>? known = null, CancellationToken cancellation = default)
    {
        readings = Copies.Marked(readings);
        FlightModel model = FlightModel.Of(settings, start, ephemeris, readings.Last().Epoch) with { Cancellation = cancellation };
        OrbitSolution solution = new FirstSolution(model, readings, scratch).Find();
        List<Reading> sample = Sampled(solution, readings);
        List<Rescue> rescues = [];
        while (true)
        {
            var integrity = new OrbitIntegrity(
                solution.Fit, PossibleFaults.Of(solution), settings.Integrity, solution.Model.Ephemeris, scratch);
            solution.AllowForCurvature();
            var health = new Health(solution);
            var diagnostician = new Diagnostician(new(solution.Model, health, sample, isWholeSet: sample.Count == solution.Readings)
            {
                Leads = new(integrity.Sizes, health),
            });
            if (rescues.Count == MaxRescues || diagnostician.Rescue is not { } rescue)
            {
                List<Finding> earlier = [.. rescues.SelectMany(one => one.Findings), .. known ?? []];
                List<Finding> strays = [.. StrayDates.Of(solution), .. SightingFindings.Misfits(solution)];
                bool isDoubtful = strays.Count > 0 || rescues.Any(one => !one.IsClear);
                Verdict verdict = isDoubtful && diagnostician.Verdict == Verdict.Good ? Verdict.Suspect : diagnostician.Verdict;
                List<Finding> findings = [.. strays, .. Findings(solution, health, diagnostician, sample, earlier)];
                return new(solution, health, new(verdict, findings), integrity);
            }

            rescues.Add(rescue);
            integrity.Dispose();
            solution.Dispose();
            solution = new ArcSolver(rescue.Model, readings, scratch).Solve();
        }
    }

    public void Dispose()
    {
        Integrity.Dispose();
        Solution.Dispose();
    }

    /// <summary>Any planet or moon that might have been sighted has states for its place. Most stay untouched, and tell nothing.</summary>
    private static bool IsOfUnseenPlanet(ParameterEstimate parameter, Ephemeris ephemeris) =>
        parameter.Value == 0
        && parameter.Name.StartsWith($"{EphemerisError.Family}.", StringComparison.Ordinal)
        && !ephemeris.Asteroids.Any(body => parameter.Name.StartsWith($"{EphemerisError.NameOf(body)}.", StringComparison.Ordinal));

    private static List<Reading> Sampled(OrbitSolution solution, IEnumerable<Reading> readings)
    {
        HashSet<int> chosen =
        [
            .. Enumerable.Range(0, solution.Readings).GroupBy(reading => solution.Instruments[reading])
                .SelectMany(own => Spread.Evenly([.. own], own.Key.Searches ? MaxSampledSearches : MaxSampledRows)),
        ];
        return [.. readings.Where((_, index) => chosen.Contains(index))];
    }

    /// <summary>What is wrong comes first, and then what the solution has absorbed.</summary>
    /// <param name="earlier">From before the frames were solved, and from each rescue.</param>
    private static List<Finding> Findings(
        OrbitSolution solution, Health health, Diagnostician diagnostician, List<Reading> sample, List<Finding> earlier)
    {
        List<Finding> findings = [.. diagnostician.Explanations.Select(one => new Finding(one.Cause, one.Message))];
        findings.AddRange(diagnostician.PartialFinding is { } partial ? [partial] : []);
        AddNewCauses(findings, earlier.Where(finding => !finding.IsAllowedFor));
        findings.AddRange(health.IsLinear ? [] : [WeakGeometry(health, solution.RivalKm)]);
        bool isExplained = findings.Count > 0 || (earlier.Count > 0 && health.FitsWell);
        Finding[] ofSightings = [.. SightingFindings.Of(solution, health, isExplained)];

        bool doSymptomsLead = !isExplained && !health.FitsWell;
        findings.AddRange(doSymptomsLead ? ofSightings : []);
        findings.AddRange(earlier.Where(finding => finding.IsAllowedFor));
        AddNewCauses(findings, CameraFindings.Of(health.Final, solution.Model, sample));
        findings.AddRange(Copies.Finding(solution) is { } copies ? [copies] : []);
        findings.AddRange(doSymptomsLead ? [] : ofSightings);
        findings.AddRange(solution.Model.Cautions.Select(caution => new Finding(Cause.Forces, caution) { IsAllowedFor = true }));
        return findings;
    }

    private static Finding WeakGeometry(Health health, double? rivalKm)
    {
        double sigmaKm = health.Final.Orbit.SigmaIn(Rotation.Identity).PositionKm.Length;
        string evidence = rivalKm is { } apartKm
            ? $"Another orbit, which ends {Phrases.Rough(apartKm)} km from this one, fits the sightings about as well."
            : $"The sightings leave the orbit so open, by some {Phrases.Rough(sigmaKm)} km at the end, that no covariance describes it.";
        return new(Cause.WeakGeometry, $"{evidence} Add another beacon, a longer arc or a closer start.");
    }

    private static void AddNewCauses(List<Finding> findings, IEnumerable<Finding> more)
    {
        Cause[] named = [.. findings.Select(finding => finding.Cause)];
        findings.AddRange(more.ExceptBy(named, finding => finding.Cause));
    }
}

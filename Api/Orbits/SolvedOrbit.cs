using Vbn.Formats.Files;
using Vbn.Navigation.Integrity;
using Vbn.Pipeline.Arc;
using Vbn.Pipeline.Determination;

namespace Vbn.Api;

/// <summary>Whether an orbit can be trusted.</summary>
public enum OrbitVerdict
{
    /// <summary>Use it.</summary>
    Good,

    /// <summary>Its covariance may be too small.</summary>
    Suspect,

    /// <summary>Do not use it.</summary>
    Failed,
}

/// <summary>Something that the sightings show to be wrong with the inputs.</summary>
public sealed class OrbitFinding
{
    internal OrbitFinding(Navigation.Checks.Finding finding)
    {
        Cause = StoredJson.Name(finding.Cause);
        Message = finding.Message;
    }

    /// <summary>As in <c>summary.json</c>, such as <c>clock</c> or <c>manoeuvre</c>. Later releases may add more.</summary>
    public string Cause { get; }

    /// <summary>The evidence, and the cure.</summary>
    public string Message { get; }
}

/// <summary>A parameter that was estimated beside the orbit.</summary>
public sealed class OrbitParameter
{
    private readonly Navigation.Checks.ParameterEstimate estimate;

    internal OrbitParameter(Navigation.Checks.ParameterEstimate estimate) => this.estimate = estimate;

    /// <summary>Its estimate at the end of the arc.</summary>
    public double Value => estimate.Value;

    /// <summary>The 1σ of that.</summary>
    public double Sigma => estimate.Sigma;

    /// <summary>Of both. Empty for a pure number.</summary>
    public string Unit => estimate.Unit;
}

/// <summary>An orbit that was fitted to a whole set, with its verdict.</summary>
public sealed class SolvedOrbit
{
    internal SolvedOrbit(OrbitDetermination orbit, IReadOnlyList<string> warnings)
    {
        Warnings = warnings;
        Verdict = orbit.Assessment.Verdict switch
        {
            Navigation.Checks.Verdict.Good => OrbitVerdict.Good,
            Navigation.Checks.Verdict.Suspect => OrbitVerdict.Suspect,
            _ => OrbitVerdict.Failed,
        };
        Findings = [.. orbit.Assessment.Findings.Select(finding => new OrbitFinding(finding))];
        Parameters = orbit.Parameters.ToDictionary(one => one.Name, one => new OrbitParameter(one));
        Relative = orbit.Relative.ToDictionary(one => one.Body.Name, one => new OrbitEstimate(one.Estimate));
        OrbitSolution solution = orbit.Solution;
        IEnumerable<int> nodes = Enumerable.Range(0, solution.Readings).Select(solution.NodeOf);
        States = [.. nodes.Select(node => new OrbitEstimate(solution.Fit.Smoothed(node).Orbit))];
        Protection = [.. nodes.Select(node => new OrbitProtection(orbit.Integrity.At(node, solution.Fit.Smoothed(node).Orbit)))];
        EndProtection atEnd = orbit.Integrity.AtEnd(solution.Fit.EndNode, orbit.Health.Final.Orbit);
        Unchecked = [.. atEnd.Unchecked.Select(input => new OrbitDoubt(input))];
    }

    /// <summary>Whether it can be trusted.</summary>
    public OrbitVerdict Verdict { get; }

    /// <summary>The likeliest cause first. A good orbit may have some too.</summary>
    public IReadOnlyList<OrbitFinding> Findings { get; }

    /// <summary>Files that were left out, and settings that had no effect.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>By name, such as <c>camera.focal</c> or <c>clock.offset</c>.</summary>
    public IReadOnlyDictionary<string, OrbitParameter> Parameters { get; }

    /// <summary>One for each frame or direction, in time order, each from all the sightings.</summary>
    public IReadOnlyList<OrbitEstimate> States { get; }

    /// <summary>One for each of the <see cref="States"/>.</summary>
    public IReadOnlyList<OrbitProtection> Protection { get; }

    /// <summary>What the sightings could not check, and that matters. The largest is first.</summary>
    public IReadOnlyList<OrbitDoubt> Unchecked { get; }

    /// <summary>The last of the <see cref="States"/>.</summary>
    public OrbitEstimate Final => States[^1];

    /// <summary>
    /// The last state from each sighted body, by its name, where that is much better known than the Sun-centred one. The error of the
    /// body's ephemeris drops out of it.
    /// </summary>
    public IReadOnlyDictionary<string, OrbitEstimate> Relative { get; }
}

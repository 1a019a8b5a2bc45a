using Vbn.Core;
using Vbn.Core.Time;
using Vbn.Formats.Files;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;
using Vbn.Pipeline.Diagnosis;
using Vbn.Pipeline.Flight;
using Vbn.Reports.Assumptions;
using Vbn.Reports.Html;
using Vbn.Reports.Integrity;
using Vbn.Reports.Plots;
using Vbn.Simulation.Statistics;

namespace Vbn.Reports.Orbits;

/// <summary>The part of <c>navigate</c>'s report that is about the orbit. Its size is bounded however many readings there are.</summary>
internal sealed class OrbitReport(OrbitView view)
{
    private readonly Assessment assessment = view.Determination.Assessment;
    private readonly Health health = view.Determination.Health;
    private readonly ProtectionResults integrity = view.ProtectionAtEnd();

    /// <summary>The state from the centre is the main result already.</summary>
    private readonly List<RelativeResults> relative =
        [.. view.Determination.Relative.Where(one => one.Body != view.Centre).Select(one => new RelativeResults(one))];

    /// <summary>The answer, for the top of the page and for the terminal.</summary>
    public IEnumerable<Card> Cards()
    {
        Tone tone = assessment.Verdict switch { Verdict.Good => Tone.Good, Verdict.Suspect => Tone.Warn, _ => Tone.Bad };
        yield return new("Verdict", StoredJson.Name(assessment.Verdict), Words.Meaning(assessment.Verdict), tone);

        StateEstimate final = view.Last.Estimate;
        foreach (Quantity quantity in Quantity.Both)
        {
            string claim = $"{Words.Number(quantity.WorstThreeSigma(final.SigmaIn(Rotation.Identity)))} {quantity.Unit}";
            string detail = view.ErrorOf(final) is { } error
                ? $"claimed; the true error is {Words.Number(quantity.Of(error).Length)} {quantity.Unit}, "
                    + $"{WorstSigmas(quantity, error, final):F1}σ on the worst axis"
                : "the filter's own claim";
            yield return new($"{quantity.Name} at the end, 3σ, worst axis", claim, detail);
        }

        yield return integrity.Card();
        foreach (RelativeResults one in relative)
        {
            yield return one.Card();
        }

        FitStatistics fit = health.Statistics;
        string used = $"{Words.Count(fit.Used)} of {Words.Count(fit.Used + fit.Rejected, "sighting")} used";
        yield return fit.Used == 0
            ? new("The fit is", "Not made", "no sighting was used, so the state is only propagated", Tone.Bad)
            : new("The fit is", FitWord(), $"χ² of {Words.Number(fit.Ratio)} a degree of freedom; {used}", tone);
    }

    /// <summary>One line for each, the likeliest first. Then what could not be checked, unless the orbit has failed.</summary>
    public IEnumerable<string> Findings() => assessment.Findings.Select(one => $"Finding ({StoredJson.Name(one.Cause)}): {one.Message}")
        .Concat(assessment.Verdict == Verdict.Failed ? [] : integrity.Lines);

    /// <param name="rejected">For each instrument that had rows rejected.</param>
    public void AddTo(HtmlPage page, List<TextTable> rejected)
    {
        if (assessment.Findings.Count > 0)
        {
            page.Heading("Findings");
            foreach (Finding finding in assessment.Findings)
            {
                page.Paragraph($"{Words.Title(finding.Cause)}. {finding.Message}");
            }
        }

        page.Table(FlightAssumptions.Of(view.Solution.Model, view.Solution.Instruments.Select(instrument => instrument.Name)));
        integrity.AddTo(page, "What the data could not check");
        page.Heading("The orbit");
        string kind = view.Solution.IsWholeArc
            ? "The best fit to the whole arc."
            : "The on-board pass: each state rests on the sightings before it.";
        page.Note($"{kind} The claim holds if every input is right, and the protection level if one is not.");
        page.Table(StateTable());
        page.Table(AxesTable());
        relative.ForEach(one => page.Table(one.Table()));
        var plots = new OrbitPlots(view);
        page.Plots([plots.Trajectory(), .. Quantity.Both.Select(plots.Uncertainty), .. plots.Residuals()]);
        if (view.Determination.Parameters.Count > 0)
        {
            page.Table(ParameterTable());
        }

        AddGeometry(page);
        if (rejected.Count > 0)
        {
            page.Heading("Failures");
            rejected.ForEach(table => page.Table(table));
        }
    }

    private static double WorstSigmas(Quantity quantity, StateVector error, StateEstimate estimate) =>
        Enumerable.Range(0, 3).Max(axis => Math.Abs(quantity.Of(error)[axis]) / quantity.Of(estimate.SigmaIn(Rotation.Identity))[axis]);

    /// <summary>Small residuals alone do not earn the word, as a wrong orbit can have them too.</summary>
    private string FitWord()
    {
        if (!health.Statistics.IsConsistent)
        {
            return "Overconfident";
        }

        return assessment.Verdict == Verdict.Good ? "Consistent" : "Not to be trusted";
    }

    private TextTable StateTable()
    {
        StateEstimate final = view.Last.Estimate;
        StateVector state = view.FromCentre(final), sigma = final.SigmaIn(Rotation.Identity);
        StateVector? error = view.ErrorOf(final);
        return TextTable.Of(
            $"State at {IsoTime.Format(final.Epoch)}, from the centre of {Words.WithArticle(view.Centre)}, on ICRF axes",
            Enumerable.Range(0, 3),
            ("Axis", axis => "xyz"[axis].ToString()),
            ("Position (km)", axis => $"{state.PositionKm[axis]:N0}"),
            ("3σ (km)", axis => Words.Number(Quantity.Position.ThreeSigma(sigma)[axis])),
            ("True error (km)", axis => Words.Number(error?.PositionKm[axis])),
            ("Velocity (km/s)", axis => $"{state.VelocityKmS[axis]:F6}"),
            ("3σ (m/s)", axis => Words.Number(Quantity.Velocity.ThreeSigma(sigma)[axis])),
            ("True error (m/s)", axis => Words.Number(1000 * error?.VelocityKmS[axis])));
    }

    private TextTable AxesTable()
    {
        OrbitPoint last = view.Last;
        return TextTable.Of(
            $"Errors at the end, on the axes of the orbit about {Words.WithArticle(view.Primary)}", Enumerable.Range(0, 3),
            ("Axis", axis => OrbitPlots.AxisNames[axis]),
            ("Position 3σ (km)", axis => Words.Number(Quantity.Position.ThreeSigma(last.Sigma)[axis])),
            ("True error (km)", axis => Words.Number(last.Error?.PositionKm[axis])),
            ("Velocity 3σ (m/s)", axis => Words.Number(Quantity.Velocity.ThreeSigma(last.Sigma)[axis])),
            ("True error (m/s)", axis => Words.Number(1000 * last.Error?.VelocityKmS[axis])));
    }

    private TextTable ParameterTable() => TextTable.Of(
        "Parameters, at the end", view.Determination.Parameters,
        ("Name", one => one.Name),
        ("Given", one => $"{one.Given:G7}"),
        ("Change", one => one.IsConsidered ? "considered" : Words.Number(one.Value - one.Given)),
        ("1σ", one => Words.Number(one.Sigma)),
        ("Unit", one => one.Unit));

    private void AddGeometry(HtmlPage page)
    {
        FlightModel model = view.Solution.Model;
        IEnumerable<(Epoch, Vec3)> path = view.Path.Select(point => (point.Estimate.Epoch, point.Estimate.State.PositionKm));
        var geometry = new GeometryPlots(BeaconGeometry.Along(path, model.Begin, model.Ephemeris, model.Settings.Beacons));
        (double, Body)[] sighted =
        [
            .. view.Plotted.SelectMany(view.Solution.GatedOf).Select(one => one.Observation).OfType<Observation>()
                .Select(one => (view.Days(one.Epoch), one.Body)),
        ];
        page.Heading("Geometry");
        page.Plots([.. sighted.Length > 0 ? [geometry.PlanetsUsed(sighted, "Beacons sighted.", "")] : Array.Empty<Figure>(),
            geometry.Magnitudes(), geometry.SunAngles()]);
    }
}

using System.CommandLine;
using Vbn.Api.Inputs;
using Vbn.Api.Runs.Storing;
using Vbn.Cli.Output;
using Vbn.Core;
using Vbn.Formats.Files;
using Vbn.Reports;
using Vbn.Reports.Planning;
using Vbn.Simulation.Budget;
using Vbn.Simulation.Forecasts;
using Vbn.Simulation.Planning;
using Vbn.Simulation.Rendering;
using Vbn.Simulation.Scenarios;
using Vbn.Simulation.Scenarios.Tables;

namespace Vbn.Cli.Commands;

internal sealed class PlanCommand : VbnCommand
{
    private const string UsualName = "plan.csv";

    private readonly Argument<string> scenarioArgument;
    private readonly Option<string?> framesOption, caseOption, outOption;
    private readonly Option<bool> forceOption;
    private readonly Func<ParseResult, Overrides> overridesOf;
    private readonly Func<ParseResult, string[]> kernelsOf;

    public PlanCommand(Terminal terminal)
        : base("plan", "Chooses when to photograph which beacon, and writes a plan that a scenario can fly.",
            "earth-mars-mismatch --frames 200 --out plan.csv", terminal)
    {
        scenarioArgument = AddArgument<string>("SCENARIO", "A TOML file, or the name of a bundled scenario.", ArgumentArity.ExactlyOne);
        framesOption = AddOption<string?>("--frames", "N", "How many frames to plan. [default: plan.frames, or as many as the schedule]");
        caseOption = AddOption<string?>("--case", "NAME", "The case to plan for. [default: the first]");
        overridesOf = AddOverrides();
        kernelsOf = AddKernels();
        outOption = AddOption<string?>("--out", "FILE.csv", $"The plan, or a folder for it. [default: {UsualName}]");
        forceOption = AddOption<bool>("--force", "", "If that file exists, set it aside as FILE.kept.");
    }

    protected override ExitCode Execute(ParseResult parsed)
    {
        // The scenario may already name the file that is about to be made.
        Overrides overrides = overridesOf(parsed)
            .With("plan.frames", parsed.GetValue(framesOption), "--frames")
            .WithText("plan.file", "", "");
        string name = parsed.GetRequiredValue(scenarioArgument);
        Campaign campaign = ScenarioFile.Load(name, overrides, new Kernels(kernelsOf(parsed)).Ephemeris, Terminal.Warn);
        Case chosen = campaign.Cases[ScenarioFile.CaseIndex(campaign, parsed.GetValue(caseOption))];
        if (chosen.Scenario is not CruiseScenario { HasCameras: true, Flight.InitialState: not null } scenario)
        {
            throw new InputException($"{name}: only a cruise with images can be planned. Start from 'vbn scenarios earth-mars-planned'.");
        }

        string path = FreePath(parsed.GetValue(outOption) ?? UsualName, parsed.GetValue(forceOption));
        var cameras = new CameraStore(campaign.EphemerisOf(chosen));
        ObservationPlan plan = Terminal.While("Planning", () => new Planner(scenario, cameras.Known, cameras).Plan());
        if (File.Exists(path))
        {
            Terminal.Say($"The file that was there is kept as {OwnFiles.SetAside(path)}.");
        }

        PlanResults.Write(path, plan.Visits);
        if (plan.Visits.Count < plan.FramesWanted)
        {
            Terminal.Warn($"the free time holds only {plan.Visits.Count} of the {plan.FramesWanted} frames. "
                + "Shorten schedule.slew_s or schedule.interval_s, or free the camera for longer.");
        }

        Terminal.Show(PlanResults.ByBody(plan.Visits, scenario.Start));
        if (plan.Goal == PlanGoal.Arrival)
        {
            Terminal.Say(PlanResults.Delivery(plan));
        }
        else
        {
            BudgetPoint final = Terminal.While(
                "Working out the error budget", () =>
                    ErrorBudget.Of(new NominalFlight(scenario, cameras.Known), plan.Visits, cameras).Final);
            Terminal.Show(BudgetResults.Table(final));
            Terminal.Say(BudgetResults.Advice(final));
        }

        Terminal.Say($"Wrote {Words.Count(plan.Visits.Count, "frame")} to {path}.");
        Terminal.Say($"To fly it, give vbn run the same scenario and settings, and --set {Words.ShellWord($"plan.file={path}")}");
        return ExitCode.Done;
    }

    /// <summary>An operator may have edited the plan that is there, so it gives way only on request.</summary>
    private static string FreePath(string given, bool replaces)
    {
        bool isFolder = Directory.Exists(given) || !Path.HasExtension(given);
        string path = isFolder ? Path.Combine(given, UsualName) : given;
        if (File.Exists(path) && !replaces)
        {
            throw new InputException($"{path}: the file exists. Choose another --out, or add --force to set it aside.");
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            return path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot write there ({error.Message.TrimEnd('.')}). Choose another --out.", error);
        }
    }
}

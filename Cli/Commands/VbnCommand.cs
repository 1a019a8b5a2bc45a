using System.CommandLine;
using Vbn.Api.Inputs;
using Vbn.Api.Runs.Claiming;
using Vbn.Api.Runs.Storing;
using Vbn.Cli.Output;
using Vbn.Formats;
using Vbn.Formats.Files;
using Vbn.Simulation.Scenarios;

namespace Vbn.Cli.Commands;

/// <summary>A command, with the options that several share.</summary>
internal abstract class VbnCommand : Command
{
    protected const int MaxThreads = 1024;

    /// <summary>Null for a command that writes no run folder.</summary>
    private Func<ParseResult, Destination>? destinationOf;

    protected VbnCommand(string name, string description, string example, Terminal terminal)
        : base(name, $"{description}\nExample: vbn {name} {example}")
    {
        Terminal = terminal;
        SetAction(parsed => (int)Execute(parsed));
    }

    protected Terminal Terminal { get; }

    protected abstract ExitCode Execute(ParseResult parsed);

    protected Option<T> AddOption<T>(string name, string value, string description)
    {
        var option = new Option<T>(name) { HelpName = value == "" ? null : value, Description = description };
        Add(option);
        return option;
    }

    protected Option<int?> AddCount(string name, string description, int min, int max = int.MaxValue)
    {
        Option<int?> option = AddOption<int?>(name, "N", description);
        option.CustomParser = result =>
        {
            if (int.TryParse(result.Tokens[0].Value, out int count) && count >= min && count <= max)
            {
                return count;
            }

            string range = max == int.MaxValue ? $"of at least {min}" : $"from {min} to {max}";
            result.AddError($"{name} must be a whole number {range}, not '{result.Tokens[0].Value}'.");
            return null;
        };
        return option;
    }

    /// <summary>The default is the enum's first value.</summary>
    protected Option<T> AddChoice<T>(string name, string description)
        where T : struct, Enum
    {
        string[] names = Array.ConvertAll(Enum.GetValues<T>(), choice => StoredJson.Name(choice));
        Option<T> option = AddOption<T>(name, string.Join('|', names), $"{description} [default: {names[0]}]");
        option.CustomParser = result =>
        {
            int index = Array.FindIndex(names, known => known.Equals(result.Tokens[0].Value, StringComparison.OrdinalIgnoreCase));
            if (index < 0)
            {
                result.AddError($"{name} must be {string.Join(" or ", names)}, not '{result.Tokens[0].Value}'.");
            }

            return Enum.GetValues<T>()[Math.Max(0, index)];
        };
        return option;
    }

    protected Argument<T> AddArgument<T>(string name, string description, ArgumentArity arity)
    {
        var argument = new Argument<T>(name) { Description = description, Arity = arity };

        // Otherwise a mistyped option would pass for a file's name.
        argument.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } stray)
            {
                result.AddError(
                    $"{stray.Value} is not an option. {Spelling.Suggest(stray.Value, [.. Options.Select(option => option.Name)])}");
            }
        });
        Add(argument);
        return argument;
    }

    protected Func<ParseResult, int> AddThreads()
    {
        Option<int?> option = AddCount("--threads", "Threads to use; results do not depend on it. [default: all cores]", 1, MaxThreads);
        return parsed => parsed.GetValue(option) ?? Environment.ProcessorCount;
    }

    protected Func<ParseResult, string[]> AddKernels()
    {
        Option<string[]> option = AddOption<string[]>(
            "--kernel", "FILE.bsp", "An SPK kernel. Repeatable: later files win, and the bundled DE440 fills the gaps. [default: none]");
        return parsed => parsed.GetValue(option) ?? [];
    }

    protected Func<ParseResult, Destination> AddDestination()
    {
        Option<string?> folder = AddOption<string?>("--out", "DIR", $"The folder for the results. [default: out/{Name}]");
        Option<bool> force = AddOption<bool>("--force", "", "Start afresh, replacing the run that the folder holds.");
        destinationOf = parsed => new(parsed.GetValue(folder) ?? Path.Combine("out", Name), parsed.GetValue(force))
        {
            Say = Terminal.Say,
            Warn = Terminal.Warn,
        };
        return destinationOf;
    }

    protected Option<string?> AddProfile() =>
        AddOption<string?>(
            "--profile", "paper|precise", "The paper's algorithms, or their refinement. [default: that of the settings, or else precise]");

    protected Func<ParseResult, (string? Dark, string? Mask)> AddCorrections()
    {
        Option<string?> dark = AddOption<string?>(
            "--dark", "IMAGE", "A dark frame of the same exposure, to take off each image. [default: none]");
        Option<string?> mask = AddOption<string?>(
            "--mask", "IMAGE", "An image that is black where pixels must not be used. [default: none]");
        return parsed => (parsed.GetValue(dark), parsed.GetValue(mask));
    }

    /// <summary>--set and --stars, which every command with settings takes.</summary>
    protected Func<ParseResult, Overrides> AddOverrides()
    {
        Option<string[]> option = AddOption<string[]>(
            "--set", "KEY=VALUE",
            "Changes one setting, such as measurement.sigma_px=0.2. Keys end in their units. Repeatable. [default: none]");
        Option<string?> stars = AddOption<string?>(
            "--stars", "FILE.csv",
            "More stars, such as a Gaia extract: ra, dec, and mag or phot_g_mean_mag. [default: the bundled stars, to V 9]");
        return parsed =>
        {
            Overrides given = StarsInput.WithFile(Overrides.Of(parsed.GetValue(option)), parsed.GetValue(stars));
            return destinationOf is null ? given : new(FormerDefaults.Beneath(given.Root, destinationOf(parsed)));
        };
    }

    protected Func<ParseResult, Kernels, Campaign> AddScenario(bool isCampaign)
    {
        Argument<string> scenario = AddArgument<string>(
            "SCENARIO", "A TOML file, or the name of a bundled scenario.", ArgumentArity.ExactlyOne);
        Option<string?> seed = AddOption<string?>("--seed", "S", "The random seed. [default: the scenario's]");
        Func<ParseResult, Overrides> overrides = AddOverrides();
        Option<string?>? samples = isCampaign
            ? AddOption<string?>("--samples", "N", "Monte Carlo samples. [default: the scenario's]")
            : null;
        Option<string[]>? sweep = isCampaign
            ? AddOption<string[]>("--sweep", "KEY=A,B,…", "Runs each value of a setting as a case. Repeat it for a grid. [default: none]")
            : null;
        Option<bool>? covarianceOnly = isCampaign
            ? AddOption<bool>("--covariance-only", "", "Gives the filter's own 3σ from one flight without errors, in seconds.")
            : null;
        return (parsed, kernels) => Terminal.While("Reading the scenario", () => ScenarioFile.Load(
            parsed.GetRequiredValue(scenario),
            overrides(parsed).With("seed", parsed.GetValue(seed), "--seed")
                .With("samples", samples is null ? null : parsed.GetValue(samples), "--samples")
                .With("covariance_only", covarianceOnly is not null && parsed.GetValue(covarianceOnly) ? "true" : null, "--covariance-only")
                .WithSweep((sweep is null ? null : parsed.GetValue(sweep)) ?? []),
            kernels.Ephemeris,
            Terminal.Warn));
    }
}

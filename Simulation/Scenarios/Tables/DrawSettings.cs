using Vbn.Core.Random;
using Vbn.Core.Settings;

namespace Vbn.Simulation.Scenarios.Tables;

/// <summary>One entry of <c>[random]</c>: how a number is drawn for each frame. Just one of its keys is given.</summary>
internal sealed record DrawSettings : ICheckedSettings
{
    /// <summary>A normal draw is kept within this many deviations, so that its ends can be checked before any work.</summary>
    private const double NormalReachSigmas = 4;

    /// <summary>The least and the most.</summary>
    public NumberList? Uniform { get; init; }

    public NumberList? LogUniform { get; init; }

    /// <summary>The mean and the deviation.</summary>
    public NumberList? Normal { get; init; }

    /// <summary>Equally likely values.</summary>
    public NumberList? Choice { get; init; }

    /// <summary>The values that the user wrote as possible.</summary>
    public IEnumerable<double> Stated => Normal?.Values.Take(1) ?? (Uniform ?? LogUniform ?? Choice)?.Values ?? [];

    /// <summary>Those, or a normal draw's two ends.</summary>
    public IEnumerable<double> Extremes =>
        Normal?.Values is [var mean, var sigma] ? [mean - NormalReachSigmas * sigma, mean + NormalReachSigmas * sigma] : Stated;

    public double Draw(ref RandomStream random) => this switch
    {
        { Uniform.Values: [var least, var most] } => random.NextUniform(least, most),
        { LogUniform.Values: [var least, var most] } => least * Math.Pow(most / least, random.NextUniform()),
        { Normal.Values: [var mean, var sigma] } => mean + sigma * Math.Clamp(random.NextGaussian(), -NormalReachSigmas, NormalReachSigmas),
        { Choice.Values: var values } => values[random.NextBelow(values.Count)],
        _ => throw new InvalidOperationException("The draw was not checked."),
    };

    public IEnumerable<SettingProblem> Problems()
    {
        if (new[] { Uniform, LogUniform, Normal, Choice }.Count(list => list is not null) != 1)
        {
            yield return new(nameof(Uniform), "or log_uniform, normal or choice must be given, and only one of them");
        }

        if (Uniform is not null && !(Uniform.Values is [var least, var most] && least <= most))
        {
            yield return new(nameof(Uniform), "must be two numbers, the smaller first");
        }

        if (LogUniform is not null && !(LogUniform.Values is [> 0 and var low, var high] && low <= high))
        {
            yield return new(nameof(LogUniform), "must be two numbers above zero, the smaller first");
        }

        if (Normal is { Values: not [_, >= 0] })
        {
            yield return new(nameof(Normal), "must be a mean, and a deviation of zero or more");
        }

        if (Choice is { Values: [] })
        {
            yield return new(nameof(Choice), "is empty; list the values to choose from");
        }
    }
}

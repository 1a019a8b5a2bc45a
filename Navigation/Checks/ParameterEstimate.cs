using Vbn.Core;
using Vbn.Navigation.Estimators;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Checks;

/// <summary>One estimated or considered parameter, as users see it.</summary>
internal sealed record ParameterEstimate(string Name, double Value, double Sigma, string Unit, double Given, bool IsConsidered = false)
{
    /// <summary>Those of the state at the end of the arc, then each manoeuvre as it was flown.</summary>
    public static List<ParameterEstimate> Of(ArcFit fit)
    {
        StateSnapshot final = fit.Final;
        List<ParameterEstimate> all = [];
        foreach (StateBlock block in final.Layout.Blocks)
        {
            foreach ((int index, Readout readout) in block.Readouts.Index())
            {
                double given = readout.Nominal + readout.Scale * (block.Prior?[index] ?? 0);
                double value = readout.Nominal + readout.Scale * final.Values[block.Name, index];
                double sigma = readout.Scale * final.Sigma(block.Name, index);
                all.Add(new(readout.Name, value, sigma, readout.Unit, given, block.Role == Role.Considered));
            }
        }

        foreach ((Impulse manoeuvre, Vec3 errorKmS, Vec3 sigmaKmS) in fit.Jumps.Manoeuvres.Where(one => one.Impulse.SigmaKmS > 0))
        {
            all.AddRange(Enumerable.Range(0, 3).Select(axis => new ParameterEstimate(
                $"manoeuvre.{manoeuvre.Name}.{"xyz"[axis]}", 1000 * (manoeuvre.DeltaVKmS + errorKmS)[axis], 1000 * sigmaKmS[axis], "m/s",
                1000 * manoeuvre.DeltaVKmS[axis])));
        }

        return all;
    }
}

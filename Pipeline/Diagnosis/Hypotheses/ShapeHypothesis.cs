using Vbn.Core;
using Vbn.Navigation.Checks;
using Vbn.Navigation.Integrity;
using Vbn.Navigation.Parameters;
using Vbn.Navigation.State;
using Vbn.Navigation.Surfaces;
using Vbn.Pipeline.Flight;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>One thing that was given about a body with a shape is further off than its deviation allows.</summary>
/// <param name="input">Its spin, radius, shape or GM.</param>
internal sealed class ShapeHypothesis(Input input) : IHypothesis
{
    /// <summary>A trial's prior is this share of the largest plausible fault, and at least so many times the given one.</summary>
    private const double PriorShare = 0.5, LeastWidening = 3;

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        if (!inquiry.IsTroubled || inquiry.Model.Widening is not null)
        {
            return [];
        }

        double flightS = inquiry.Health.Final.Epoch.SecondsSince(inquiry.Model.Begin);
        return
            from body in inquiry.Model.Context.ResolvedBodies
            where body.Properties.Priors is not null && inquiry.Health.Beacons.Contains(body)
            from fault in ShapeFaults.Of(body, inquiry.Model.Settings.Integrity, flightS)
            where fault.Input == input
            from explanation in Freed(inquiry, body, fault)
            select explanation;
    }

    private static IEnumerable<Explanation> Freed(Inquiry inquiry, Body body, InputFault fault)
    {
        (string name, _, double largest) = fault.OnPrior!(0);
        if (inquiry.Health.Final.Layout.Blocks.FirstOrDefault(block => block.Name == name) is not { Sigmas: [> 0 and var sigma, ..] })
        {
            return [];
        }

        FlightModel wider = inquiry.Model with { Widening = (name, Math.Max(LeastWidening, PriorShare * largest / sigma)) };
        return inquiry.Explain(wider, trial =>
        {
            (string evidence, string key) = Described(body, name, trial.Final.Values);
            return new(fault.Cause, $"The sightings fit if {evidence}. Check it, or raise asteroids.{body.Name}.{key}.", trial)
            {
                Penalty = Penalties.OfSize(trial.Final, name, largest),
                Relaxation = wider,
                RelaxedMessage = $"The sightings fit if {evidence}. The solution estimates that.",
            };
        });
    }

    /// <returns>What a fitted block says, and the setting that widens its prior.</returns>
    private static (string Evidence, string Key) Described(Body body, string block, StateValues fitted)
    {
        var names = new ShapeBlocks(body);
        double size = Math.Sqrt(fitted.Of(block).ToArray().Sum(value => value * value));
        string Deg(double radians) => Phrases.Rough(double.RadiansToDegrees(Math.Abs(radians)));
        string More(string more, string less) => fitted[block] > 0 ? more : less;
        if (block == names.Spin)
        {
            string poleDeg = Deg(double.Hypot(fitted[block, 0], fitted[block, 1]));
            string evidence = $"the pole of {body.Name} is off by {poleDeg}° and its meridian by {Deg(fitted[block, 2])}°";
            return (evidence, "spin.pole_sigma_deg and meridian_sigma_deg");
        }

        if (block == names.Rate)
        {
            string perDay = Deg(size * Constants.SecondsPerDay);
            return ($"{body.Name} turns {perDay}° a day {More("faster", "slower")} than was given", "spin.rate_sigma_deg_day");
        }

        if (block == names.Scale)
        {
            return ($"{body.Name} is {Phrases.Rough(100 * size)}% {More("larger", "smaller")} than its shape", "scale_sigma");
        }

        return block == AsteroidGm.NameOf(body)
            ? ($"the GM of {body.Name} is {body.GmKm3S2 + fitted[block]:G3} km³/s²", "gm_sigma_km3_s2")
            : ($"the ground of {body.Name} is about {Phrases.Rough(size)} km from where its shape puts it", "relief_km");
    }
}

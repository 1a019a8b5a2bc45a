using Vbn.Navigation.Checks;
using Vbn.Pipeline.Flight;
using Vbn.Pipeline.Profiles;
using Vbn.Pipeline.Settings;

namespace Vbn.Pipeline.Diagnosis.Hypotheses;

/// <summary>Lit planets were taken for points, or points for lit planets.</summary>
internal sealed class PhaseHypothesis : IHypothesis
{
    /// <summary>A plain centroid of a saturated spot follows the centre of the light only roughly.</summary>
    private const double CentroidPhaseSigma = 0.3;

    public IEnumerable<Explanation> Test(Inquiry inquiry)
    {
        FlightModel model = inquiry.Model;
        FlightSettings settings = model.Settings;
        if (!settings.HasCameras)
        {
            return [];
        }

        FlightModel WithLight(PreciseSettings light) =>
            model with { Context = model.Context with { Preset = model.Context.Preset with { Light = light } } };
        if (model.Context.Preset.Light is null)
        {
            if (!settings.Precise.Phase && !inquiry.IsTroubled)
            {
                return [];
            }

            // Real planets are lit, so unless the user says otherwise it is for the sightings to show that these are not.
            const string Message = "The paper's profile takes each planet for a point, but a lit planet's light lies towards the Sun from "
                + "its centre, and allowing for that moves this orbit. Use --profile precise.";
            FlightModel lit = WithLight(settings.Precise with { Phase = true, PhaseSigma = CentroidPhaseSigma });
            return inquiry.Explain(lit, trial => new(Cause.Phase, Message, trial) { IsPresumed = settings.Precise.Phase });
        }

        if (!inquiry.IsTroubled)
        {
            return [];
        }

        PreciseSettings other = settings.Precise with { Phase = !settings.Precise.Phase };
        string message = other.Phase
            ? "The sightings fit if the planets are lit from one side. Leave out precise.phase = false."
            : "The sightings fit if the planets are points, as simple renderers draw them. If so, set precise.phase = false.";
        return inquiry.Explain(WithLight(other), trial => new(Cause.Phase, message, trial));
    }
}

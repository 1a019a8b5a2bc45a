using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Beacons;

/// <summary>
/// Asks whether the spike that was chosen for a planet could be another body, such as the Moon beside the Earth. An error of the orbit
/// moves both alike, so their separation is known far better than either place, and a second spike at that separation decides.
/// </summary>
internal sealed class Rivals(Ephemeris ephemeris, BeaconFinder finder)
{
    /// <summary>No body that is fainter than the planet by this much can pass for it.</summary>
    private const double FaintestRivalMagnitudes = 8;

    /// <summary>Nearer than this, two bodies make one spike.</summary>
    private const double SameSpikePx = 2;

    /// <summary>Room for the centroids of two spots that touch.</summary>
    private const double SeparationSigmaPx = 0.6;

    /// <summary>A difference of brightness that even rough photometry shows.</summary>
    private const double TellingMagnitudes = 1;

    /// <summary>If the separation is less sure than this, some stray spike will lie at it by chance.</summary>
    private const double TellingSeparationPx = 20;

    private const double MaxSigmas = 5;

    /// <summary>Else only the Earth has a rival, the Moon. The paper's profile can do that much and keep the paper's figures.</summary>
    public bool WeighsPlanets { get; init; } = true;

    /// <param name="reach">How far the planet may be from its prediction.</param>
    /// <returns>The planet's own spike, or else the rival that it cannot be told from.</returns>
    public (Centroid? Spike, Body? Rival) Settle(
        PlanetView planet, Centroid chosen, PixelCovariance reach, FieldView view, StateEstimate estimate)
    {
        PixelPrediction own = finder.Predict(planet.Body, view, estimate.Epoch, estimate.State);
        foreach (PlanetView rival in Near(planet, view, estimate))
        {
            PixelPrediction other = finder.Predict(rival.Body, view, estimate.Epoch, estimate.State);
            Pixel separation = other.Position - own.Position;
            PixelCovariance ofSeparation = Difference(other, own).Spread(estimate.Covariance) + PixelCovariance.Round(SeparationSigmaPx);
            bool isInReach = (reach + ofSeparation).MahalanobisSquared(chosen.Position - other.Position) <= MaxSigmas * MaxSigmas;
            if (separation.Length < SameSpikePx || !isInReach || !view.CouldBe(chosen, rival))
            {
                continue;
            }

            double fainterBy = rival.Magnitude - planet.Magnitude;
            Centroid? rivalBeside = Partner(chosen, separation, ofSeparation, fainterBy, view);
            Centroid? planetBeside = Partner(chosen, -1 * separation, ofSeparation, -fainterBy, view);
            bool isSeparationKnown = new SearchEllipse(separation, ofSeparation).SemiMajorPx < TellingSeparationPx;
            if (planetBeside is { } better && rivalBeside is null && isSeparationKnown)
            {
                chosen = better;
                continue;
            }

            // If the spike were the rival, a brighter planet would have to show beside it.
            bool wouldShow = fainterBy > TellingMagnitudes && view.Camera.Contains(chosen.Position - separation);
            if (planetBeside is not null || (rivalBeside is null && !wouldShow))
            {
                return (null, rival.Body);
            }
        }

        return (chosen, null);
    }

    private static PixelPrediction Difference(PixelPrediction first, PixelPrediction second) => first with
    {
        ByPosition = new(first.ByPosition.OfX - second.ByPosition.OfX, first.ByPosition.OfY - second.ByPosition.OfY),
        ByVelocity = default,
    };

    /// <summary>
    /// Another spike at an offset from one, unless it is the brighter where it should clearly be the fainter, or the reverse.
    /// </summary>
    private static Centroid? Partner(Centroid spike, Pixel offset, PixelCovariance ofOffset, double fainterBy, FieldView view)
    {
        IEnumerable<Centroid> candidates = view.Spikes.Where(other => other != spike && !other.IsSharp
            && ofOffset.MahalanobisSquared(other.Position - spike.Position - offset) <= MaxSigmas * MaxSigmas
            && fainterBy * Math.Sign(other.FluxDn - spike.FluxDn) < TellingMagnitudes);
        return BeaconFinder.Nearest(candidates, spike.Position + offset);
    }

    private IEnumerable<PlanetView> Near(PlanetView planet, FieldView view, StateEstimate estimate) =>
        from body in ephemeris.Beacons.Union([Body.Moon])
        where body != planet.Body && (WeighsPlanets || (planet.Body, body) == (Body.Earth, Body.Moon))
        let sightKm = (ephemeris.Heliocentric(body, estimate.Epoch) - estimate.State).PositionKm
        where view.Camera.CanProject(view.Attitude * sightKm)
        let rival = PlanetView.From(ephemeris, body, estimate.Epoch, estimate.State.PositionKm)
        where rival.Magnitude < planet.Magnitude + FaintestRivalMagnitudes
        select rival;
}

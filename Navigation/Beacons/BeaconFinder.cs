using Vbn.Core;

namespace Vbn.Navigation;

/// <summary>The search for one planet in one frame.</summary>
/// <param name="Noise">The measurement's covariance, R.</param>
/// <param name="Spike">The spike taken for the planet, or null.</param>
/// <param name="Miss">Why there is none, or empty.</param>
internal sealed record BeaconSearch(
    PlanetView Planet, PixelCovariance Noise, SearchEllipse Ellipse, Centroid? Spike, string Miss);

/// <summary>
/// Identifies a planet as the spike nearest to its prediction within the 3σ ellipse: Andreis et al. (2024), section III.C.
/// </summary>
/// <param name="isThorough">Looks further out, weighs brightness against distance, and keeps a spike that the edge cuts for a fit.</param>
internal sealed class BeaconFinder(Ephemeris ephemeris, BeaconSettings settings, MeasurementSettings measurement, bool isThorough = false)
{
    public const string CutMiss = "cut by the edge of the image";

    /// <summary>A thorough search looks this many deviations out, which loses a planet once in 300,000 frames.</summary>
    private const double ThoroughSigmas = 5;
    private const int MaxCandidates = 3, MaxPlanetsWeighed = 6;

    /// <summary>How often a planet in the image is not detected, and how many spikes look like a planet but are none.</summary>
    private const double UnseenChance = 0.003, StraySpikesPerPx2 = 1e-8;
    private const double MagnitudeSigma = 0.3, UnclippedMagnitudeSigma = 0.5;
    private const double FarthestOffAxisDeg = 60;

    /// <summary>Planets predicted this close make one spot, whose centroid belongs to neither.</summary>
    private const double BlendPx = 6;
    private const double HarmlessBlendMagnitudes = 5;

    /// <summary>Below this chance of a stray spike in the ellipse, position alone is proof enough.</summary>
    private const double NegligibleStrayChance = 1e-3;

    private bool WeighsRivals => settings is { CheckAppearance: true, WaitIfAmbiguous: true };

    private bool WeighsAppearance => isThorough && settings.CheckAppearance;

    /// <summary>
    /// The spike that each planet has the best claim to, when all are weighed together. Empty if there is nothing to weigh.
    /// </summary>
    /// <param name="unclippedFluxDn">Estimates a saturated spike's whole light, or gives null.</param>
    public Dictionary<Centroid, Body> Claims(
        IReadOnlyList<PlanetView> planets, FieldView view, StateEstimate estimate, Func<Centroid, double?> unclippedFluxDn)
    {
        if (!WeighsAppearance || planets.Count < 2)
        {
            return [];
        }

        var choices = planets.Take(MaxPlanetsWeighed).Select(planet =>
        {
            // A wide ellipse makes each place in it less likely, and the part of it outside the image makes absence more so.
            SearchEllipse ellipse = Expected(planet, view, estimate).Ellipse;
            double ofDensity = 2 * Math.Log(ellipse.SemiMajorPx * ellipse.SemiMinorPx * StraySpikesPerPx2);
            return (
                planet.Magnitude, Candidates: Array.ConvertAll(
                    Candidates(planet, view, ellipse, estimate), candidate => (candidate.Spike, Cost: candidate.Cost + ofDensity)),
                -2 * Math.Log(1 + UnseenChance - ellipse.ChanceWithin(view.Camera.Width, view.Camera.Height)));
        }).ToList();

        // Any bright planet could be a saturated spike, so where several want one, its whole light decides.
        foreach (var rivals in choices.SelectMany(
            (choice, planet) => choice.Candidates.Select((candidate, rank) => (candidate.Spike, Planet: planet, Rank: rank)))
            .GroupBy(claim => claim.Spike).Where(rivals => rivals.Key.IsSaturated && rivals.Count() > 1).ToList())
        {
            if (unclippedFluxDn(rivals.Key) is { } fluxDn && fluxDn > rivals.Key.FluxDn && double.IsFinite(view.ZeroPointMagnitude))
            {
                double Cost(int planet) => Math.Pow(
                    view.MagnitudesOff(new(default, fluxDn), planets[planet])
                        / double.Hypot(MagnitudeSigmaOf(planets[planet], estimate), UnclippedMagnitudeSigma), 2);
                double least = rivals.Min(claim => Cost(claim.Planet));
                rivals.ToList().ForEach(claim => choices[claim.Planet].Candidates[claim.Rank].Cost += Cost(claim.Planet) - least);
            }
        }

        return SpikeAssignment.Best([.. choices]).Zip(planets).Where(pair => pair.First is not null)
            .ToDictionary(pair => pair.First.GetValueOrDefault(), pair => pair.Second.Body);
    }

    /// <summary>The planets bright enough to see that are expected in the image or near it, brightest first.</summary>
    public List<PlanetView> ExpectedIn(FieldView view, StateEstimate estimate) =>
    [
        .. ephemeris.Beacons.Select(planet => PlanetView.From(ephemeris, planet, estimate.Epoch, estimate.State.PositionKm))
            .Where(planet => planet.Magnitude < settings.MagnitudeLimit && CouldBeIn(view, planet, estimate))
            .OrderBy(planet => planet.Magnitude),
    ];

    /// <param name="neighbours">Every planet expected in the image.</param>
    public BeaconSearch Find(PlanetView planet, IReadOnlyList<PlanetView> neighbours, FieldView view, StateEstimate estimate)
    {
        (SearchEllipse ellipse, PixelCovariance noise) = Expected(planet, view, estimate);
        Centroid? spike = WeighsAppearance && Candidates(planet, view, ellipse, estimate) is [var likeliest, ..]
            ? likeliest.Spike
            : Choose(planet, view, ellipse);
        Body? rival = null;
        if (spike is { } chosen && WeighsRivals)
        {
            (spike, rival) = new Rivals(ephemeris, this).Settle(planet, chosen, ellipse.Covariance, view, estimate);
        }

        PlanetView blended = neighbours.FirstOrDefault(other => other.Body != planet.Body
            && other.Magnitude < planet.Magnitude + HarmlessBlendMagnitudes
            && other.Direction.AngleTo(planet.Direction).Radians < BlendPx * view.Camera.PixelAngle.Radians);
        string miss = Miss(spike, blended != default ? blended.Body : null, rival, view, ellipse);
        return new(planet, noise, ellipse, miss == "" ? spike : null, miss);
    }

    /// <summary>The spike near a lost planet's prediction that is like it and can be no other body, if there is one.</summary>
    public Centroid? SuspectFor(BeaconSearch search, FieldView view, StateEstimate estimate)
    {
        if (Nearest(view.SpikesLike(search.Planet), search.Ellipse.Centre) is not { } suspect)
        {
            return null;
        }

        PixelCovariance reach = PixelCovariance.Round((suspect.Position - search.Ellipse.Centre).Length) + search.Ellipse.Covariance;
        return WeighsRivals ? new Rivals(ephemeris, this).Settle(search.Planet, suspect, reach, view, estimate).Spike : suspect;
    }

    /// <param name="observer">From the Sun.</param>
    public PixelPrediction Predict(Body body, FieldView view, Epoch epoch, in StateVector observer)
    {
        StateVector from = observer + ephemeris.Barycentric(Body.Sun, epoch), to = ephemeris.Barycentric(body, epoch);
        return PixelModel.Predict(from, to, view.Attitude, view.CameraFor((to - from).PositionKm), measurement);
    }

    /// <summary>What the attitude and the ephemeris add to the noise of a sighting.</summary>
    public PixelCovariance NoiseBesideCentroid(PixelPrediction prediction, FieldView view) =>
        OfEphemeris(prediction) + prediction.ByAttitude.Map(view.AttitudeCovarianceRad2);

    public static Centroid? Nearest(IEnumerable<Centroid> spikes, Pixel place) =>
        spikes.Cast<Centroid?>().MinBy(spike => (spike!.Value.Position - place).LengthSquared);

    /// <summary>The uncertainty of the position, as an angle seen from the planet.</summary>
    private static double ParallaxSigmaRad(in PlanetView planet, StateEstimate estimate) =>
        estimate.SigmaIn(Rotation.Identity).PositionKm.Length / Math.Sqrt(3) / (planet.PositionKm - estimate.State.PositionKm).Length;

    /// <summary>A wrong position also makes the range and the phase wrong, and with them the expected brightness.</summary>
    private static double MagnitudeSigmaOf(in PlanetView planet, StateEstimate estimate) => MagnitudeSigma + 4 * ParallaxSigmaRad(planet, estimate);

    /// <summary>The spikes that could be the planet, the likeliest first, with twice the negative log of their likelihood.</summary>
    private static (Centroid Spike, double Cost)[] Candidates(
        PlanetView planet, FieldView view, SearchEllipse ellipse, StateEstimate estimate)
    {
        double magnitudeSigma = MagnitudeSigmaOf(planet, estimate);
        return [.. view.SpikesLike(planet, 3 * (magnitudeSigma - MagnitudeSigma))
            .Select(spike => (Spike: spike, Distance: ellipse.Covariance.MahalanobisSquared(spike.Position - ellipse.Centre)))
            .Where(candidate => candidate.Distance <= ThoroughSigmas * ThoroughSigmas)
            .Select(candidate =>
                (candidate.Spike, Cost: candidate.Distance + Math.Pow(view.MagnitudesOff(candidate.Spike, planet) / double.Hypot(magnitudeSigma, view.Photometry.ScatterMagnitudes), 2)))
            .OrderBy(candidate => candidate.Cost).Take(MaxCandidates)];
    }

    /// <summary>Where to look for a planet, and the covariance R of a sighting there.</summary>
    private (SearchEllipse Ellipse, PixelCovariance Noise) Expected(PlanetView planet, FieldView view, StateEstimate estimate)
    {
        PixelPrediction prediction = Predict(planet.Body, view, estimate.Epoch, estimate.State);
        PixelCovariance ofCentroidAndPlanet = PixelCovariance.Round(
            measurement.NoiseFromFrame ? view.CentroidSigmaPx(planet, measurement.SigmaPx) : measurement.SigmaPx)
            + OfEphemeris(prediction);
        PixelCovariance ofAttitude = prediction.ByAttitude.Map(view.AttitudeCovarianceRad2);
        Pixel byClock = view.ClockSigmaS * (prediction.ByBodyPosition * (ephemeris.Heliocentric(planet.Body, estimate.Epoch) - estimate.State).VelocityKmS);
        double bodySigmaKm = planet.Body.Properties.EphemerisSigmaKm + (isThorough ? planet.Body.RadiusKm / 2 : 0);
        double pointingSigmaRad = double.Hypot(Angle.FromArcseconds(settings.AttitudeSigmaArcsec).Radians, view.CalibrationSigmaRad);
        PixelCovariance spread = prediction.Spread(estimate.Covariance) + ofCentroidAndPlanet + ofAttitude
            + prediction.ByBodyPosition.Map(bodySigmaKm) + prediction.ByAttitude.Map(pointingSigmaRad)
            + new PixelCovariance(byClock.X * byClock.X, byClock.X * byClock.Y, byClock.Y * byClock.Y);

        // The paper's fixed R stands for the centroid and the stars' attitude. It knows nothing of a supplied one.
        bool addsAttitude = measurement.NoiseFromFrame || view.IsAttitudeSupplied;
        return (new(prediction.Position, spread), addsAttitude ? ofCentroidAndPlanet + ofAttitude : ofCentroidAndPlanet);
    }

    /// <summary>Why a planet cannot be used, or empty.</summary>
    private string Miss(Centroid? spike, Body? blendedWith, Body? rival, FieldView view, SearchEllipse ellipse)
    {
        if (blendedWith is not null)
        {
            return $"blended with {blendedWith}";
        }

        if (rival is not null)
        {
            return $"the spike could as well be {rival}";
        }

        if (spike is not { } found)
        {
            return $"no spike {(view.Spikes.Any(other => ellipse.Contains(other.Position)) ? "like the planet " : "")}in the 3-sigma ellipse";
        }

        return found.IsCut && !isThorough ? CutMiss : "";
    }

    private bool CouldBeIn(FieldView view, in PlanetView planet, StateEstimate estimate) =>
        view.Camera.CanProject(view.Attitude * planet.Direction)
        || (isThorough && planet.Direction.AngleTo(view.Attitude.Boresight) is { Degrees: < FarthestOffAxisDeg } offAxis
            && offAxis.Radians < view.Camera.FieldRadius.Radians + ThoroughSigmas * ParallaxSigmaRad(planet, estimate));

    private PixelCovariance OfEphemeris(PixelPrediction prediction) =>
        prediction.ByBodyPosition.Map(settings.EphemerisSigmaKm) + prediction.ByBodyVelocity.Map(settings.EphemerisSigmaKmS);

    private Centroid? Choose(PlanetView planet, FieldView view, SearchEllipse ellipse)
    {
        Centroid? NearestInside(IEnumerable<Centroid> spikes) =>
            Nearest(spikes.Where(spike => ellipse.Contains(spike.Position)), ellipse.Centre);

        double strayChance = view.Spikes.Count * Math.PI * ellipse.SemiMajorPx * ellipse.SemiMinorPx
            / view.Camera.Width / view.Camera.Height;
        return (settings.CheckAppearance ? NearestInside(view.SpikesLike(planet)) : null)
            ?? (!settings.CheckAppearance || strayChance < NegligibleStrayChance ? NearestInside(view.Spikes) : null);
    }
}

using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Ephemerides;
using Vbn.Navigation.Observations;
using Vbn.Navigation.State;

namespace Vbn.Navigation.Beacons;

/// <summary>The orbit to predict one body from: it has taken over the error of that body's ephemeris, with its covariance.</summary>
internal delegate StateEstimate EstimateBeside(Body body);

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
    public const string CutMiss = "cut by the edge of the image", EmptyMiss = "no spike in the 3-sigma ellipse";
    public const string UnlikeMiss = "no spike like the planet in the 3-sigma ellipse";

    /// <summary>How some other reasons for a miss begin.</summary>
    public const string FaintMiss = "too faint to look for", BlendMiss = "blended with", RivalMiss = "the spike could as well be";

    /// <summary>A thorough search looks this many deviations out, which loses a planet once in 300,000 frames.</summary>
    private const double ThoroughSigmas = 5;

    /// <summary>Every assignment of spikes to planets is tried, so both are few.</summary>
    private const int MaxCandidates = 3, MaxPlanetsWeighed = 6;

    /// <summary>How often a planet in the image is not detected, and how many spikes look like a planet but are none.</summary>
    private const double UnseenChance = 0.003, StraySpikesPerPx2 = 1e-8;

    /// <summary>The error of a planet's predicted magnitude, and of the light that a saturated spike's edge implies.</summary>
    private const double MagnitudeSigma = 0.3, UnclippedMagnitudeSigma = 0.5;

    /// <summary>A change of the range by a share s moves the magnitude by 2.2 s, and the phase adds about as much again.</summary>
    private const double MagnitudesPerParallaxRad = 4;

    /// <summary>Further from the boresight, a search ellipse is too stretched to mean anything.</summary>
    private const double FarthestOffAxisDeg = 60;

    /// <summary>Planets predicted this close make one spot, whose centroid belongs to neither.</summary>
    private const double BlendPx = 6;

    /// <summary>A neighbour with a hundredth of the light does not move a centroid.</summary>
    private const double HarmlessBlendMagnitudes = 5;

    /// <summary>Below this chance of a stray spike in the ellipse, position alone is proof enough.</summary>
    private const double NegligibleStrayChance = 1e-3;

    private bool WeighsRivals => settings is { CheckAppearance: true, WaitIfAmbiguous: true };

    private Rivals Rivals => new(ephemeris, this) { WeighsPlanets = isThorough };

    private bool WeighsAppearance => isThorough && settings.CheckAppearance;

    /// <summary>
    /// The spike that each planet has the best claim to, when all are weighed together. Empty if there is nothing to weigh.
    /// </summary>
    /// <param name="unclippedFluxDn">Estimates a saturated spike's whole light, or gives null.</param>
    public Dictionary<Centroid, Body> Claims(
        IReadOnlyList<PlanetView> planets, FieldView view, EstimateBeside beside, Func<Centroid, double?> unclippedFluxDn)
    {
        if (!WeighsAppearance || planets.Count < 2)
        {
            return [];
        }

        PlanetOptions[] options = [.. planets.Take(MaxPlanetsWeighed).Select(planet => OptionsOf(planet, view, beside(planet.Body)))];

        // Any bright planet could be a saturated spike, so where several want one, its whole light decides.
        IEnumerable<Centroid> wanted = options.SelectMany(one => one.Candidates).Select(candidate => candidate.Spike);
        Centroid[] contested = [.. wanted.CountBy(spike => spike).Where(count => count.Value > 1).Select(count => count.Key)];
        foreach (Centroid spike in contested.Where(spike => spike.IsSaturated))
        {
            if (unclippedFluxDn(spike) is { } fluxDn && fluxDn > spike.FluxDn && double.IsFinite(view.ZeroPointMagnitude))
            {
                AddCostsOfLight(options, spike, fluxDn, view, beside);
            }
        }

        return SpikeAssignment.Best(options);
    }

    /// <summary>The planets bright enough to see that are expected in the image or near it, brightest first.</summary>
    /// <param name="tooFaint">Those that are predicted in the image, but are not worth looking for.</param>
    public List<PlanetView> ExpectedIn(FieldView view, EstimateBeside beside, out List<(Body Body, string Why)> tooFaint)
    {
        List<PlanetView> expected = [];
        tooFaint = [];
        foreach (Body body in ephemeris.Beacons)
        {
            StateEstimate estimate = beside(body);
            var planet = PlanetView.From(ephemeris, body, estimate.Epoch, estimate.State.PositionKm);
            bool isBright = planet.Magnitude < settings.MagnitudeLimit;
            if (isBright && CouldBeIn(view, planet, estimate))
            {
                expected.Add(planet);
            }
            else if (!isBright && view.Camera.Sees(view.Attitude * planet.Direction, out _))
            {
                tooFaint.Add((body, $"{FaintMiss}: V {planet.Magnitude:F2}, and beacons.magnitude_limit is {settings.MagnitudeLimit}"));
            }
        }

        return [.. expected.OrderBy(planet => planet.Magnitude)];
    }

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
            (spike, rival) = Rivals.Settle(planet, chosen, ellipse.Covariance, view, estimate);
        }

        string miss = Miss(spike, BlendedWith(planet, neighbours, view), rival, view, ellipse);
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
        return WeighsRivals ? Rivals.Settle(search.Planet, suspect, reach, view, estimate).Spike : suspect;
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
    private static double ParallaxSigmaRad(in PlanetView planet, StateEstimate estimate)
    {
        double sigmaOnOneAxisKm = estimate.SigmaIn(Rotation.Identity).PositionKm.Length / Math.Sqrt(3);
        return sigmaOnOneAxisKm / (planet.PositionKm - estimate.State.PositionKm).Length;
    }

    /// <summary>A wrong position also makes the range and the phase wrong, and with them the expected brightness.</summary>
    private static double MagnitudeSigmaOf(in PlanetView planet, StateEstimate estimate) =>
        MagnitudeSigma + MagnitudesPerParallaxRad * ParallaxSigmaRad(planet, estimate);

    private static Body? BlendedWith(PlanetView planet, IReadOnlyList<PlanetView> neighbours, FieldView view)
    {
        foreach (PlanetView other in neighbours.Where(other => other.Body != planet.Body))
        {
            double apartPx = other.Direction.AngleTo(planet.Direction).Radians / view.Camera.PixelAngle.Radians;
            if (apartPx < BlendPx && other.Magnitude < planet.Magnitude + HarmlessBlendMagnitudes)
            {
                return other.Body;
            }
        }

        return null;
    }

    /// <summary>The spikes that could be the planet, the likeliest first.</summary>
    private static SpikeCandidate[] Candidates(PlanetView planet, FieldView view, SearchEllipse ellipse, StateEstimate estimate)
    {
        double predictedSigma = MagnitudeSigmaOf(planet, estimate);
        double magnitudeSigma = double.Hypot(predictedSigma, view.Photometry.ScatterMagnitudes);
        List<SpikeCandidate> candidates = [];
        foreach (Centroid spike in view.SpikesLike(planet, moreMagnitudes: 3 * (predictedSigma - MagnitudeSigma)))
        {
            double ofPlace = ellipse.Covariance.MahalanobisSquared(spike.Position - ellipse.Centre);
            double ofLight = Math.Pow(view.MagnitudesOff(spike, planet) / magnitudeSigma, 2);
            if (ofPlace <= ThoroughSigmas * ThoroughSigmas)
            {
                candidates.Add(new(spike, ofPlace + ofLight));
            }
        }

        return [.. candidates.OrderBy(candidate => candidate.Cost).Take(MaxCandidates)];
    }

    /// <summary>Each planet that wants a spike pays for how much worse its magnitude fits the spike's light than the best does.</summary>
    private static void AddCostsOfLight(PlanetOptions[] options, Centroid spike, double fluxDn, FieldView view, EstimateBeside beside)
    {
        double CostOf(PlanetView planet)
        {
            double sigma = double.Hypot(MagnitudeSigmaOf(planet, beside(planet.Body)), UnclippedMagnitudeSigma);
            return Math.Pow(view.MagnitudesOff(new(default, fluxDn), planet) / sigma, 2);
        }

        PlanetOptions[] claimants = Array.FindAll(options, one => one.Candidates.Any(candidate => candidate.Spike == spike));
        double least = claimants.Min(one => CostOf(one.Planet));
        foreach ((PlanetView planet, SpikeCandidate[] candidates, _) in claimants)
        {
            int rank = Array.FindIndex(candidates, candidate => candidate.Spike == spike);
            candidates[rank] = new(spike, candidates[rank].Cost + CostOf(planet) - least);
        }
    }

    /// <summary>A wide ellipse makes each place in it less likely, and the part of it outside the image makes absence more so.</summary>
    private PlanetOptions OptionsOf(PlanetView planet, FieldView view, StateEstimate estimate)
    {
        SearchEllipse ellipse = Expected(planet, view, estimate).Ellipse;
        double ofArea = 2 * Math.Log(ellipse.SemiMajorPx * ellipse.SemiMinorPx * StraySpikesPerPx2);
        SpikeCandidate[] candidates = Candidates(planet, view, ellipse, estimate);
        double absentChance = 1 + UnseenChance - ellipse.ChanceWithin(view.Camera.Width, view.Camera.Height);
        return new(planet, Array.ConvertAll(candidates, one => one with { Cost = one.Cost + ofArea }), -2 * Math.Log(absentChance));
    }

    /// <summary>Where to look for a planet, and the covariance R of a sighting there.</summary>
    private (SearchEllipse Ellipse, PixelCovariance Noise) Expected(PlanetView planet, FieldView view, StateEstimate estimate)
    {
        PixelPrediction prediction = Predict(planet.Body, view, estimate.Epoch, estimate.State);
        double centroidSigmaPx = measurement.NoiseFromFrame ? view.CentroidSigmaPx(planet, measurement.SigmaPx) : measurement.SigmaPx;
        PixelCovariance ofCentroidAndPlanet = PixelCovariance.Round(centroidSigmaPx) + OfEphemeris(prediction);
        PixelCovariance ofAttitude = prediction.ByAttitude.Map(view.AttitudeCovarianceRad2);
        Vec3 relativeKmS = (ephemeris.Heliocentric(planet.Body, estimate.Epoch) - estimate.State).VelocityKmS;
        Pixel byClock = view.ClockSigmaS * (prediction.ByBodyPosition * relativeKmS);
        double bodySigmaKm = isThorough ? planet.Body.RadiusKm / 2 : 0;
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
            return $"{BlendMiss} {blendedWith}";
        }

        if (rival is not null)
        {
            return $"{RivalMiss} {rival}";
        }

        if (spike is not { } found)
        {
            bool hasOthers = view.Spikes.Any(other => ellipse.Contains(other.Position));
            return hasOthers ? UnlikeMiss : EmptyMiss;
        }

        return found.IsCut && !isThorough ? CutMiss : "";
    }

    private bool CouldBeIn(FieldView view, in PlanetView planet, StateEstimate estimate)
    {
        if (view.Camera.CanProject(view.Attitude * planet.Direction))
        {
            return true;
        }

        Angle offAxis = planet.Direction.AngleTo(view.Attitude.Boresight);
        if (offAxis.Degrees >= FarthestOffAxisDeg)
        {
            return false;
        }

        return (isThorough && offAxis.Radians < view.Camera.FieldRadius.Radians + ThoroughSigmas * ParallaxSigmaRad(planet, estimate))
            || Expected(planet, view, estimate).Ellipse.Reaches(view.Camera.Width, view.Camera.Height);
    }

    private PixelCovariance OfEphemeris(PixelPrediction prediction) =>
        prediction.ByBodyPosition.Map(settings.EphemerisSigmaKm) + prediction.ByBodyVelocity.Map(settings.EphemerisSigmaKmS);

    private Centroid? Choose(PlanetView planet, FieldView view, SearchEllipse ellipse)
    {
        Centroid? NearestInside(IEnumerable<Centroid> spikes) =>
            Nearest(spikes.Where(spike => ellipse.Contains(spike.Position)), ellipse.Centre);

        if (!settings.CheckAppearance)
        {
            return NearestInside(view.Spikes);
        }

        double ellipseAreaPx2 = Math.PI * ellipse.SemiMajorPx * ellipse.SemiMinorPx;
        double strayChance = view.Spikes.Count * ellipseAreaPx2 / view.Camera.Width / view.Camera.Height;
        return NearestInside(view.SpikesLike(planet)) ?? (strayChance < NegligibleStrayChance ? NearestInside(view.Spikes) : null);
    }
}

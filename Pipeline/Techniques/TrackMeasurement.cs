using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MathNet.Numerics.Statistics;
using Vbn.Core;
using Vbn.Core.Camera;
using Vbn.Core.Geometry;
using Vbn.Core.Shapes;
using Vbn.ImageProcessing.Surfaces;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Surfaces;

namespace Vbn.Pipeline.Techniques;

/// <summary>The noise of the values that sum up some tracks, and how other errors move them.</summary>
internal sealed record TrackErrors(Matrix<double> Noise, Vec3[] ByTurn, double[][] ByLens, IReadOnlyList<StateEffect> Effects);

/// <summary>
/// Turns matched features into what the estimator takes. Each has the noise of its match, an unknown height above the shape that its
/// neighbours partly share, and a drift with its shadows. Those that no pose could explain are set aside.
/// </summary>
internal sealed class TrackMeasurement(Body body, IReadOnlyList<FeatureMatch> matches, ShapeView earlier, ShapeView later)
{
    /// <summary>The median of a χ² with two degrees of freedom, and the value that it passes once in 400 times.</summary>
    private const double MedianChiSquare = 1.386, OutlierChiSquare = 12;

    /// <summary>Features are judged with the poses nearly free: by this share of the range, and in radians.</summary>
    private const double FreeShare = 0.05, FreeRad = 0.02;

    /// <summary>A feature follows its shadows as if it were this high, in its own cells: all of them alike, and each for itself.</summary>
    private const double SharedShadowCells = 0.5, OwnShadowCells = 1;

    /// <summary>A feature's plane was found from a predicted pose, and the ground leaves it at about this slope.</summary>
    private const double GroundSlope = 0.1;

    private const double LeastIncidence = 0.1;

    private readonly LensSlopes earlierLens = new(earlier.Scene.Camera), laterLens = new(later.Scene.Camera);

    public required (Matrix3 Earlier, Matrix3 Later) AttitudesRad2 { get; init; }

    /// <summary>From the earlier camera's axes.</summary>
    public required Rotation ToLaterCamera { get; init; }

    /// <summary>Of the earlier position, given the later state.</summary>
    public required double CoastSigmaKm { get; init; }

    /// <summary>Of the predicted position.</summary>
    public required double PlaceSigmaKm { get; init; }

    /// <param name="observed">Makes the observation of the features that are kept.</param>
    /// <returns>Null if too few are.</returns>
    public TrackSighting? Sighting(double gapS, Func<TrackGeometry, Matrix<double>, TrackErrors, TrackObservation> observed)
    {
        FeatureMatch[] kept = [.. matches];
        double excess = 1, rmsPx = 0;
        for (int round = 0; round < 2 && kept.Length >= FeatureTracker.FewestFeatures; round++)
        {
            (double ChiSquare, double Px)[] residuals = FromTheOthers(kept);
            excess = Math.Max(1, residuals.Select(one => one.ChiSquare).Median() / MedianChiSquare);
            bool IsKept(int index) => residuals[index].ChiSquare < excess * OutlierChiSquare;
            rmsPx = Math.Sqrt(residuals.Where((_, index) => IsKept(index)).Select(one => one.Px * one.Px / 2).DefaultIfEmpty().Average());
            kept = [.. kept.Where((_, index) => IsKept(index))];
        }

        if (kept.Length < FeatureTracker.FewestFeatures)
        {
            return null;
        }

        TrackGeometry geometry = GeometryOf(kept);
        (Matrix<double> byEarlier, Matrix<double> byLater) = geometry.Slopes(earlier.Pose, later.Pose);
        Matrix<double> byEarlierTurn = byEarlier.Times(ByAttitude(earlier.Pose)), byLaterTurn = byLater.Times(ByAttitude(later.Pose));
        Matrix<double> noise = (excess * NoiseOf(kept, Repeats(kept)))
            .AddInPlace(byEarlierTurn.Times(Of(AttitudesRad2.Earlier)).TimesTransposed(byEarlierTurn))
            .AddInPlace(byLaterTurn.Times(Of(AttitudesRad2.Later)).TimesTransposed(byLaterTurn))
            .AddInPlace(Spread(byEarlier, 0, CoastSigmaKm));
        (Matrix<double> weights, double sigmaPx) = Summed(noise, byEarlier, byLater);
        var errors = new TrackErrors(
            Matrix<double>.Build.DenseDiagonal(weights.RowCount, sigmaPx * sigmaPx),
            [.. weights.Times(byEarlierTurn + byLaterTurn).ToRowArrays().Select(row => Vec3.From(row))],
            [.. Enumerable.Range(0, LensCorrection.Terms).Select(term => Through(weights, kept, match => OfLens(match, term)))],
            [.. Effects(weights, kept)]);
        TrackObservation observation = observed(geometry, weights, errors);
        FeatureTrack[] shown = [.. matches.Select(match => new FeatureTrack(Unturned(match), match.To, kept.Contains(match)))];
        return new(new(shown, gapS, rmsPx), observation, new(observation));
    }

    private static Matrix<double> Of(Matrix3 matrix) => Matrix<double>.Build.Dense(3, 3, (row, column) => matrix[row, column]);

    /// <summary>How a pose changes with a turn of its camera.</summary>
    private static Matrix<double> ByAttitude(in ShapePose pose) => Of(Matrix3.Cross(-pose.CentreKm)).Stack(Of(Matrix3.Identity));

    /// <summary>The covariance that three columns of slopes give, each with the same deviation.</summary>
    private static Matrix<double> Spread(Matrix<double> slopes, int firstColumn, double sigma)
    {
        Matrix<double> effects = sigma * slopes.SubMatrix(0, slopes.RowCount, firstColumn, 3);
        return effects.TimesTransposed(effects);
    }

    private static double[] Through(Matrix<double> weights, FeatureMatch[] features, Func<FeatureMatch, Pixel> shiftOf) =>
        (weights * Vector<double>.Build.DenseOfEnumerable(features.Select(shiftOf).SelectMany(shift => (double[])[shift.X, shift.Y])))
            .AsArray();

    private GroundTrack TrackOf(FeatureMatch match) => new(earlier.Scene.Camera.Direction(match.From), match.To, match.Ground);

    private TrackGeometry GeometryOf(FeatureMatch[] features) => new(Array.ConvertAll(features, TrackOf), later.Scene.Camera);

    private Pixel Predicted(GroundTrack track, double heightKm = 0) => GeometryOf([]).PlaceOf(track, earlier.Pose, later.Pose, heightKm);

    /// <summary>For each km.</summary>
    private Pixel OfHeight(FeatureMatch match)
    {
        double stepKm = 1e-4 * body.RadiusKm;
        return 1 / stepKm * (Predicted(TrackOf(match), stepKm) - Predicted(TrackOf(match)));
    }

    /// <summary>How far the tip of the shadow of something one cell high moves.</summary>
    private Pixel OfShadows(FeatureMatch match)
    {
        Vec3 normal = match.Ground.Normal;
        Vec3 ShadowOf(ShapeView view)
        {
            Vec3 sun = view.Pose.ToCamera.Inverse() * view.Scene.Sun;
            return Matrix3.Across(normal) * -sun / Math.Max(LeastIncidence, sun.Dot(normal));
        }

        double cellKm = match.CellPx * earlier.Scene.Camera.PixelAngle.Radians * earlier.Pose.SightKm(match.Ground.PointKm).Length;
        PixelJacobian bySight = later.Scene.Camera.ProjectionJacobian(later.Pose.SightKm(match.Ground.PointKm));
        return bySight * (later.Pose.ToCamera * (cellKm * (ShadowOf(later) - ShadowOf(earlier))));
    }

    /// <summary>The lens moves the feature in the later frame, and the place that it was taken from in the earlier.</summary>
    private Pixel OfLens(FeatureMatch match, int term)
    {
        const double Step = 1e-3;
        GroundTrack track = TrackOf(match);
        Vec3 movedRay = earlier.Scene.Camera.Direction(match.From - Step * earlierLens.Of(term, track.EarlierRay, match.From));
        Pixel ofEarlier = 1 / Step * (Predicted(track with { EarlierRay = movedRay }) - Predicted(track));
        return ofEarlier + laterLens.Of(term, later.Scene.Camera.Direction(match.To), match.To);
    }

    /// <summary>Where the feature would be if the body had not turned, and were where it now is.</summary>
    private Pixel Unturned(FeatureMatch match) =>
        later.Scene.Camera.Project(later.Pose.CentreKm + ToLaterCamera * (earlier.Pose.ToCamera * match.Ground.PointKm));

    /// <summary>For how many pairs of frames the same ground stays in view. Its heights count only once among them all.</summary>
    private double Repeats(FeatureMatch[] features)
    {
        Vec3 middleKm = features.Aggregate(Vec3.Zero, (sum, match) => sum + match.Ground.PointKm) / features.Length;
        double widthKm = Math.Sqrt(6 * features.Average(match => (match.Ground.PointKm - middleKm).LengthSquared));
        double travelKm = middleKm.Length * (earlier.Pose.EyeKm - later.Pose.EyeKm).Length / later.Pose.EyeKm.Length;
        return Math.Max(1, widthKm / Math.Max(travelKm, 1e-6 * widthKm));
    }

    /// <summary>Of each feature's x and y in turn.</summary>
    private Matrix<double> NoiseOf(FeatureMatch[] features, double repeats)
    {
        Pixel[] ofHeights = Array.ConvertAll(features, OfHeight);
        double heightKm2 = repeats * Math.Pow(later.Scene.ReliefKm, 2) + Math.Pow(GroundSlope * PlaceSigmaKm, 2);
        Matrix<double> noise = Dense.Zeros(2 * features.Length, 2 * features.Length);
        void Add(int first, int second, double factor, Pixel left, Pixel right)
        {
            noise[2 * first, 2 * second] += factor * left.X * right.X;
            noise[2 * first, 2 * second + 1] += factor * left.X * right.Y;
            noise[2 * first + 1, 2 * second] += factor * left.Y * right.X;
            noise[2 * first + 1, 2 * second + 1] += factor * left.Y * right.Y;
        }

        foreach ((int first, FeatureMatch match) in features.Index())
        {
            (double xx, double xy, double yy) = match.Covariance;
            noise.SetSubMatrix(2 * first, 2 * first, Matrix<double>.Build.Dense(2, 2, [xx, xy, xy, yy]));
            Pixel ofShadows = OfShadows(match);
            Add(first, first, OwnShadowCells * OwnShadowCells, ofShadows, ofShadows);
            Add(first, first, ShapeComparison.LocalReliefShare * heightKm2, ofHeights[first], ofHeights[first]);
            for (int second = 0; second < features.Length; second++)
            {
                double correlation = ShapeSetting.ReliefCorrelation(body, match.Ground.PointKm, features[second].Ground.PointKm);
                Add(first, second, (1 - ShapeComparison.LocalReliefShare) * heightKm2 * correlation, ofHeights[first], ofHeights[second]);
            }
        }

        return noise;
    }

    /// <summary>Each feature against the place that all the others give it.</summary>
    private (double ChiSquare, double Px)[] FromTheOthers(FeatureMatch[] features)
    {
        TrackGeometry geometry = GeometryOf(features);
        (Matrix<double> byEarlier, Matrix<double> byLater) = geometry.Slopes(earlier.Pose, later.Pose);
        double freeKm = FreeShare * later.Pose.CentreKm.Length;
        Matrix<double> covariance = NoiseOf(features, repeats: 1)
            .AddInPlace(Spread(byEarlier, 0, freeKm)).AddInPlace(Spread(byLater, 0, freeKm)).AddInPlace(Spread(byLater, 3, FreeRad));
        Matrix<double> precision = Matrix<double>.Build.DenseIdentity(covariance.RowCount).TimesInverseOf(covariance.LowerRoot());
        Vector<double> weighted = precision * (geometry.Measured - geometry.Predicted(earlier.Pose, later.Pose));
        (double, double) Of(int index)
        {
            Vector<double> own = weighted.SubVector(2 * index, 2);
            Vector<double> residualPx = precision.SubMatrix(2 * index, 2, 2 * index, 2).Solve(own);
            return (own * residualPx, residualPx.L2Norm());
        }

        return [.. Enumerable.Range(0, features.Length).Select(Of)];
    }

    /// <summary>
    /// Weights whose values are independent, and together say all that the features do of the later place, of a shift that both places
    /// share, and of a roll. The first value is the mean shift across, in px.
    /// </summary>
    private (Matrix<double> Weights, double SigmaPx) Summed(Matrix<double> noise, Matrix<double> byEarlier, Matrix<double> byLater)
    {
        int rows = noise.RowCount;
        Matrix<double> ofLater = byLater.SubMatrix(0, rows, 0, 3);
        Matrix<double> ofBoth =
            ofLater + byEarlier.SubMatrix(0, rows, 0, 3).Times(Of((earlier.Pose.ToCamera * later.Pose.ToCamera.Inverse()).Matrix));
        Matrix<double> root = noise.LowerRoot();
        QR<double> factors = ofLater.Append(ofBoth).Append(byLater.SubMatrix(0, rows, 5, 1)).ForwardSubstituted(root).QR(QRMethod.Thin);
        double pxPerKm = 1 / (later.HeightKm * later.Scene.Camera.PixelAngle.Radians);
        double sigmaPx = pxPerKm / Math.Abs(factors.R[0, 0]);
        Matrix<double> signs = Matrix<double>.Build.DenseOfDiagonalVector(factors.R.Diagonal().Map(pivot => Math.CopySign(sigmaPx, pivot)));

        // Qᵀ L⁻¹ is (L Q)ᵀ (L Lᵀ)⁻¹.
        return (signs * root.Times(factors.Q).Transpose().TimesInverseOf(root), sigmaPx);
    }

    private IEnumerable<StateEffect> Effects(Matrix<double> weights, FeatureMatch[] features)
    {
        var names = new ShapeBlocks(body);
        yield return new(names.Shadows, 0, Through(weights, features, match => SharedShadowCells * OfShadows(match)));
        for (int bulge = 0; bulge < ShapeStates.BulgeCount; bulge++)
        {
            Pixel OfBulge(FeatureMatch match) => ShapeStates.Bulge(bulge, match.Ground.PointKm.Normalized()) * OfHeight(match);
            yield return new(names.Bulges, bulge, Through(weights, features, OfBulge));
        }
    }
}

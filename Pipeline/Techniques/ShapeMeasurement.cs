using MathNet.Numerics.LinearAlgebra;
using Vbn.Core;
using Vbn.Core.Geometry;
using Vbn.Core.Light;
using Vbn.ImageProcessing.Limb;
using Vbn.ImageProcessing.Surfaces;
using Vbn.Navigation.Algebra;
using Vbn.Navigation.Observations;
using Vbn.Navigation.Surfaces;

namespace Vbn.Pipeline.Techniques;

/// <summary>Turns a fitted shape into what the estimator takes. Each error is a shift of the patches, carried through the fit.</summary>
internal sealed class ShapeMeasurement
{
    private const int Components = ShapeObservation.Components;

    /// <summary>The shares of the fit's variance that are new in each frame, that last for a part of a turn, and that outlast it.</summary>
    private const double NewShare = 0.5, TurningShare = 0.5, LastingShare = 0.25;

    /// <summary>
    /// The deviation of the whole limb's height: in reliefs; in cells, for the blur and the law; and in blurs, if it is clipped.
    /// </summary>
    private const double EdgeReliefs = 0.55, EdgeCells = 0.12, SaturatedEdgeBlurs = 3;

    /// <summary>Hills hide hollows, so a limb is higher than the mean ground by about this many reliefs.</summary>
    private const double MeanEdgeReliefs = 0.55;

    /// <summary>That height changes by about this many reliefs, as other hills come onto the limb and finer ones are resolved.</summary>
    private const double ChangingEdgeReliefs = 0.4;

    /// <summary>
    /// A turn shows mostly in the shading, where markings and rough ground mislead many patches alike. So the deviations of the two tilts,
    /// and that of the roll, are this many times what independent patches would give.
    /// </summary>
    private const double TiltFactor = 2.2, RollFactor = 1.4;

    /// <summary>
    /// Where the frame cuts the outline, a shift and a turn look alike, and only the shading tells them apart. With none of it in view,
    /// the deviations of the place and of the turn are larger by these many times. A third of it is nearly enough, hence the power.
    /// </summary>
    private const double CutPlaceFactor = 1.5, CutTurnFactor = 7, CutPower = 4;

    /// <summary>A picture that says less than this of a component, in radii, counts as saying nothing.</summary>
    private const double WidestRadii = 0.5;

    /// <summary>Patches that are off by this many times their deviations show that the shape is not as good as its relief says.</summary>
    private const double MisfitRatio = 3;

    private readonly Body body;
    private readonly FittedShape fit;
    private readonly ShapeSight sight;
    private readonly FrameScene frame;
    private readonly IReadOnlyList<ShadingPatch> patches;
    private readonly IReadOnlyList<Pixel> outline;
    private readonly double radiusPx;

    /// <summary>From a change of the pose to the components.</summary>
    private readonly Matrix<double> toComponents;

    /// <summary>From the fit's score to the measured components.</summary>
    private readonly Matrix<double> estimator;

    /// <summary>For each patch, how a shift of the picture there changes them.</summary>
    private readonly Matrix<double>[] responses;
    private readonly Matrix<double> covariancePx2;

    public ShapeMeasurement(Body body, FittedShape fit, ShapeSight sight, FrameScene frame)
    {
        this.body = body;
        this.fit = fit;
        this.sight = sight;
        this.frame = frame;
        patches = fit.Solution.Patches;
        radiusPx = sight.Scene.RadiusPx(fit.Pose);

        double rangeKm = fit.Pose.CentreKm.Length;
        Vec3 along = fit.Pose.CentreKm.Normalized();
        (Vec3 x, Vec3 y) = Silhouette.Axes(along);
        double pxPerKm = radiusPx / body.RadiusKm;
        toComponents =
            Of(new(pxPerKm * x, pxPerKm * y, -radiusPx / rangeKm * along)).DiagonalStack(Of(radiusPx * new Matrix3(x, y, along)));
        estimator = Estimator();
        responses = [.. Enumerable.Range(0, patches.Count).Select(patch => estimator * fit.Solution.ScoreByShift(patch))];
        Matrix<double> ofPatches = fit.Solution.Excess * (estimator * fit.Solution.Information).TransposeAndMultiply(estimator);
        outline = sight.Scene.Outline(fit.Pose);
        double cutShare = 1 - (double)outline.Count(point => sight.Scene.Camera.Contains(point)) / ShapeScene.OutlinePoints;
        Vector<double> ofRoughness = Vector<double>.Build.Dense(OfHigherLimb(ChangingEdgeReliefs * ReliefPx));
        double ambiguity = Math.Pow(cutShare, CutPower);
        double ofPlace = 1 + CutPlaceFactor * ambiguity, ofTurn = 1 + CutTurnFactor * ambiguity;
        double[] factors = [ofPlace, ofPlace, ofPlace, TiltFactor * ofTurn, TiltFactor * ofTurn, RollFactor * ofTurn];
        covariancePx2 = (ofPatches + OfLongRelief()).Scaled(factors, factors) + ofRoughness.OuterProduct(ofRoughness);
    }

    public Body Body => body;

    public Rotation Attitude => frame.View.Attitude;

    /// <summary>Of the body's mass, in the camera frame.</summary>
    public Vec3 CentreKm =>
        sight.Placement.CentreOfMassKm(fit.Pose.Moved(Vec3.From(toComponents.Solve(StepPx).AsArray())));

    /// <summary>How far off that could be across the line of sight, frame after frame.</summary>
    public double PlaceErrorPx => 3 * Math.Sqrt(covariancePx2[0, 0] + covariancePx2[1, 1] + ReliefPx * ReliefPx);

    /// <summary>Null unless the picture differs from the shape by far more than the relief.</summary>
    public string? Misfit => fit.Solution.Excess > MisfitRatio * MisfitRatio
        ? $"the picture differs from its shape by {Math.Sqrt(fit.Solution.Excess):0} times what its relief allows"
        : null;

    /// <summary>From the pose that was last drawn to that of the mean ground.</summary>
    private Vector<double> StepPx =>
        estimator * fit.Solution.Score - Vector<double>.Build.Dense(OfHigherLimb(MeanEdgeReliefs * ReliefPx));

    private double ReliefPx => sight.Scene.ReliefKm / body.RadiusKm * radiusPx;

    public ShapeObservation Observation(Epoch epoch, ShapeSetting setting)
    {
        PoseGradient[] gradients = TrackObservation.GradientsOf(estimator * fit.Solution.Information);
        Vec3[] byTurn = Array.ConvertAll(gradients, slopes => fit.Pose.CentreKm.Cross(slopes.ByCentre) + slopes.ByTurn);
        Matrix<double> ofTurns = Matrix<double>.Build.Dense(Components, 3, (row, axis) => byTurn[row][axis]);
        Matrix<double> noise = NewShare * covariancePx2 + (ofTurns * Of(frame.AttitudeCovarianceRad2)).TransposeAndMultiply(ofTurns);
        noise.SetDiagonal(noise.Diagonal() + 1e-6);

        var lens = new LensSlopes(sight.Scene.Camera);
        double[] OfLens(int term) => Response(patch => lens.Of(term, sight.Scene.Camera.Direction(patch.Position), patch.Position));
        return new(epoch, body, frame.Pointing.Pointing, fit.Pose, StepPx.AsArray(), gradients)
        {
            Start = setting.Start,
            Settings = setting.Measurement,
            Noise = noise.SymmetriseInPlace(),
            TurnSlopes = byTurn,
            LensSlopes = [.. Enumerable.Range(0, LensCorrection.Terms).Select(OfLens)],
            Effects = [.. Effects()],
        };
    }

    public LimbSighting Sighting()
    {
        PatchSolution solution = fit.Solution;
        LimbResidual ResidualOf(int index)
        {
            (Pixel direction, double shiftPx, _) = solution.Equations[index].Strongest(solution.Step);
            Pixel outward = patches[index].ByHeightPx;
            double sign = direction.X * outward.X + direction.Y * outward.Y < 0 ? -1 : 1;
            return new(patches[index].Position, sign * direction, sign * shiftPx, solution.IsUsed(index));
        }

        Pixel centre = LimbSighting.CentreAt(CentreKm, sight.Scene.Camera).Position;
        LimbResidual[] points =
            [.. solution.Telling.Select(ResidualOf).OrderBy(point => Math.Atan2(point.Position.Y - centre.Y, point.Position.X - centre.X))];
        double rmsPx =
            Math.Sqrt(points.Where(point => point.IsUsed).Select(point => point.ResidualPx * point.ResidualPx).DefaultIfEmpty().Average());
        double sizeSigmaPx = Math.Sqrt(covariancePx2[2, 2] + Math.Pow(OfRoughEdge()[2], 2) + Math.Pow(OfBlurredEdge()[2], 2));
        double rangeKm = CentreKm.Length;
        double rangeSigmaKm = rangeKm * double.Hypot(sizeSigmaPx / radiusPx, body.Properties.Priors?.ScaleSigma ?? 0);
        double phaseDeg = sight.Scene.Sun.AngleTo(-CentreKm).Degrees;
        return new(radiusPx, rangeKm, rangeSigmaKm, rmsPx, fit.BlurPx, phaseDeg, points, outline) { IsOfShape = true };
    }

    private static Matrix<double> Of(Matrix3 matrix) => Matrix<double>.Build.Dense(3, 3, (row, column) => matrix[row, column]);

    /// <summary>The place is solved with the turn held, and the turn with the place free. So their noises are independent.</summary>
    private Matrix<double> Estimator()
    {
        Matrix<double> toScores = toComponents.Inverse().Transpose();
        Matrix<double> information = (toScores * fit.Solution.Information).TransposeAndMultiply(toScores);
        information.SetDiagonal(information.Diagonal() + Math.Pow(WidestRadii * radiusPx, -2));
        Matrix<double> ofPlace = information.SubMatrix(0, 3, 0, 3).Inverse().Append(Matrix<double>.Build.Dense(3, 3));
        return ofPlace.Stack(information.Inverse().SubMatrix(3, 3, 0, Components)) * toScores;
    }

    private double[] Response(Func<ShadingPatch, Pixel> shiftOf)
    {
        double[] sums = new double[Components];
        for (int patch = 0; patch < patches.Count; patch++)
        {
            Pixel shift = shiftOf(patches[patch]);
            Spans.AddScaled(sums, shift.X, responses[patch].ColumnSpan(0));
            Spans.AddScaled(sums, shift.Y, responses[patch].ColumnSpan(1));
        }

        return sums;
    }

    private Matrix<double> OfLongRelief()
    {
        Matrix<double> byHeights = Matrix<double>.Build.DenseOfColumnVectors(
            patches.Zip(responses, (patch, response) => response * Vector<double>.Build.Dense([patch.ByHeightPx.X, patch.ByHeightPx.Y])));
        Matrix<double> correlations = Matrix<double>.Build.Dense(
            patches.Count, patches.Count, (first, second) =>
                ShapeSetting.ReliefCorrelation(body, patches[first].PointKm, patches[second].PointKm));
        double varianceKm2 = fit.Solution.Excess * (1 - ShapeComparison.LocalReliefShare) * Math.Pow(sight.Scene.ReliefKm, 2);
        return varianceKm2 * byHeights.Times(correlations).TimesTransposed(byHeights);
    }

    private double[] OfRoughEdge() => OfHigherLimb(EdgeReliefs * ReliefPx);

    private double[] OfBlurredEdge() =>
        OfHigherLimb(double.Hypot(EdgeCells * fit.CellPx, SaturatedEdgeBlurs * fit.BlurPx * Math.Sqrt(fit.SaturatedShare)));

    private double[] OfHigherLimb(double heightPx) =>
        Response(patch => heightPx * patch.LimbShare / patch.ByHeightPx.Length * patch.ByHeightPx);

    private IEnumerable<StateEffect> Effects()
    {
        var names = new ShapeBlocks(body);
        yield return new(names.Edge, 0, OfRoughEdge());
        yield return new(names.Edge, 1, OfBlurredEdge());
        for (int bulge = 0; bulge < ShapeStates.BulgeCount; bulge++)
        {
            yield return new(
                names.Bulges, bulge, Response(patch => ShapeStates.Bulge(bulge, patch.PointKm.Normalized()) * patch.ByHeightPx));
        }

        // The root is taken on axes that follow the Sun, so that it does not change as the camera rolls.
        Vec3 along = fit.Pose.CentreKm.Normalized();
        (Vec3 x, Vec3 y) = Silhouette.Axes(along);
        Vec3 sunward = new Matrix3(x, y, along) * LitSphere.Sunward(along, -sight.Scene.Sun);
        Matrix<double> turn = Of(new(sunward, Vec3.UnitZ.Cross(sunward), Vec3.UnitZ));
        Matrix<double> toSunAxes = turn.DiagonalStack(turn);
        Matrix<double> root = toSunAxes.TransposeThisAndMultiply((toSunAxes * covariancePx2).TransposeAndMultiply(toSunAxes).LowerRoot());
        for (int component = 0; component < Components; component++)
        {
            yield return new(names.Turning, component, (Math.Sqrt(TurningShare) * root.Column(component)).AsArray());
            yield return new(names.Lasting, component, (Math.Sqrt(LastingShare) * root.Column(component)).AsArray());
        }
    }
}

using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Vbn.ImageProcessing.Surfaces;

/// <summary>The patches of one comparison, weighed and summed into equations for the pose alone.</summary>
internal sealed class PatchSolution
{
    private const int Pose = ShadingPatch.PoseTerms, Shared = ShadingPatch.SharedTerms;

    /// <summary>The residuals of about this many cells go together, as the smoothing and the ground's own features join them.</summary>
    private const double CorrelatedCells = 14;

    /// <summary>A patch that is this many deviations off has half its weight.</summary>
    private const double HalvingSigmas = 3.5;

    /// <summary>Only a patch that tells a shift to this many times its relief says how large that is.</summary>
    private const double TellingRatio = 2;

    /// <summary>The median of a χ² with one degree of freedom.</summary>
    private const double MedianChiSquare = 0.455;

    private const double RidgeShare = 1e-9;

    private readonly double[] weights;

    /// <summary>Takes the shared unknowns' score to the pose's, with the reflectance eliminated.</summary>
    private Matrix<double> toPose = Matrix<double>.Build.DenseIdentity(Pose, Shared);

    /// <param name="priorInformation">Of the pose. It steadies the step, and is in no other result.</param>
    /// <param name="toPrior">From the pose that was drawn to the middle of that prior.</param>
    public PatchSolution(IReadOnlyList<ShadingPatch> patches, Matrix<double> priorInformation, Vector<double> toPrior)
    {
        Patches = patches;
        double usualDn2 = patches.Select(patch => patch.MisfitDn2 / patch.Cells).Median();
        Equations = [.. patches.Select(patch => patch.Reduced(CorrelatedCells * (patch.MisfitDn2 / patch.Cells + usualDn2) / 2 + 1e-3))];
        weights = [.. patches.Select(_ => 1.0)];
        Solve(priorInformation, toPrior);
        for (int round = 0; round < 2; round++)
        {
            for (int patch = 0; patch < weights.Length; patch++)
            {
                weights[patch] = 1 / (1 + Math.Pow(ChiSquareOf(patch) / Excess / (HalvingSigmas * HalvingSigmas), 2));
            }

            Solve(priorInformation, toPrior);
        }
    }

    public IReadOnlyList<ShadingPatch> Patches { get; }

    public IReadOnlyList<PatchEquations> Equations { get; }

    public Matrix<double> Information { get; private set; } = Matrix<double>.Build.Dense(Pose, Pose);

    public Vector<double> Score { get; private set; } = Vector<double>.Build.Dense(Pose);

    /// <summary>Of all the shared unknowns, the pose first.</summary>
    public Vector<double> Step { get; private set; } = Vector<double>.Build.Dense(Shared);

    /// <summary>How many times their variance the patches' shifts have. It is at least 1.</summary>
    public double Excess { get; private set; } = 1;

    /// <summary>The share of the picture's contrast within the patches that the shape explains.</summary>
    public double ExplainedShare => 1 - Patches.Sum(patch => patch.MisfitDn2) / Patches.Sum(patch => patch.SpreadDn2);

    public IEnumerable<int> Telling =>
        Enumerable.Range(0, Patches.Count)
            .Where(patch => Equations[patch].Strongest(Step).SigmaPx < TellingRatio * Patches[patch].ShiftSigmaPx);

    public bool IsUsed(int patch) => weights[patch] > 0.5;

    /// <summary>What a shift of the picture in one patch adds to the pose's score, for each pixel across and down.</summary>
    public Matrix<double> ScoreByShift(int patch) => weights[patch] * toPose * Equations[patch].ScoreByShift;

    private double ChiSquareOf(int patch)
    {
        (_, double shiftPx, double sigmaPx) = Equations[patch].Strongest(Step);
        return Math.Pow(shiftPx / sigmaPx, 2);
    }

    private void Solve(Matrix<double> priorInformation, Vector<double> toPrior)
    {
        Matrix<double> information = Matrix<double>.Build.Dense(Shared, Shared);
        Vector<double> score = Vector<double>.Build.Dense(Shared);
        for (int patch = 0; patch < weights.Length; patch++)
        {
            information += weights[patch] * Equations[patch].Information;
            score += weights[patch] * Equations[patch].Score;
        }

        Matrix<double> ofLaw = information.SubMatrix(Pose, Shared - Pose, Pose, Shared - Pose);
        ofLaw.SetDiagonal((1 + RidgeShare) * ofLaw.Diagonal() + double.Epsilon);
        Matrix<double> lawByPose = ofLaw.Solve(information.SubMatrix(Pose, Shared - Pose, 0, Pose));
        toPose = Matrix<double>.Build.DenseIdentity(Pose).Append(-lawByPose.Transpose());
        Information = toPose * information.SubMatrix(0, Shared, 0, Pose);
        Score = toPose * score;

        Vector<double> poseStep = (Information + priorInformation).Solve(Score + priorInformation * toPrior);
        Vector<double> lawStep = ofLaw.Solve(score.SubVector(Pose, Shared - Pose)) - lawByPose * poseStep;
        Step = Vector<double>.Build.DenseOfEnumerable(poseStep.Concat(lawStep));
        Excess = double.MaxNumber(1, Telling.Select(ChiSquareOf).Median() / MedianChiSquare);
    }
}

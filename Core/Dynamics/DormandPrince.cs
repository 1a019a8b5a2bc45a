using System.Runtime.CompilerServices;

namespace Vbn.Core;

internal delegate void Derivative(Epoch epoch, ReadOnlySpan<double> values, Span<double> ratesPerS);

/// <summary>
/// The adaptive Runge–Kutta 5(4) pair of Dormand and Prince (1980). The first six values are a position and a velocity, and they alone
/// set the step. One instance serves one thread.
/// </summary>
internal sealed class DormandPrince(int size, Derivative derivative, double maxStepS)
{
    private const double RelativeTolerance = 1e-13;

    /// <summary>An offset from a reference passes through zero, where no relative error can be met. These are the least scales.</summary>
    private const double LeastScaleKm = 1e3, LeastScaleKmS = 0.1;

    /// <summary>Only a fall into a point mass needs a shorter step.</summary>
    private const double MinStepS = 1e-3;

    /// <summary>The next step aims a little under the tolerance, so that few are rejected, and changes by a bounded factor.</summary>
    private const double SafetyFactor = 0.9, LeastStepFactor = 0.2, MostStepFactor = 5;

    /// <summary>The error of a step grows as this power of its length.</summary>
    private const double ErrorOrder = 5;

    private const int Stages = 7;

    private static readonly double[] Nodes = [0, 1 / 5.0, 3 / 10.0, 4 / 5.0, 8 / 9.0, 1, 1];

    /// <summary>The last row is also the fifth-order solution.</summary>
    private static readonly double[][] Weights =
    [
        [],
        [1 / 5.0],
        [3 / 40.0, 9 / 40.0],
        [44 / 45.0, -56 / 15.0, 32 / 9.0],
        [19372 / 6561.0, -25360 / 2187.0, 64448 / 6561.0, -212 / 729.0],
        [9017 / 3168.0, -355 / 33.0, 46732 / 5247.0, 49 / 176.0, -5103 / 18656.0],
        [35 / 384.0, 0, 500 / 1113.0, 125 / 192.0, -2187 / 6784.0, 11 / 84.0],
    ];

    private static readonly double[] ErrorWeights = [71 / 57600.0, 0, -71 / 16695.0, 71 / 1920.0, -17253 / 339200.0, 22 / 525.0, -1 / 40.0];

    private readonly double[][] rates = [.. Enumerable.Range(0, Stages).Select(_ => new double[size])];
    private readonly double[] trial = new double[size];

    /// <summary>Moves <paramref name="values"/> from one epoch to another, in either direction.</summary>
    public void Integrate(Epoch start, Epoch end, Span<double> values)
    {
        double spanS = end.SecondsSince(start), remainingS = spanS, allowedS = maxStepS;
        while (remainingS != 0)
        {
            Epoch now = start.PlusSeconds(spanS - remainingS);
            double stepS = Math.CopySign(Math.Min(allowedS, Math.Abs(remainingS)), spanS);
            double error = TryStep(now, stepS, values);
            if (error <= 1)
            {
                trial.CopyTo(values);
                remainingS -= stepS;
            }
            else if (Math.Abs(stepS) < MinStepS || double.IsNaN(error))
            {
                throw new InputException($"the trajectory falls into the Sun or a planet at {now}. Check [initial_state] and its frame.");
            }

            double factor = Math.Clamp(SafetyFactor * Math.Pow(error, -1 / ErrorOrder), LeastStepFactor, MostStepFactor);
            allowedS = Math.Min(maxStepS, Math.Abs(stepS) * factor);
        }
    }

    /// <summary>Leaves the result in <see cref="trial"/>, and returns its error as a share of the tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TryStep(Epoch now, double stepS, ReadOnlySpan<double> values)
    {
        StateVector error = default;
        for (int stage = 0; stage < Stages; stage++)
        {
            values.CopyTo(trial);
            for (int earlier = 0; earlier < stage; earlier++)
            {
                Spans.AddScaled(trial, stepS * Weights[stage][earlier], rates[earlier]);
            }

            derivative(now.PlusSeconds(Nodes[stage] * stepS), trial, rates[stage]);
            (Vec3 ofPosition, Vec3 ofVelocity) = StateVector.From(rates[stage]);
            error += new StateVector(stepS * ErrorWeights[stage] * ofPosition, stepS * ErrorWeights[stage] * ofVelocity);
        }

        (Vec3 position, Vec3 velocity) = StateVector.From(trial);
        double positionError = error.PositionKm.Length / Math.Max(position.Length, LeastScaleKm);
        double velocityError = error.VelocityKmS.Length / Math.Max(velocity.Length, LeastScaleKmS);
        return Math.Max(positionError, velocityError) / RelativeTolerance;
    }
}

using System.Runtime.CompilerServices;
using Vbn.Core.Geometry;

namespace Vbn.Core.Dynamics;

internal delegate void Derivative(Epoch epoch, ReadOnlySpan<double> values, Span<double> ratesPerS);

/// <summary>
/// The adaptive Runge–Kutta 5(4) pair of Dormand and Prince (1980). The first six values are a position and a velocity, and they alone
/// set the step. One instance serves one thread.
/// </summary>
internal sealed class DormandPrince(int size, Derivative derivative, double maxStepS)
{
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

    public StepTolerance Tolerance { get; set; } = StepTolerance.AboutSun;

    /// <summary>How many times that tolerance a step may use.</summary>
    public double Coarseness { get; init; } = 1;

    /// <summary>Moves <paramref name="values"/> from one epoch to another, in either direction.</summary>
    /// <exception cref="InputException">They fall into a point mass.</exception>
    public void Integrate(Epoch start, Epoch end, Span<double> values)
    {
        Epoch reached = Advance(start, end, values);
        if (reached != end)
        {
            throw Breakdown.Fall(reached).AsBadInput();
        }
    }

    /// <summary>Moves <paramref name="values"/> towards an epoch, and returns where they stopped: short of it after a fall.</summary>
    /// <param name="shouldStop">Asked at the start and after each step, when the last derivative was of the values there.</param>
    public Epoch Advance(Epoch start, Epoch end, Span<double> values, Func<bool>? shouldStop = null)
    {
        Epoch now = start;
        double allowedS = maxStepS;
        derivative(now, values, rates[0]);
        bool isStopped = shouldStop?.Invoke() ?? false;
        while (!isStopped && now != end)
        {
            double remainingS = end.SecondsSince(now);
            Epoch next = Math.Abs(remainingS) <= allowedS ? end : now.PlusSeconds(Math.CopySign(allowedS, remainingS));
            double stepS = next.SecondsSince(now);
            double error = TryStep(now, stepS, values);
            if (error <= 1)
            {
                trial.CopyTo(values);
                now = next;

                // The last stage of a step is the first of the next.
                (rates[0], rates[^1]) = (rates[^1], rates[0]);
                isStopped = shouldStop?.Invoke() ?? false;
            }
            else
            {
                isStopped = Math.Abs(stepS) < MinStepS || double.IsNaN(error);
            }

            double factor = Math.Clamp(SafetyFactor * Math.Pow(error, -1 / ErrorOrder), LeastStepFactor, MostStepFactor);
            allowedS = Math.Min(maxStepS, Math.Abs(stepS) * factor);
        }

        return now;
    }

    /// <summary>Given the first stage, leaves the result in <see cref="trial"/>. Returns its error as a share of the tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TryStep(Epoch now, double stepS, ReadOnlySpan<double> values)
    {
        for (int stage = 1; stage < Stages; stage++)
        {
            values.CopyTo(trial);
            for (int earlier = 0; earlier < stage; earlier++)
            {
                Spans.AddScaled(trial, stepS * Weights[stage][earlier], rates[earlier]);
            }

            derivative(now.PlusSeconds(Nodes[stage] * stepS), trial, rates[stage]);
        }

        StateVector error = default;
        for (int stage = 0; stage < Stages; stage++)
        {
            (Vec3 ofPosition, Vec3 ofVelocity) = StateVector.From(rates[stage]);
            error += new StateVector(stepS * ErrorWeights[stage] * ofPosition, stepS * ErrorWeights[stage] * ofVelocity);
        }

        return Tolerance.ShareUsed(error, StateVector.From(trial)) / Coarseness;
    }
}

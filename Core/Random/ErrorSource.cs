namespace Vbn.Core.Random;

/// <summary>Standard Gaussian draws for a simulation's errors, or zeros where it is to run without any.</summary>
internal sealed class ErrorSource(RandomStream stream, bool isErrorFree)
{
    private RandomStream stream = stream;

    public double Next() => isErrorFree ? 0 : stream.NextGaussian();

    public Vec3 NextVector() => new(Next(), Next(), Next());
}

using Vbn.Core.Ephemerides.Segments;

namespace Vbn.Core.Ephemerides.Spk;

/// <summary>
/// The data of SPK types 1 and 21: the steps of JPL's integrator. A record holds a time, the distances back to earlier steps, a state,
/// and the acceleration as modified divided differences, which are integrated from that state.
/// </summary>
internal sealed class DifferenceRecords(DafArray words, int count, int maxTerms) : IMotion
{
    private const int TypeOneTerms = 15;
    private const int MaxExtendedTerms = 50;
    private const int EpochsPerDirectoryEntry = 100;

    private readonly DafArray finalEpochs = words.Slice(count * RecordWords(maxTerms), count);

    /// <summary>Null if the words at the array's end do not describe the array.</summary>
    public static DifferenceRecords? From(DafArray words, bool isExtended)
    {
        int? statedTerms = isExtended ? words.WholeNumber(^2, 1, MaxExtendedTerms) : TypeOneTerms;
        if (statedTerms is not { } terms || words.WholeNumber(^1, 1, int.MaxValue) is not { } count)
        {
            return null;
        }

        long expectedWords = (RecordWords(terms) + 1L) * count + count / EpochsPerDirectoryEntry + (isExtended ? 2 : 1);
        return expectedWords == words.Length ? new(words, count, terms) : null;
    }

    public StateVector At(Epoch epoch)
    {
        int index = Math.Min(finalEpochs.CountBelow(epoch.TdbSeconds), count - 1);
        Span<double> record = stackalloc double[RecordWords(maxTerms)];
        words.CopyTo(index * record.Length, record);
        ReadOnlySpan<double> backS = record.Slice(1, maxTerms), reference = record.Slice(1 + maxTerms, 6);
        ReadOnlySpan<double> differences = record[(7 + maxTerms)..], termsOfAxis = record[^3..];
        double spanS = epoch.SecondsSinceTdb(record[0]);

        // The basis is φ₀ = 1 and φⱼ₊₁ = φⱼ (τ + backⱼ₋₁) / backⱼ, held as coefficients of powers of τ / span.
        Span<double> basis = stackalloc double[MaxExtendedTerms + 1];
        Span<double> once = stackalloc double[3], twice = stackalloc double[3];
        basis[0] = 1;
        for (int term = 0; term < maxTerms; term++)
        {
            (double integral, double doubleIntegral) = (0, 0);
            for (int power = 0; power <= term; power++)
            {
                integral += basis[power] / (power + 1);
                doubleIntegral += basis[power] / ((power + 1) * (power + 2));
            }

            for (int axis = 0; axis < 3; axis++)
            {
                if (term < termsOfAxis[axis])
                {
                    once[axis] += integral * differences[axis * maxTerms + term];
                    twice[axis] += doubleIntegral * differences[axis * maxTerms + term];
                }
            }

            for (int power = term + 1; power >= 0; power--)
            {
                double timesTau = power > 0 ? spanS * basis[power - 1] : 0;
                double timesBack = term > 0 ? backS[term - 1] * basis[power] : 0;
                basis[power] = (timesTau + timesBack) / backS[term];
            }
        }

        Vec3 positionKm = new(reference[0], reference[2], reference[4]), velocityKmS = new(reference[1], reference[3], reference[5]);
        return new(positionKm + spanS * (velocityKmS + spanS * Vec3.From(twice)), velocityKmS + spanS * Vec3.From(once));
    }

    private static int RecordWords(int terms) => 4 * terms + 11;
}

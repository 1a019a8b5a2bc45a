using Vbn.Core.Ephemerides.Segments;

namespace Vbn.Core.Ephemerides.Spk;

/// <summary>
/// The data of SPK type 19: pieces laid out like type 18, the times at which they meet, every hundredth of those again, where each
/// piece starts, a flag that says which piece owns a boundary, and the count.
/// </summary>
internal sealed class PiecewiseStates(DafArray pieces, DafArray boundariesS, DafArray starts, bool laterPieceWins) : IMotion
{
    private const int BoundariesPerDirectoryEntry = 100;
    private const int TrailerWords = 2;

    /// <summary>Null if the words at the array's end do not describe the array.</summary>
    public static PiecewiseStates? From(DafArray words)
    {
        if (words.WholeNumber(^1, 1, words.Length / 2) is not { } count || words.WholeNumber(^2, 0, 1) is not { } flag)
        {
            return null;
        }

        int firstStart = words.Length - TrailerWords - (count + 1);
        int firstBoundary = firstStart - count / BoundariesPerDirectoryEntry - (count + 1);
        if (firstBoundary <= 0)
        {
            return null;
        }

        return new(words.Slice(0, firstBoundary), words.Slice(firstBoundary, count + 1), words.Slice(firstStart, count + 1), flag == 1);
    }

    /// <summary>NaN if the piece for that time is damaged.</summary>
    public StateVector At(Epoch epoch)
    {
        double tdbSeconds = laterPieceWins ? Math.BitIncrement(epoch.TdbSeconds) : epoch.TdbSeconds;
        int piece = Math.Clamp(boundariesS.CountBelow(tdbSeconds) - 1, 0, boundariesS.Length - 2);

        // Starts count from 1, and the last is just past the last piece.
        if (starts.WholeNumber(piece, 1, pieces.Length) is not { } start
            || starts.WholeNumber(piece + 1, start + 1, pieces.Length + 1) is not { } nextStart)
        {
            return IMotion.NoState;
        }

        return TimedStates.FromEsoc(pieces.Slice(start - 1, nextStart - start))?.At(epoch) ?? IMotion.NoState;
    }
}

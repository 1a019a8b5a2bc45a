using Vbn.Core;
using Vbn.Navigation.Estimators;
using Vbn.Pipeline.Instruments;

namespace Vbn.Pipeline.Arc;

/// <summary>How many of a solution's readings were of use.</summary>
internal sealed class ReadingTally
{
    /// <summary>A beacon that is seen but not used this many times up to the end may show that the orbit has left its estimate.</summary>
    public const int TrailingStreak = 3;

    public ReadingTally(OrbitSolution solution)
    {
        Dictionary<(string, Body?), int> refusedInARow = [];
        for (int reading = 0; reading < solution.Readings; reading++)
        {
            ArcObservation[] found = [.. solution.GatedOf(reading)];
            foreach (ArcObservation one in found)
            {
                refusedInARow[one.Source] = one.IsUsed ? 0 : refusedInARow.GetValueOrDefault(one.Source) + 1;
            }

            Account account = solution.Accounts[reading];
            foreach (Body missed in account.SeenElsewhere)
            {
                (string, Body?) source = (solution.Instruments[reading].Name, missed);
                refusedInARow[source] = refusedInARow.GetValueOrDefault(source) + 1;
            }

            // A frame of stars alone, in which no planet was expected and none shows, was no chance.
            if (found.Length > 0 || account.IsUnsolved || account.ExpectedBeacon || account.HasStray)
            {
                Chances++;
                Lost += found.Any(one => one.IsUsed) ? 0 : 1;
                Unsolved += account.IsUnsolved ? 1 : 0;
            }
        }

        EndsLost = refusedInARow.Values.Any(streak => streak >= TrailingStreak);
    }

    /// <summary>The readings that gave an observation, or should have.</summary>
    public int Chances { get; }

    /// <summary>Those of them that gave none that was used.</summary>
    public int Lost { get; }

    /// <summary>Those of the lost that could not be searched, as frames with no attitude.</summary>
    public int Unsolved { get; }

    public bool EndsLost { get; }

    public double LostShare => Chances == 0 ? 1 : (double)Lost / Chances;

    public bool HasLostMost => LostShare > 0.5;

    /// <summary>Frames with no attitude do not count against a fit.</summary>
    public bool UsesHalfOfTheSolved => 2 * (Lost - Unsolved) <= Chances - Unsolved;
}

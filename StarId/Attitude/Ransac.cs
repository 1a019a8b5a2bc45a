using Vbn.Core;
using Vbn.Core.Random;

namespace Vbn.StarId.Attitude;

/// <summary>Drops misidentified stars: the attitude of a random three that most others agree with decides.</summary>
internal static class Ransac
{
    private const int SampleSize = 3;

    /// <summary>No other attitude can beat one that this share agree with, so the draws stop there.</summary>
    private const double DecisiveShare = 0.9;

    /// <summary>Empty if no three agree. The draws are fixed, so the answer depends on the matches alone.</summary>
    public static List<StarMatch> Inliers(IReadOnlyList<StarMatch> matches, CameraModel camera, double tolerancePx, int samples)
    {
        VectorPair[] pairs = [.. matches.Select(match => match.Through(camera))];
        double limitSquared = Math.Pow(tolerancePx * camera.PixelAngle.Radians, 2);
        List<int> Agreeing(IEnumerable<int> chosen)
        {
            Rotation attitude = Wahba.Solve(chosen.Select(index => pairs[index]));
            List<int> agreeing = new(pairs.Length);
            for (int index = 0; index < pairs.Length; index++)
            {
                if (pairs[index].ResidualSquared(attitude) <= limitSquared)
                {
                    agreeing.Add(index);
                }
            }

            return agreeing;
        }

        RandomStream random = default(RandomKey).Stream(RandomPurpose.Ransac);
        int[] order = [.. Enumerable.Range(0, pairs.Length)];
        List<int> best = [];
        for (int sample = 0; sample < samples && pairs.Length >= SampleSize && best.Count < DecisiveShare * pairs.Length; sample++)
        {
            for (int place = 0; place < SampleSize; place++)
            {
                int pick = place + random.NextBelow(order.Length - place);
                (order[place], order[pick]) = (order[pick], order[place]);
            }

            List<int> agreeing = Agreeing(order.Take(SampleSize));
            best = agreeing.Count > best.Count ? agreeing : best;
        }

        // Three stars give a rough attitude, so the whole consensus judges once more.
        return best.Count < SampleSize ? [] : Agreeing(best).ConvertAll(index => matches[index]);
    }
}

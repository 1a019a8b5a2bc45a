namespace Vbn.Core.Shapes;

internal static class Limbs
{
    private const int Steps = 32, Halvings = 19;

    /// <summary>
    /// The angle from a body's centre of the last ray that hits it, on one side. A ray may leave an irregular body and meet it again, so
    /// the search comes in from outside.
    /// </summary>
    /// <param name="reachRad">No ray beyond this hits.</param>
    public static double OutermostHit(Func<double, bool> hitsAt, double reachRad)
    {
        double stepRad = reachRad / Steps;
        double hitRad = stepRad * Enumerable.Range(0, Steps).Reverse().FirstOrDefault(step => hitsAt(step * stepRad));
        for (int halving = 0; halving < Halvings; halving++)
        {
            stepRad /= 2;
            hitRad += hitsAt(hitRad + stepRad) ? stepRad : 0;
        }

        return hitRad;
    }
}

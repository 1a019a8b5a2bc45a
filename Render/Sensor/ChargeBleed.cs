using Vbn.Render.Settings;

namespace Vbn.Render.Sensor;

internal static class ChargeBleed
{
    /// <summary>Each run of overfull pixels sheds half its excess to each side. What reaches the image's edge is lost.</summary>
    public static void Spill(LightMap light, int width, int height, BleedDirection direction, double fullWellElectrons)
    {
        bool isDown = direction == BleedDirection.Columns;
        int stride = isDown ? width : 1, length = isDown ? height : width;
        foreach (int start in light.PixelsAbove(fullWellElectrons))
        {
            int place = isDown ? start / width : start % width;
            int run = 0;
            double excess = 0;
            for (; place + run < length && light[start + run * stride] > fullWellElectrons; run++)
            {
                excess += light.TakeAbove(start + run * stride, fullWellElectrons);
            }

            Pour(light, start - stride, -stride, place, excess / 2, fullWellElectrons);
            Pour(light, start + run * stride, stride, length - place - run, excess / 2, fullWellElectrons);
        }
    }

    private static void Pour(LightMap light, int first, int stride, int room, double electrons, double fullWellElectrons)
    {
        for (int step = 0; step < room && electrons > 0; step++)
        {
            light.Add(first + step * stride, electrons);
            electrons = light.TakeAbove(first + step * stride, fullWellElectrons);
        }
    }
}

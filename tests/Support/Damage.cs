using Vbn.Core.Random;

namespace Vbn.Tests;

internal static class Damage
{
    /// <summary>Spoils a file in many seeded ways. Each must be read, or refused with the file's name, and at least some refused.</summary>
    /// <param name="hotBytes">How much of the file's start is worth spoiling.</param>
    public static void IsReadOrRefused(string path, byte[] whole, int hotBytes, Action read)
    {
        var random = new RandomStream(1);
        byte[] telling = "0123456789-+.eE,= \n<>/'X"u8.ToArray();
        int refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            List<byte> bytes = [.. whole];
            for (int change = random.NextBelow(4); change >= 0; change--)
            {
                int place = random.NextBelow(Math.Min(hotBytes, bytes.Count));
                bytes[place] = trial % 2 == 0 ? telling[random.NextBelow(telling.Length)] : (byte)random.NextBits();
                bytes.RemoveRange(place, trial % 5 == 0 ? Math.Min(random.NextBelow(80), bytes.Count - place - 1) : 0);
            }

            File.WriteAllBytes(path, [.. bytes.Take(trial % 7 == 0 ? random.NextBelow(bytes.Count) : bytes.Count)]);
            try
            {
                read();
            }
            catch (InputException error)
            {
                refused++;
                Assert.True(error.Message.Contains(path) || error.Message.Contains("--kernel"), error.Message);
            }
        }

        Assert.InRange(refused, 20, 399);
    }
}

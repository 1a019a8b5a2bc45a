using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Vbn.Core.Random;

/// <summary>
/// Four <see cref="RandomStream"/>s side by side, in portable vector code, for filling whole blocks with bits. Lane i is the stream
/// whose seed is the i-th draw of the given one, on any processor. A mutable value: pass it by reference.
/// </summary>
internal struct RandomBlocks
{
    private Vector256<ulong> s0, s1, s2, s3;

    public RandomBlocks(ulong seed)
    {
        static Vector256<ulong> Mixed(Vector256<ulong> words) =>
            Vector256.Create(
                RandomStream.Mix(words[0]), RandomStream.Mix(words[1]), RandomStream.Mix(words[2]), RandomStream.Mix(words[3]));

        var seeds = new RandomStream(seed);
        s0 = Mixed(Vector256.Create(seeds.NextBits(), seeds.NextBits(), seeds.NextBits(), seeds.NextBits()));
        s1 = Mixed(s0);
        s2 = Mixed(s1);
        s3 = Mixed(s2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<ulong> NextBits()
    {
        Vector256<ulong> sum = s0 + s3, shifted = s1 << 17, result = (sum << 23 | sum >>> 41) + s0;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = s3 << 45 | s3 >>> 19;
        return result;
    }
}

namespace Vbn.Core.Random;

/// <summary>What a stream is drawn for. The numbers are part of every key: changing one changes every result.</summary>
internal enum RandomPurpose
{
    InitialError = 1,
    ProcessNoise = 2,
    WindowPointing = 3,
    Jitter = 4,
    PixelNoise = 5,
    PixelResponse = 6,
    CosmicRays = 7,
    Ransac = 8,
    RandomPose = 9,
    HotPixels = 10,
    AsteroidError = 11,
    Albedo = 12,
    Manoeuvre = 13,
    Thrust = 14,
    Direction = 15,
    Radio = 16,
    Heartbeat = 17,
    StarTracker = 18,
    Vibration = 19,
    RowNoise = 20,
    ColumnNoise = 21,
    DrawnSettings = 22,
    Surface = 40,
    Correction = 41,
}

/// <summary>Names one frame of one sample, so that it can be made again alone.</summary>
internal readonly record struct RandomKey(long Seed, int Sample = 0, int Frame = 0)
{
    /// <summary>For a covariance analysis: the start, the forces and the measurements have no errors.</summary>
    public bool IsErrorFree { get; init; }

    public ErrorSource Errors(RandomPurpose purpose) => new(Stream(purpose), IsErrorFree);

    public RandomStream Stream(RandomPurpose purpose) => new(Hash(purpose));

    public ulong Hash(RandomPurpose purpose)
    {
        ulong ofSeed = RandomStream.Mix((ulong)Seed);
        ulong ofSample = RandomStream.Mix(ofSeed + (ulong)Sample);
        ulong ofFrame = RandomStream.Mix(ofSample + (ulong)Frame);
        return RandomStream.Mix(ofFrame + (ulong)purpose);
    }
}

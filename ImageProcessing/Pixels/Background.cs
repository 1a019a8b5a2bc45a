namespace Vbn.ImageProcessing.Pixels;

/// <summary>The level of the sky and its scatter, in DN.</summary>
internal readonly record struct Background(double LevelDn, double SigmaDn)
{
    public double Threshold(double sigmas) => LevelDn + sigmas * SigmaDn;
}

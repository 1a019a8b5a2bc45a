using Vbn.Core;
using Vbn.Pipeline.Outcomes;

namespace Vbn.Reports.Failures;

/// <summary>One number of a frame, for a column, a filter or an axis.</summary>
/// <param name="Name">That of its column.</param>
/// <param name="Of">It is given the frame, and the body that is of interest.</param>
internal sealed record FrameMeasure(string Name, string Title, string Unit, Func<FrameRow, BodyRow?, double?> Of)
{
    public static FrameMeasure Magnitude { get; } = new("magnitude", "Magnitude", "V", (_, body) => body?.Magnitude) { Decimals = 2 };

    public static FrameMeasure Snr { get; } = new("snr", "Signal-to-noise ratio", "", (_, body) => body?.Snr) { LinearBelow = 1 };

    public static FrameMeasure Sun { get; } = new("sun_deg", "Angle from the Sun", "°", (_, body) => body?.SunDeg) { Decimals = 1 };

    public static FrameMeasure Size { get; } = new("size_px", "Width of the body", "px", (_, body) => body?.SizePx) { LinearBelow = 0.01 };

    public static FrameMeasure Edge { get; } =
        new("edge_px", "Distance from the edge", "px", (_, body) => body?.EdgePx) { Decimals = 1, LinearBelow = 1 };

    public static FrameMeasure StarsFound { get; } =
        new("stars_found", "Stars found", "", (frame, _) => frame.StarsFound) { Decimals = 0, LinearBelow = 1 };

    public static FrameMeasure StarsMatched { get; } =
        new("stars_matched", "Stars matched", "", (frame, _) => frame.StarsMatched) { Decimals = 0, LinearBelow = 1, IsResult = true };

    public static FrameMeasure Residual { get; } =
        new("residual_px", "Residual", "px", (_, body) => body?.ResidualPx) { LinearBelow = 0.01, IsResult = true };

    public static FrameMeasure Error { get; } =
        new("error_px", "Error of the centroid", "px", (_, body) => body?.ErrorPx) { LinearBelow = 0.001, IsResult = true };

    public static FrameMeasure AttitudeError { get; } =
        new("attitude_error_arcsec", "Error of the attitude", "″", (frame, _) => frame.AttitudeErrorArcsec)
        {
            LinearBelow = 0.1,
            IsResult = true,
        };

    public static FrameMeasure StarResidual { get; } =
        new("star_rms_arcsec", "Residual of the stars", "″", (frame, _) => frame.StarResidualArcsec) { LinearBelow = 0.1, IsResult = true };

    public static FrameMeasure Innovation { get; } =
        new("innovation_sigma", "Innovation", "σ", (_, body) => body?.InnovationSigmas) { LinearBelow = 1, IsResult = true };

    public static FrameMeasure Search { get; } =
        new("search_px", "Radius of the search", "px", (_, body) => body?.Ellipse?.SemiMajorPx is > 0 and double px ? px : null)
        {
            LinearBelow = 0.1,
        };

    public static FrameMeasure Exposure { get; } =
        new("exposure_ms", "Exposure", "ms", (frame, _) => frame.ExposureMs) { LinearBelow = 0.01 };

    public static FrameMeasure Sky { get; } = new("sky_dn", "Level of the sky", "DN", (frame, _) => frame.Look?.SkyDn) { LinearBelow = 1 };

    public static FrameMeasure Noise { get; } = new("noise_dn", "Noise", "DN", (frame, _) => frame.Look?.NoiseDn) { LinearBelow = 0.1 };

    public static FrameMeasure SpotWidth { get; } =
        new("spot_width_px", "Width of the stars", "px", (frame, _) => frame.Look?.WidthPx) { Decimals = 1, LinearBelow = 0.1 };

    public static FrameMeasure SpotLength { get; } =
        new("spot_length_px", "Length of the stars", "px", (frame, _) => frame.Look?.LengthPx) { Decimals = 1, LinearBelow = 0.1 };

    public static FrameMeasure Specks { get; } =
        new("specks", "Hot pixels and cosmic rays", "", (frame, _) => frame.Objects - frame.StarsFound) { Decimals = 0, LinearBelow = 1 };

    public static FrameMeasure IndexStars { get; } =
        new("index_stars", "Stars of the index", "", (frame, _) => frame.IndexStars) { Decimals = 0, IsResult = true };

    /// <summary>Those of <c>per_frame.csv</c> in every run.</summary>
    public static IReadOnlyList<FrameMeasure> Listed { get; } = [Magnitude, Snr, Sun, Size, Edge, StarsFound, StarsMatched, Residual];

    /// <summary>Null for three significant digits.</summary>
    public int? Decimals { get; init; }

    /// <summary>Above this size it is best shown logarithmically. Zero for a measure that is best shown evenly.</summary>
    public double LinearBelow { get; init; }

    /// <summary>It follows from a frame's success or failure, and so cannot explain it.</summary>
    public bool IsResult { get; init; }

    /// <summary>Its title within a sentence.</summary>
    public string Subject => char.ToLowerInvariant(Title[0]) + Title[1..];

    public string Label => Unit == "" ? Title : $"{Title} ({Unit})";

    /// <summary>The columns of a run's <c>per_frame.csv</c>.</summary>
    public static FrameMeasure[] ListedFor(RunRows run) =>
        [.. Listed, .. run.IsSimulated ? [Error, AttitudeError] : new[] { StarResidual }, .. run.Drawn.Select(Drawn)];

    /// <param name="start">From which days are counted.</param>
    public static FrameMeasure[] AllFor(RunRows run, Epoch? start)
    {
        var days = new FrameMeasure(
            "days", "Time from the start", "days",
            (frame, _) => start is { } origin ? frame.Time?.SecondsSince(origin) / Constants.SecondsPerDay : null)
        {
            Decimals = 4,
        };
        FrameMeasure[] others = [StarResidual, Innovation, Search, Exposure, Sky, Noise, SpotWidth, SpotLength, Specks, IndexStars, days];
        return [.. ListedFor(run).Union(others)];
    }

    public double? Rounded(double? value)
    {
        if (value is not { } known || !double.IsFinite(known))
        {
            return null;
        }

        // A drawn setting keeps more digits, so that it can be typed back in.
        int digits = Name.Contains('.') ? 5 : 3;
        int decimals = Decimals ?? (known == 0 ? 0 : digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(known))));
        return decimals > 15 ? known : Math.Round(known, Math.Max(0, decimals)) + 0.0;
    }

    /// <summary>Where a value lies along its axis.</summary>
    public double Place(double value) => LinearBelow > 0 ? Math.Asinh(value / LinearBelow) : value;

    private static FrameMeasure Drawn(string key) =>
        new(key, key, "", (frame, _) => frame.Draws.Where(draw => draw.Key == key).Select(draw => (double?)draw.Value).FirstOrDefault());
}

using Vbn.Core;
using Vbn.ImageProcessing;

namespace Vbn.Pipeline.Stars;

/// <summary>The steps that turn a frame into a <see cref="StarFix"/>. The defaults are those of Andreis et al. (2024).</summary>
internal sealed record StarOptions
{
    /// <summary>For a photograph, which has no earlier frame to lean on and may come from any camera.</summary>
    public static StarOptions Photograph { get; } = new()
    {
        FirstMethod = DetectionMethod.Local,
        MendsBleeding = true,
        TriesHarder = true,
        PlainRungs = 2,
    };

    /// <summary>Unless <c>[detection]</c> names one.</summary>
    public DetectionMethod FirstMethod { get; init; } = DetectionMethod.Global;

    /// <summary>A source that bleeds along a row or column is one object, at its own place.</summary>
    public bool MendsBleeding { get; init; }

    /// <summary>Where plain thresholds fail, looks through stripes, clutter, broad stars and the batch's fixed pattern.</summary>
    public bool TriesHarder { get; init; }

    /// <summary>So many plain thresholds come before the harder rungs, and as many again after them. By default all come before.</summary>
    public int PlainRungs { get; init; } = int.MaxValue;

    /// <summary>Learns the frame's point-spread function from its stars. The next two need it.</summary>
    public bool RefinesSpots { get; init; }

    /// <summary>Fits each star with it, and weights the star by its noise.</summary>
    public bool FitsStars { get; init; }

    /// <summary>Keeps the pixels around bright spikes, so that a planet's wings can be fitted.</summary>
    public bool FitsPlanets { get; init; }

    /// <summary>Keeps the regions that may be resolved bodies.</summary>
    public bool SeeksDiscs { get; init; }

    /// <summary>Also keeps all the pixels of a frame that may show a body, for the fit of a shape.</summary>
    public bool KeepsPictures { get; init; }

    public OwnStages Own { get; init; } = OwnStages.None;

    public IStarDetector DetectorFor(DetectionSettings settings) => Own.Detector ?? new StarDetector(settings, FirstMethod, MendsBleeding);
}

/// <summary>The stages that a user brings. Either may be null.</summary>
/// <param name="Detector">In place of every threshold. Its stars' centroids are not fitted again.</param>
/// <param name="Identifier">In place of the pyramid and quad searches.</param>
internal sealed record OwnStages(IStarDetector? Detector = null, IStarIdentifier? Identifier = null)
{
    public static OwnStages None { get; } = new();

    /// <summary>Tells them from other such stages, for a run folder. Null for none.</summary>
    public string? Name { get; init; }
}

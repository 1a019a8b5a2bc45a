using Vbn.Pipeline.Outcomes;

namespace Vbn.Api.Runs.Replaying;

/// <summary>Names one frame of a run.</summary>
/// <param name="Case">Its index. In a batch, this and the sample are 0.</param>
internal readonly record struct FrameAddress(int Case, int Sample, int Frame);

/// <summary>A stored run whose frames can be shown, in any order. It changes nothing in the run. One instance serves one thread.</summary>
internal interface IFrameSource : IDisposable
{
    RunRows Rows { get; }

    /// <summary>The frame as the run scored it.</summary>
    /// <exception cref="Core.InputException">There is no such frame, or it cannot be made again.</exception>
    InspectedFrame Open(FrameAddress address);

    /// <summary>Those that the run solved the frame with.</summary>
    SolvingSettings SettingsOf(FrameAddress address);

    /// <summary>The frame solved again, from the orbit that the run had for it. No filter judges its sightings.</summary>
    InspectedFrame Retry(FrameAddress address, SolvingSettings settings);
}

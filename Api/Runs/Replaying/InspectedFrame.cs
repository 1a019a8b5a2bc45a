using Vbn.Core;
using Vbn.Pipeline.Cameras;

namespace Vbn.Api.Runs.Replaying;

/// <summary>One frame of a stored run, with what each stage made of it.</summary>
/// <param name="Stem">The name for its picture and its account, without their endings.</param>
/// <param name="Pixels">Null if its file cannot be read.</param>
/// <param name="Account">Null if the run could not read it either.</param>
/// <param name="Warnings">That this may not be what the run scored, or why it has no pixels.</param>
internal sealed record InspectedFrame(string Title, string Stem, Frame? Pixels, FrameAccount? Account, IReadOnlyList<string> Warnings);

using Vbn.Core.Ephemerides;
using Vbn.Core.Ephemerides.Spk;
using Vbn.Formats.Files;

namespace Vbn.Api.Inputs;

internal static class KernelInput
{
    /// <summary>The user's kernels over the bundled one. Later files win.</summary>
    public static Ephemeris Open(IEnumerable<string>? paths) =>
        Ephemeris.Bundled.With((paths ?? []).SelectMany(path => SpkKernel.Read(path, () => InputFile.Open(path))));
}

using Vbn.Formats.Files;
using Vbn.Navigation.Estimators;

namespace Vbn.Api.Sets;

/// <summary>
/// Working space for a fit: memory for a short arc, and for a long one files in the run's folder, which vanish when closed.
/// </summary>
internal static class ScratchFiles
{
    private const long MostBytesInMemory = 24 << 20;

    public static ScratchSpace In(string folder) => bytes =>
    {
        if (bytes <= MostBytesInMemory)
        {
            return RecordStore.InMemory(bytes);
        }

        string path = Path.Combine(folder, $".scratch-{Guid.NewGuid():N}{AtomicFile.PartialSuffix}");
        var file = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);

        // Without a name, it is gone even if the process is killed.
        File.Delete(path);
        return file;
    };
}

using Vbn.Core;
using Vbn.Formats;
using Vbn.Pipeline;
using Vbn.Simulation;

namespace Vbn.Reports;

/// <summary>The files of a simulated set of directions.</summary>
internal static class DirectionSetFiles
{
    /// <summary>The directions appear last, so an unfinished set does not open.</summary>
    /// <returns>Their number.</returns>
    public static int Write(string folder, NavigationSettings settings, IEnumerable<DirectionProcessed> sightings)
    {
        using var list = new CsvOutput(Path.Combine(folder, DirectionList.FileName), DirectionList.Header);
        using var truths = new CsvOutput(Path.Combine(folder, ImageSetFiles.TruthFile), $"time,body,{Columns.State()}");
        int count = 0;
        foreach (DirectionProcessed seen in sightings)
        {
            (Epoch epoch, Body body, Vec3 direction, _) = seen.Sighting;
            list.Row(epoch, body.Name, Sky.RightAscension(direction).Degrees, Sky.Declination(direction).Degrees);
            truths.Row(epoch, body.Name, seen.Truth);
            settings = seen.Manoeuvres is { } flown ? settings with { Manoeuvres = flown } : settings;
            count++;
        }

        AtomicFile.Write(Path.Combine(folder, FrameList.SettingsFileName), TomlWriter.Document(SettingsWriter.All(settings)));
        truths.Commit();
        list.Commit();
        return count;
    }
}

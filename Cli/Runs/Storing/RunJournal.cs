using Vbn.Core;
using Vbn.Formats;

namespace Vbn.Cli;

/// <summary>A journal that takes and gives the records that the stages use, and holds them in their stored form.</summary>
internal sealed class RunJournal<TLive, TStored>(string path, Func<TLive, TStored> store, Func<TStored, TLive> restore)
{
    public Journal<TStored> Stored { get; } = new(path);

    public int Count() => Stored.Count();

    public IEnumerable<TLive> Read() => Stored.Read().Select(line => InputException.At(path, () => restore(line)));

    public void Append(IEnumerable<TLive> records) => Stored.Append(records.Select(store));
}

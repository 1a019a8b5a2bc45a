using Vbn.Core;
using Vbn.Formats.Files;

namespace Vbn.Api.Runs.Storing;

/// <summary>A journal that takes and gives the records that the stages use, and holds them in their stored form.</summary>
internal sealed class RunJournal<TLive, TStored>(string path, Func<TLive, TStored> store, Func<TStored, TLive> restore)
{
    public Journal<TStored> Stored { get; } = new(path);

    public int Count() => Stored.Count();

    public IEnumerable<TLive> Read() => Stored.Read().Select(line => InputException.At(path, () => restore(line)));

    /// <inheritdoc cref="Journal{T}.Indexed"/>
    public Func<int, TLive?> Indexed()
    {
        var stored = new Lazy<Func<int, TStored?>>(Stored.Indexed);
        return index => stored.Value(index) is { } line ? InputException.At(path, () => restore(line)) : default;
    }

    public JournalEnd<TLive> End()
    {
        (int count, long bytes, TStored? last) = Stored.End();
        return new(count, bytes, last is null ? default : InputException.At(path, () => restore(last)));
    }

    /// <inheritdoc cref="Journal{T}.Append"/>
    public void Append(IEnumerable<TLive> records, long? wholeBytes = null) => Stored.Append(records.Select(store), wholeBytes);
}

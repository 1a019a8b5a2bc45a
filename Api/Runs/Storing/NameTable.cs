using Vbn.Core;

namespace Vbn.Api.Runs.Storing;

/// <summary>The members of an enum and their words, each found from the other.</summary>
internal sealed class NameTable<T>
    where T : struct, Enum
{
    private readonly Dictionary<T, string> names = [];
    private readonly Dictionary<string, T> members = [];

    public string this[T member]
    {
        get => names.GetValueOrDefault(member)
            ?? throw new InvalidOperationException($"{typeof(T).Name}.{member} needs a row in {nameof(StoredNames)}");
        init
        {
            names.Add(member, value);
            members.Add(value, member);
        }
    }

    public T Parse(string name) => members.TryGetValue(name, out T member)
        ? member
        : throw new InputException($"'{name}' is not known to this version of vbn. Use the version that wrote it.");
}

namespace Vbn.Core;

/// <summary>Keeps costly results between runs. It may forget anything, but never gives back other bytes than it was given.</summary>
internal interface IByteCache
{
    /// <param name="key">Everything that the items depend on, their layout included.</param>
    T[] GetOrAdd<T>(string key, Func<T[]> build)
        where T : unmanaged;
}

internal static class ByteCaches
{
    /// <summary>Without a cache it is just built, and the key is not worked out.</summary>
    public static T[] ArrayOf<T>(this IByteCache? cache, Func<string> key, Func<T[]> build)
        where T : unmanaged =>
        cache is null ? build() : cache.GetOrAdd(key(), build);
}

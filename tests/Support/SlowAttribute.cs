using Xunit.v3;

namespace Vbn.Tests;

/// <summary>Marks a test or a class that <c>./test.sh</c> leaves out, unless it is named or <c>--all</c> is given.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed class SlowAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("speed", "slow")];
}

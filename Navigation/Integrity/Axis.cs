using Vbn.Core;

namespace Vbn.Navigation.Integrity;

/// <summary>The components of a fault that may point any way.</summary>
internal static class Axis
{
    public static Vec3 Of(int component) => component == 0 ? Vec3.UnitX : component == 1 ? Vec3.UnitY : Vec3.UnitZ;
}

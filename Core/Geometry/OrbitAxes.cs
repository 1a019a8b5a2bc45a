namespace Vbn.Core.Geometry;

internal static class OrbitAxes
{
    /// <summary>From ICRF to the radial, transverse and normal axes of a state about some centre.</summary>
    public static Rotation Of(in StateVector state)
    {
        Vec3 radial = state.PositionKm.Normalized();
        Vec3 momentum = radial.Cross(state.VelocityKmS);

        // A straight fall has no plane of its own.
        Vec3 normal = momentum == default ? Sky.EastAndNorth(radial).North : momentum.Normalized();
        return new(new Matrix3(radial, normal.Cross(radial), normal));
    }
}

namespace Vbn.Reports.Tables;

internal static class Columns
{
    /// <summary>How a camera turns about its own axes.</summary>
    public const string Rate = "rate_x_deg_s,rate_y_deg_s,rate_z_deg_s";

    /// <summary>The six columns of a state, each with a prefix.</summary>
    public static string State(string prefix = "") =>
        $"{prefix}x_km,{prefix}y_km,{prefix}z_km,{prefix}vx_km_s,{prefix}vy_km_s,{prefix}vz_km_s";
}

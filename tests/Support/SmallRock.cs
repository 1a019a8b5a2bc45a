namespace Vbn.Tests;

/// <summary>Scenarios about an asteroid 500 m across, whose Sun lies at ecliptic longitude 100°.</summary>
internal static class SmallRock
{
    public const string Table = """
        [asteroids.rock]
        h = 19.4
        sigma_km = 1000
        radii_km = [0.3, 0.24, 0.2]
        gm_km3_s2 = 6e-9
        elements = { epoch = "2029-01-01 TDB", a_au = 1.15, e = 0.12, i_deg = 4, node_deg = 80, periapsis_deg = 150, mean_anomaly_deg = 40 }
        spin = { pole_ra_deg = 200, pole_dec_deg = -50, meridian_deg = 10, rate_deg_day = 1000 }
        """;

    /// <summary>Eight frames in three hours from 4 km, where it is 90 px wide. A tracker gives the attitudes.</summary>
    public const string Hover = """
        profile = "precise"
        camera = { width = 256, height = 256, fx = 725, saturation = 4095 }
        beacons.candidates = ["rock"]
        truth.tracker_sigma_arcsec = 20
        pointing.bias_sigma_deg = 0.1
        schedule = { legs = 4, track_s = 0, slew_s = 1400, coast_days = 0.016 }
        sky = { discs = true, reflectance = "hapke", albedo_contrast = 0.1, star_magnitude_limit = 2 }

        [initial_state]
        epoch = "2029-01-01 TDB"
        centre = "rock"
        frame = "ecliptic"
        position_km = [-3, 2.6, 0.5]
        velocity_km_s = [2e-5, 2e-5, 0]
        sigma_position_km = 0.05
        sigma_velocity_km_s = 2e-6

        """ + Table;
}

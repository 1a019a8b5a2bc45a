"""Fits a scenario to real frames of one camera, and renders it at any pointing."""

import math
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import fmean, median

import measures
from measures import Measures, Pixels

ROUNDS = 5

# The counts of stars grow about as this power of the light that a camera gathers.
COUNT_POWER = 1.1


@dataclass(frozen=True)
class Photograph:
    name: str
    pixels: Pixels
    ra_deg: float
    dec_deg: float
    up_pa_deg: float
    fov_deg: float
    saturation_dn: int
    sky_rows: int | None  # Where the ground begins, if it shows.

    @property
    def sky(self) -> Pixels:
        return self.pixels[: self.sky_rows]

    def measured(self) -> Measures:
        return measures.measure(self.sky, self.saturation_dn)


@dataclass(frozen=True)
class Camera:
    """The numbers that are fitted. Only the product of the aperture, the exposure and the efficiency shows in a frame."""

    gain_e_per_dn: float
    read_noise_dn: float
    row_noise_dn: float
    column_noise_dn: float
    vignetting: float
    defocus_px: float = 0.7
    zero_point_dn: float = 1e5  # From a star of V = 0.
    sky_dn: float = 1.0  # In the middle.

    def scenario(self, view: Photograph) -> str:
        height, width = view.pixels.shape
        pixel_arcsec = math.degrees(2 * math.tan(math.radians(view.fov_deg) / 2) / width) * 3600
        return f"""\
format = 1
samples = 1

[camera]
width = {width}
height = {height}
fov_deg = {view.fov_deg:.4g}
saturation = {view.saturation_dn}

[poses]
epoch = "2020-01-01T00:00:00Z"
sigma_position_km = 1e4
ra_deg = {view.ra_deg}
dec_deg = {view.dec_deg}
up_pa_deg = {view.up_pa_deg}

[optics] # An aperture of 1 cm² is assumed, and the exposure sets the light.
focal_length_mm = 22.57
f_number = 2.0
efficiency = 0.5
exposure_ms = {self.zero_point_dn * self.gain_e_per_dn / 500:.4g}
defocus_px = {self.defocus_px:.3g}
vignetting = {self.vignetting:.2f}

[detector]
gain_e_per_dn = {self.gain_e_per_dn:.3g}
bias_dn = 0.0
read_noise_e = {self.read_noise_dn * self.gain_e_per_dn:.3g}
row_noise_e = {self.row_noise_dn * self.gain_e_per_dn:.2g}
column_noise_e = {self.column_noise_dn * self.gain_e_per_dn:.2g}
dark_e_per_s = 0.0
cosmic_rays = 0

[sky]
star_magnitude_limit = 12.0
colours = true
planets = false
glow_mag_arcsec2 = {2.5 * math.log10(self.zero_point_dn * pixel_arcsec**2 / self.sky_dn):.3f}
"""


def render(vbn: list[str], camera: Camera, view: Photograph) -> Photograph:
    with tempfile.TemporaryDirectory() as folder:
        scenario = Path(folder, "camera.toml")
        scenario.write_text(camera.scenario(view), encoding="utf-8")
        subprocess.run([*vbn, "render", str(scenario), "--out", f"{folder}/set"], check=True, stdout=subprocess.DEVNULL)
        return replace(view, pixels=measures.read(Path(folder, "set/0000.png")))


def under_sky(camera: Camera, from_sky_dn: float, to_sky_dn: float) -> Camera:
    return replace(camera, sky_dn=camera.sky_dn * to_sky_dn / from_sky_dn)


def fit(vbn: list[str], views: list[Photograph]) -> tuple[Camera, float]:
    """Returns the camera, and the measured level of the sky that it has: the median of the frames'."""
    real = [view.measured() for view in views]
    sky_dn = median(one.sky_dn for one in real)
    dn_per_electron, read_variance = measures.photon_transfer([view.sky for view in views])
    camera = Camera(
        gain_e_per_dn=1 / dn_per_electron,
        read_noise_dn=math.sqrt(max(0.0, read_variance)),
        row_noise_dn=fmean(measures.line_noise_dn(view.sky, axis=1) for view in views),
        column_noise_dn=fmean(measures.line_noise_dn(view.sky, axis=0) for view in views),
        vignetting=1 - fmean(measures.corner_share(view.pixels) for view in views),
        zero_point_dn=5e4 * real[0].noise_dn,
        sky_dn=sky_dn,
    )
    for _ in range(ROUNDS):
        drawn = [render(vbn, under_sky(camera, sky_dn, one.sky_dn), view).measured() for view, one in zip(views, real)]
        camera = corrected(camera, real, drawn)
    return camera, sky_dn


def corrected(camera: Camera, real: list[Measures], drawn: list[Measures]) -> Camera:
    """Each measure moves the number that it depends on most."""

    def ratio(name: str) -> float:
        return math.exp(fmean(math.log(getattr(one, name) / getattr(other, name)) for one, other in zip(real, drawn)))

    noise = ratio("noise_dn")
    return replace(
        camera,
        gain_e_per_dn=camera.gain_e_per_dn / noise**2,
        read_noise_dn=camera.read_noise_dn * noise,
        defocus_px=camera.defocus_px * ratio("width_px"),
        zero_point_dn=camera.zero_point_dn * noise * ratio("stars") ** (1 / COUNT_POWER),
        sky_dn=camera.sky_dn * ratio("sky_dn"),
    )

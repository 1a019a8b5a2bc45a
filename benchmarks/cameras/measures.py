"""What SEP measures in a frame of the night sky, real or rendered. It knows nothing of how the frame was made."""

from dataclasses import dataclass
from pathlib import Path

import numpy
import sep
from numpy.typing import NDArray
from PIL import Image

Pixels = NDArray[numpy.float64]

TILE_PX = 64
STAR_SIGMAS = 2.5
STAR_PIXELS = 4  # So many touching pixels above that are neither noise nor a hot pixel.
WIDTH_STARS = 30
APERTURE_PX = 4.0


@dataclass(frozen=True)
class Measures:
    stars: float
    width_px: float  # The median diameter that holds half the light, of the brightest stars that do not saturate.
    noise_dn: float
    sky_dn: float


def read(path: Path) -> Pixels:
    return numpy.asarray(Image.open(path), dtype=numpy.float64)


def measure(pixels: Pixels, saturation_dn: float) -> Measures:
    sky = sep.Background(pixels, bw=TILE_PX, bh=TILE_PX)
    light = pixels - sky.back()
    found = sep.extract(light, STAR_SIGMAS, err=sky.rms(), minarea=STAR_PIXELS, filter_kernel=None, deblend_cont=1.0)
    unsaturated = found[found["peak"] + sky.globalback < 0.9 * saturation_dn]
    bright = numpy.sort(unsaturated, order="flux")[-WIDTH_STARS:]
    radii, _ = sep.flux_radius(light, bright["x"], bright["y"], numpy.full(len(bright), APERTURE_PX), 0.5, subpix=5)
    return Measures(len(found), 2 * float(numpy.median(radii)), float(sky.globalrms), float(sky.globalback))


def photon_transfer(frames: list[Pixels]) -> tuple[float, float]:
    """The slope and the intercept of the variance against the level, over tiles of the sky. Neither is below zero."""
    levels, variances = [], []
    for pixels in frames:
        sky = sep.Background(pixels, bw=TILE_PX, bh=TILE_PX)
        levels.append(sky.back()[::TILE_PX, ::TILE_PX].ravel())
        variances.append(sky.rms()[::TILE_PX, ::TILE_PX].ravel() ** 2)
    level, variance = numpy.concatenate(levels), numpy.concatenate(variances)
    whole = float(variance.mean() / level.mean())
    slope = float(numpy.clip(numpy.polyfit(level, variance, 1)[0], 0.02 * whole, whole))
    return slope, float(variance.mean() - slope * level.mean())


def corner_share(pixels: Pixels) -> float:
    """The sky in the corners over that in the middle, by the fourth power of a cosine."""
    sky = sep.Background(pixels, bw=TILE_PX, bh=TILE_PX).back()
    rows, columns = numpy.indices(sky.shape)
    middle_y, middle_x = (sky.shape[0] - 1) / 2, (sky.shape[1] - 1) / 2
    radius_squared = ((rows - middle_y) ** 2 + (columns - middle_x) ** 2) / (middle_y**2 + middle_x**2)
    slope, at_middle = numpy.polyfit(radius_squared[::16, ::16].ravel(), numpy.maximum(sky[::16, ::16].ravel(), 0.5) ** -0.5, 1)
    return min(1.0, float(at_middle / (at_middle + slope)) ** 2)


def line_noise_dn(pixels: Pixels, axis: int) -> float:
    """The deviation of the offsets that whole rows share (axis 1), or whole columns (axis 0)."""
    sky = sep.Background(pixels, bw=TILE_PX, bh=TILE_PX)
    light = numpy.clip(pixels - sky.back(), -3 * sky.globalrms, 3 * sky.globalrms)
    variance = numpy.diff(light.mean(axis=axis)).var() / 2 - sky.globalrms**2 / pixels.shape[axis]
    return float(numpy.sqrt(max(0.0, variance)))

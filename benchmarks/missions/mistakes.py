"""One ordinary mistake in a table of directions or its settings. Each is named, with the causes that would be right for it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

import erfa
import numpy as np
import spiceypy

from .chance import Chance, Impossible
from .inputs import Inputs
from .kernels import to_ecliptic
from .sightings import Sighting, Sightings
from .times import J2000_JD, as_tdb, as_utc, parse
from .units import ARCSEC, DAY, HOUR, Array, unit
from .view import seen_from

# The matrix that turns a direction at a time.
Turn = Callable[[float], Array]

CAUSES = {
    "aberration": ("aberration",),
    "light-time": ("light_time",),
    "axes": ("frame",),
    "time-scale": ("clock",),
    "whole-hours": ("clock",),
    "clock-drift": ("clock",),
    "bias": ("bias",),
    "correlated-noise": ("noise", "bias"),
    "tracker": ("alignment", "bias"),
    "ephemeris": ("ephemeris",),
    "thrust": ("forces",),
    "burn": ("manoeuvre",),
    "start": ("start",),
}


def _on_sky(row: Sighting, east: float, north: float) -> Array:
    """Moved by so many of its deviations."""
    to_east = unit(np.cross(to_ecliptic()[2], row.direction))
    return unit(row.direction + row.sigma_arcsec * ARCSEC * (east * to_east + north * np.cross(row.direction, to_east)))


def _without_light_time(sightings: Sightings) -> list[Array]:
    directions = []
    for row, view in zip(sightings.rows, sightings.schedule.views):
        delayed = unit(seen_from(view.observer, view.time, view.body, aberration=False))
        geometric = unit(np.asarray(spiceypy.spkapo(view.body.naif_id, view.time, "J2000", view.observer, "NONE")[0]))
        directions.append(unit(row.direction + geometric - delayed))
    return directions


def draw_axes(chance: Chance) -> Turn:
    turns: list[Turn] = [
        lambda time: np.asarray(erfa.pnm06a(J2000_JD, time / DAY)),
        lambda time: np.asarray(erfa.pmat06(J2000_JD, time / DAY)),
        lambda _: np.asarray(spiceypy.pxform("J2000", "B1950", 0.0)),
        lambda _: to_ecliptic(),
    ]
    return chance.pick(turns)


def small_turn(chance: Chance, arcsec: float) -> Turn:
    matrix = np.asarray(spiceypy.axisar(chance.direction(), arcsec * ARCSEC))
    return lambda _: matrix


def _turned(rows: list[Sighting], turn: Turn) -> list[Array]:
    return [turn(row.time) @ row.direction for row in rows]


def _with_repeating_noise(chance: Chance, rows: list[Sighting]) -> list[Array]:
    sigmas, lasts_s = chance.scale(0.3, 5), chance.scale(0.003, 0.3) * (rows[-1].time - rows[0].time)
    states = {row.body: (-math.inf, np.zeros(3)) for row in rows}
    directions = []
    for row in rows:
        then, error = states[row.body]
        kept = math.exp((then - row.time) / lasts_s)
        error = kept * error + chance.error(sigmas * math.sqrt(1 - kept * kept))
        states[row.body] = row.time, error
        directions.append(_on_sky(row, error[0], error[1]))
    return directions


def _with_bias(chance: Chance, rows: list[Sighting], of_all: bool) -> list[Array]:
    sigmas, turn, body = chance.scale(0.3, 30), chance.turn(), chance.pick(rows).body
    return [_on_sky(row, sigmas * math.cos(turn), sigmas * math.sin(turn)) if of_all or row.body == body else row.direction for row in rows]


def _misaligned(chance: Chance, rows: list[Sighting]) -> list[Array]:
    """A sensor that turns to face each beacon shifts them all alike. One that keeps its attitude turns the whole sky."""
    if chance.happens(0.5):
        return _with_bias(chance, rows, of_all=True)
    return _turned(rows, small_turn(chance, chance.scale(0.3, 30) * chance.pick(rows).sigma_arcsec))


def mismeasured(chance: Chance, mistake: str, sightings: Sightings) -> Sightings:
    """With the directions as that mistake leaves them."""
    rows = sightings.rows
    makers: dict[str, Callable[[], list[Array]]] = {
        "light-time": lambda: _without_light_time(sightings),
        "axes": lambda: _turned(rows, draw_axes(chance)),
        "bias": lambda: _with_bias(chance, rows, of_all=False),
        "tracker": lambda: _misaligned(chance, rows),
        "correlated-noise": lambda: _with_repeating_noise(chance, rows),
    }
    if mistake == "aberration":
        return replace(sightings, have_aberration=not sightings.have_aberration)
    if mistake not in makers:
        return sightings
    return replace(sightings, rows=[replace(row, direction=direction) for row, direction in zip(rows, makers[mistake]())])


def draw_stamps(chance: Chance, mistake: str, first: float) -> Callable[[float], str] | None:
    """How a mistake of time writes each one. Every wrong time is early, so that the truth covers the last."""
    hours, drift = chance.whole(1, 12), chance.scale(1e-7, 1e-4)
    # UTC taken for TDB, TAI or GPS time, or the start of an exposure for its middle.
    early_s = chance.pick([69.184, 69.184, 37, 18, chance.scale(0.5, 15)])
    stamps: dict[str, Callable[[float], str]] = {
        "time-scale": lambda time: as_tdb(time - early_s),
        "whole-hours": lambda time: as_utc(time - hours * HOUR),
        "clock-drift": lambda time: as_tdb(time - drift * (time - first)),
    }
    return stamps.get(mistake)


def misplaced_start(chance: Chance, start: Mapping[str, object]) -> dict[str, object]:
    """Its position, its velocity or both."""
    sigmas = chance.scale(3, 1000)
    keys = chance.pick([["position_km"], ["velocity_km_s"], ["position_km", "velocity_km_s"]])
    return {key: (np.array(start[key]) + sigmas * float(str(start[f"sigma_{key}"])) * chance.direction()).tolist() for key in keys}


def miswrite(chance: Chance, mistake: str, inputs: Inputs) -> None:
    if stamp := draw_stamps(chance, mistake, parse(str(inputs.rows[0]["time"]))):
        for row in inputs.rows:
            row["time"] = stamp(parse(str(row["time"])))
    elif mistake == "burn":
        del inputs.settings["manoeuvres.trim"]
    elif mistake == "start":
        if "initial_state" not in inputs.settings:
            raise Impossible("there is no start")
        inputs.settings["initial_state"] |= misplaced_start(chance, inputs.settings["initial_state"])
    elif mistake == "ephemeris":
        asteroid = next(table for name, table in inputs.settings.items() if name.startswith("asteroids."))
        asteroid["sigma_km"] = float(str(asteroid["sigma_km"])) / chance.scale(3, 100)
    inputs.notes.insert(0, f"mistake: {mistake}")

"""One ordinary mistake in an image set. Most are made after it is rendered, in its frames.csv or as a setting of `navigate`."""

import json
import tomllib
from pathlib import Path

import numpy as np
import spiceypy

from .camera import LARGEST_POINT_PX, Camera
from .chance import Chance, Impossible
from .inputs import Inputs, read_table, write_table
from .mistakes import Turn, draw_axes, draw_stamps, misplaced_start, small_turn
from .schedule import Schedule
from .times import parse

IMAGE_CAUSES = {
    "aberration": ("aberration",),
    "light-time": ("light_time",),
    "axes": ("frame",),
    "time-scale": ("clock",),
    "whole-hours": ("clock",),
    "clock-drift": ("clock",),
    "tracker": ("alignment",),
    "radius": ("radius", "resolved_body"),
    "ephemeris": ("ephemeris",),
    "thrust": ("forces",),
    "start": ("start",),
}
QUATERNION = ("qw", "qx", "qy", "qz")


def misdescribe(chance: Chance, mistake: str, camera: Camera, frames: Schedule, inputs: Inputs) -> None:
    """Refuses a mission that the mistake could not touch. A wrong radius is made here, as the renderer draws the true one."""
    if mistake in ("axes", "tracker") and not camera.tracker_sigma_arcsec:
        raise Impossible("there is no tracker")
    if mistake == "radius":
        nearest = max(frames.views, key=lambda view: view.radius)
        if nearest.radius * camera.focal_px < 10 * LARGEST_POINT_PX:
            raise Impossible("no body is a disc")
        inputs.settings[f"truth.bodies.{nearest.body.name}"] = {"radius_error": chance.pick([-1, 1]) * chance.scale(0.003, 0.15)}
    inputs.notes.insert(0, f"mistake: {mistake}")


def _turn_attitudes(rows: list[dict[str, str]], of_sky: Turn, of_camera: Turn) -> None:
    """A quaternion of frames.csv turns ICRF into the camera's axes, as SPICE's matrix of it does."""
    for row in rows:
        time = parse(row["time"])
        attitude = np.asarray(spiceypy.q2m([float(row[column]) for column in QUATERNION]))
        turned = spiceypy.m2q(of_camera(time) @ attitude @ of_sky(time).T)
        row.update(zip(QUATERNION, map(str, turned)))


def _wrong_settings(chance: Chance, mistake: str, folder: Path) -> dict[str, object]:
    settings = tomllib.loads((folder / "set.toml").read_text(encoding="utf-8"))
    if mistake == "aberration":
        return {"measurement.aberration": False}
    if mistake == "light-time":
        return {"measurement.light_time": False}
    if mistake == "start":
        return {f"initial_state.{key}": value for key, value in misplaced_start(chance, settings["initial_state"]).items()}
    if mistake == "ephemeris":
        name, asteroid = next(iter(settings["asteroids"].items()))
        return {f"asteroids.{name}.sigma_km": asteroid["sigma_km"] / chance.scale(3, 100)}
    return {}


def spoil(chance: Chance, mistake: str, folder: Path) -> list[str]:
    """Rewrites the set's frames.csv, and gives the options that make its settings wrong."""
    rows = read_table(folder / "frames.csv")
    if stamp := draw_stamps(chance, mistake, parse(rows[0]["time"])):
        for row in rows:
            row["time"] = stamp(parse(row["time"]))
    elif mistake == "axes":
        _turn_attitudes(rows, of_sky=draw_axes(chance), of_camera=lambda _: np.eye(3))
    elif mistake == "tracker":
        _turn_attitudes(rows, of_sky=lambda _: np.eye(3), of_camera=small_turn(chance, chance.scale(10, 2000)))
    write_table(folder / "frames.csv", rows)
    return [f"--set={key}={json.dumps(value)}" for key, value in _wrong_settings(chance, mistake, folder).items()]

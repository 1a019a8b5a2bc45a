"""truth.csv: the true path, for the score, for the renderer and for `navigate --truth`."""

from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from .bodies import Body
from .flight import Flight
from .inputs import read_table, write_table
from .schedule import Schedule
from .times import as_tdb, parse
from .units import Array

STATE_COLUMNS = ("x_km", "y_km", "z_km", "vx_km_s", "vy_km_s", "vz_km_s")
ROWS_IN_A_STEP = 3
# Rows that are closer would make an interpolation magnify their rounding.
CLOSEST_ROWS_S = 5.0
# A row this close on each side of a burn keeps its jump out of the other rows' interpolation.
BESIDE_BURN_S = 0.001


def state_in(row: Mapping[str, str], prefix: str = "") -> Array:
    return np.array([float(row[prefix + column]) for column in STATE_COLUMNS])


def write_truth(path: Path, flight: Flight, schedule: Schedule, centre: Body) -> None:
    """A row at each sighting, and enough between them to interpolate."""
    sighted = np.array([view.time for view in schedule.views])
    times = sighted.tolist()
    if flight.burn:
        times += [flight.burn.time - BESIDE_BURN_S, flight.burn.time + BESIDE_BURN_S]
    last = -np.inf
    for time in flight.trajectory.times(ROWS_IN_A_STEP).tolist():
        if min(time - last, np.abs(sighted - time).min()) > CLOSEST_ROWS_S:
            times.append(time)
            last = time
    rows = []
    for time in sorted(times):
        state = flight.trajectory.state(time, centre.naif_id).tolist()
        rows.append({"time": as_tdb(time), **dict(zip(STATE_COLUMNS, state)), "centre": centre.name})
    write_table(path, rows)


def read_truth(path: Path) -> Callable[[float], Array]:
    rows = read_table(path)
    times = np.array([parse(row["time"]) for row in rows])
    states = np.array([state_in(row) for row in rows])
    spline = CubicHermiteSpline(times, states[:, :3], states[:, 3:])
    return lambda time: np.concatenate([spline(time), spline(time, 1)])

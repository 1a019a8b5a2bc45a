"""Navigates an image set with vbn, and loads the results with pandas and astropy.

Usage: python3 load_results.py SET OUT [COMMAND...], where COMMAND starts the tool and is vbn unless given.
"""

import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
from astropy import units
from astropy.coordinates import SkyCoord
from astropy.io import fits
from astropy.time import Time
from astropy.wcs import WCS

image_set, out = Path(sys.argv[1]), Path(sys.argv[2])
vbn = sys.argv[3:] or ["vbn"]

# Exit code 3 is a failed verdict, whose files are still written.
run = subprocess.run([*vbn, "navigate", image_set, "--out", out / "orbit"], capture_output=True, text=True)
if run.returncode not in (0, 3):
    sys.exit(run.stderr)

summary = json.loads((out / "orbit/summary.json").read_text())
print("verdict:", summary["verdict"])

states = pd.read_csv(out / "orbit/smoothed.csv")
last = states.iloc[-1]
distance = (last.x_km**2 + last.y_km**2 + last.z_km**2) ** 0.5 * units.km
print(f"{distance.to(units.au):.4f} from the Sun at {Time(last.time).tdb.isot} TDB")

# solve writes a WCS for each image. Both vbn and astropy count pixels from 0.
beacon = pd.read_csv(out / "orbit/beacons.csv").query("status == 'ok'").iloc[0]
solve = ["solve", image_set / beacon.file, "--camera", image_set / "set.toml", "--out", out / "sky"]
subprocess.run([*vbn, *solve], capture_output=True, check=True)
attitude = pd.read_csv(out / "sky/attitudes.csv").iloc[0]
place: SkyCoord = WCS(fits.getheader(out / "sky" / attitude.wcs)).pixel_to_world(beacon.x_px, beacon.y_px)
print(f"{beacon.body} at RA {place.ra.deg:.4f}, Dec {place.dec.deg:.4f}")

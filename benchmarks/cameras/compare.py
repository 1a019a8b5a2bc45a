"""Holds the renderer against two real cameras. Each frame is rendered from a scenario that was fitted to that camera's other frames."""

import argparse
import csv
import json
import shlex
from dataclasses import asdict
from pathlib import Path

import numpy
from PIL import Image, ImageDraw

import fit
import measures
from fit import Photograph
from measures import Measures

# The folders of the outside test data, and each camera's highest count.
CAMERAS = {"tetra3_blackfly": 65535, "granasat": 255}

# Hills fill the rows below these, and their edges would count as stars. Those rows are left out of the renderings' figures too.
SKY_ROWS = {"pleyades_05sec": 840}

PANEL_PX = 640
CLOSE_UP_PX = 160
CAPTION_PX = 20


def photographs(data: Path, camera: str) -> list[Photograph]:
    with open(data / "real/images-truth.csv", encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table) if row["file"].startswith(f"{camera}/")]
    return [
        Photograph(
            Path(row["file"]).stem,
            measures.read(data / "real/images" / row["file"]),
            float(row["ra_deg"]),
            float(row["dec_deg"]),
            float(row["up_pa_deg"]),
            float(row["fov_x_deg"]),
            CAMERAS[camera],
            SKY_ROWS.get(Path(row["file"]).stem),
        )
        for row in rows
    ]


def side_by_side(real: Photograph, drawn: Photograph) -> Image.Image:
    """Each whole, and its middle enlarged. Both have the real frame's contrast, about their own sky."""
    dn_per_grey = real.measured().noise_dn / 8
    height, width = real.pixels.shape
    panel_height = PANEL_PX * height // width
    half_x, half_y = CLOSE_UP_PX // 2, CLOSE_UP_PX * height // width // 2
    middle = (width // 2 - half_x, height // 2 - half_y, width // 2 + half_x, height // 2 + half_y)
    page = Image.new("L", (2 * PANEL_PX, CAPTION_PX + 2 * panel_height), "white")
    for column, (title, view) in enumerate([("real", real), ("rendered", drawn)]):
        grey = Image.fromarray(numpy.clip(90 + (view.pixels - view.measured().sky_dn) / dn_per_grey, 0, 255).astype(numpy.uint8))
        page.paste(grey.resize((PANEL_PX, panel_height), Image.Resampling.BOX), (column * PANEL_PX, CAPTION_PX))
        close_up = grey.crop(middle).resize((PANEL_PX, panel_height), Image.Resampling.NEAREST)
        page.paste(close_up, (column * PANEL_PX, CAPTION_PX + panel_height))
        ImageDraw.Draw(page).text((column * PANEL_PX + 4, 4), f"{title}: {describe(view.measured())}", fill="black")
    return page


def describe(one: Measures) -> str:
    return f"{one.stars:.0f} stars, spots {one.width_px:.2f} px wide, noise {one.noise_dn:.3g} DN, sky {one.sky_dn:.4g} DN"


def held_out(vbn: list[str], views: list[Photograph], view: Photograph, out: Path) -> dict[str, Measures]:
    """The sky's level is the weather's and not the camera's, so the frame is also rendered under its own."""
    camera, sky_dn = fit.fit(vbn, [other for other in views if other is not view])
    real = view.measured()
    drawn = fit.render(vbn, camera, view)
    under_own_sky = fit.render(vbn, fit.under_sky(camera, sky_dn, real.sky_dn), view)
    side_by_side(view, drawn).save(out / f"{view.name}.png")
    return {"real": real, "rendered": drawn.measured(), "under its own sky": under_own_sky.measured()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the outside test data")
    parser.add_argument("--out", type=Path, required=True, help="for the pictures, the figures, and a scenario of each camera")
    parser.add_argument("--vbn", default="./vbn", help="the command that runs the tool")
    parser.add_argument("--last", action="store_true", help="holds out only each camera's last frame, and writes no scenario")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    vbn = shlex.split(options.vbn)

    figures = {}
    for camera in CAMERAS:
        views = photographs(options.data, camera)
        for view in views[-1:] if options.last else views:
            results = held_out(vbn, views, view, options.out)
            figures[view.name] = {kind: asdict(one) for kind, one in results.items()}
            print(view.name, *(f"  {kind:18}{describe(one)}" for kind, one in results.items()), sep="\n", flush=True)
        if not options.last:
            (options.out / f"{camera}.toml").write_text(fit.fit(vbn, views)[0].scenario(views[0]), encoding="utf-8")
    (options.out / "figures.json").write_text(json.dumps(figures, indent=2), encoding="utf-8")


if __name__ == "__main__":
    main()

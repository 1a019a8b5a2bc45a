"""Runs the tutorials' commands, and draws the manual's pictures from their results.

Usage: python3 docs/pictures/draw.py [TESS_FOLDER]. It needs matplotlib, pandas, Pillow, SEP and Chromium.
It prints each command's output, to compare with what the tutorials show.
"""

import io
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from PIL import Image

PICTURES = Path(__file__).resolve().parent
DOCS = PICTURES.parent
BLUE, ORANGE, GREEN = "#0072b2", "#d55e00", "#009e73"


def run(commands: str, folder: Path) -> None:
    print(commands, flush=True)
    code = subprocess.run(["bash", "-ec", commands], cwd=folder).returncode
    if code != (3 if "# exits with 3" in commands else 0):
        sys.exit(f"That gave exit code {code}.")


def new_axes(x_label: str, y_label: str) -> Axes:
    axes = plt.subplots(figsize=(7, 3), layout="constrained")[1]
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def save(axes: Axes, name: str) -> None:
    """With few colours, so that the file stays small."""
    axes.legend(frameon=False, ncols=3, loc="lower left", bbox_to_anchor=(0, 1))
    drawn = io.BytesIO()
    axes.figure.savefig(drawn, dpi=100)
    Image.open(drawn).convert("RGB").quantize(48).save(PICTURES / name, optimize=True)


def draw_budgets(out: Path) -> None:
    def budget(folder: str) -> "pd.Series[float]":
        return pd.read_csv(out / folder / "budget.csv").query("case == 'MC1'").set_index("source").position_3sigma_km

    both = pd.DataFrame({"740 frames, in windows": budget("forecast"), "100 frames, planned": budget("forecast-planned")})
    both = both[both.max(axis=1) >= 20].sort_values(both.columns[0]).rename(index=lambda name: name.replace("_", " "))
    axes = new_axes("", "")
    both.plot.barh(ax=axes, color=[ORANGE, BLUE], width=0.8, ylabel="")
    axes.set_xlabel("Position at the end, 3σ on the worst axis (km)")
    save(axes, "budget.png")


def draw_campaign(folder: Path, name: str) -> None:
    history = pd.read_csv(folder / "history.csv").query("case == 'MC1'")
    claim_km = (history.sx_km**2 + history.sy_km**2 + history.sz_km**2) ** 0.5
    axes = new_axes("Days from the start", "Position error (km)")
    axes.semilogy(history.days, 3 * claim_km, color=BLUE, label="claimed 3σ")
    axes.semilogy(history.days, history.position_rmse_km, color=ORANGE, label="real error, RMS")
    save(axes, name)


def draw_orbit(folder: Path, name: str) -> None:
    errors = pd.read_csv(folder / "errors.csv")
    times = pd.to_datetime(errors.time.str[:19])
    days = (times - times.iloc[0]).dt.total_seconds() / 86400
    axes = new_axes("Days from the start", "True error, and lines at ±3σ (km)")
    for axis, label, colour in [("r", "radial", BLUE), ("t", "transverse", ORANGE), ("n", "normal", GREEN)]:
        axes.plot(days, errors[f"e{axis}_km"], ".", color=colour, markersize=4, label=label)
        for sign in (3, -3):
            axes.plot(days, sign * errors[f"s{axis}_km"], color=colour, linewidth=0.8)
    save(axes, name)


def crop_frame(path: Path, name: str) -> None:
    """The top holds the planet, its zoom and the legend."""
    frame = Image.open(path).convert("RGB")
    top = frame.crop((0, 0, frame.width, 640))
    top.thumbnail((1000, 1000))
    top.save(PICTURES / name, quality=65)


def capture_explorer(run_folder: Path, view: str, name: str) -> None:
    with subprocess.Popen([DOCS.parent / "vbn", "view", run_folder], stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout is not None
        address = server.stdout.readline().split()[1]
        shot = run_folder.parent / name
        options = ["--headless", "--no-sandbox", "--hide-scrollbars", "--virtual-time-budget=20000", "--window-size=1100,700"]
        subprocess.run(["chromium", *options, f"--screenshot={shot}", address + view], capture_output=True)
        server.terminate()
    Image.open(shot).convert("RGB").quantize(96, Image.Quantize.FASTOCTREE).save(PICTURES / name, optimize=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        out = folder / "out"
        (folder / "vbn").symlink_to(DOCS.parent / "vbn")
        (folder / "samples").symlink_to(DOCS.parent / "samples")
        for page in sorted(DOCS.glob("tutorial-*.md")):
            for commands in re.findall(r"```sh\n([^`]*)```", page.read_text()):
                run(commands, folder)

        draw_budgets(out)
        draw_campaign(out / "planned", "campaign.png")
        draw_campaign(out / "burn", "burn.png")
        draw_orbit(out / "orbit", "orbit.png")
        capture_explorer(out / "dim", "#frames", "explorer-list.png")
        faint = pd.read_csv(out / "poses/failure_groups.csv").query("reason == 'too_faint'").iloc[0]
        trial = f"#frame?sample={faint['sample']}&zoom=body&set=detection.threshold_sigma=5"
        capture_explorer(out / "poses", trial, "explorer-trial.png")

        run("./vbn run earth-mars --samples 1 --out out/em; ./vbn inspect out/em --sample 0 --frame 40", folder)
        crop_frame(out / "em/inspect/sample-0-frame-40.png", "frame.jpg")
        if len(sys.argv) > 1:
            (folder / "tess").symlink_to(Path(sys.argv[1]).resolve())
            run("./vbn navigate tess/directions.csv --truth tess/truth.csv --out out/tess", folder)
            draw_orbit(out / "tess", "tess.png")


if __name__ == "__main__":
    main()

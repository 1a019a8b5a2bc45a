#!/usr/bin/python3
"""Times the tool's commands against a yardstick taken in the same run, and prints the table of docs/performance.md.

The cost of one more frame is the difference between a long batch and a short one, over the difference in frames.
"""

import argparse
import json
import os
import random
import shutil
import statistics
import struct
import subprocess
import tempfile
import time
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parent.parent

SHORT_FRAMES, LONG_FRAMES = 100, 500
SHORT_POSES, LONG_POSES = 300, 1000
SHORT_PHOTOS, LONG_PHOTOS = 20, 220
SHORT_SAMPLES, LONG_SAMPLES, LONG_PRECISE_SAMPLES = 1, 3, 2
FRAMES_IN_SAMPLE = 740
FITS_BYTES = 2 * 1024 * 1024
YARDSTICK_PASSES = 9

PHOTO_FIELD_DEG = 11.4
FIELD_MARGIN = 0.1

# What the LOST star tracker takes for a frame, lost in space. It is quoted, and not measured here.
LOST_MS = 2.5


@dataclass(frozen=True)
class Cost:
    """CPU time is user and system time, of every thread."""

    cpu_ms: float
    wall_ms: float
    peak_mb: float = 0


@dataclass(frozen=True)
class Tool:
    command: Sequence[str]
    folder: Path

    @property
    def out(self) -> Path:
        return self.folder / "out"

    def cost(self, *arguments: object, out: Path | None = None, exit_code: int = 0) -> Cost:
        target = out or self.out
        shutil.rmtree(target, ignore_errors=True)
        environment = {**os.environ, "VBN_CACHE": str(ROOT / "artifacts/speed-cache")}
        return cost_of([*self.command, *arguments, "--out", target], environment, exit_code)

    def on_one_thread(self, *arguments: object, out: Path | None = None) -> Cost:
        return self.cost(*arguments, "--threads", 1, out=out)

    def stages(self, names: Sequence[str], whole: Cost) -> Cost:
        """Of the last command. Stages are timed by the clock, so their CPU time is estimated from the whole command's."""
        seconds = json.loads((self.out / "timing.json").read_text())["stages_s"]
        wall_ms = 1000 * sum(seconds[name] for name in names)
        return Cost(wall_ms * min(1, whole.cpu_ms / whole.wall_ms), wall_ms)


def cost_of(command: Sequence[object], environment: dict[str, str] | None = None, exit_code: int = 0) -> Cost:
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as log:
        started = time.perf_counter()
        process = subprocess.Popen(words, stdout=log, stderr=log, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != exit_code:
            log.seek(0)
            raise SystemExit(f"{' '.join(words)} ended with {process.returncode}:\n{log.read()}")
    return Cost(1000 * (usage.ru_utime + usage.ru_stime), 1000 * wall_s, usage.ru_maxrss / 1000)


def median(costs: Sequence[Cost]) -> Cost:
    return Cost(
        statistics.median(cost.cpu_ms for cost in costs),
        statistics.median(cost.wall_ms for cost in costs),
        max(cost.peak_mb for cost in costs),
    )


def per_item(short: Cost, long: Cost, more_items: int) -> Cost:
    return Cost((long.cpu_ms - short.cpu_ms) / more_items, (long.wall_ms - short.wall_ms) / more_items)


def marginal(measure: Callable[[int], Cost], short: int, long: int, items_each: int = 1) -> Cost:
    return per_item(measure(short), measure(long), (long - short) * items_each)


def yardstick(frame: Path) -> Cost:
    """H: one Huffman-only pass of the system's zlib over a frame's 16-bit pixels."""
    counts = list(Image.open(frame).getdata())
    pixels = struct.pack(f">{len(counts)}H", *counts)
    passes = []
    for _ in range(YARDSTICK_PASSES):
        cpu_s, wall_s = time.process_time(), time.perf_counter()
        packer = zlib.compressobj(strategy=zlib.Z_HUFFMAN_ONLY)
        packer.compress(pixels)
        packer.flush()
        passes.append(Cost(1000 * (time.process_time() - cpu_s), 1000 * (time.perf_counter() - wall_s)))
    return median(passes)


def plain_write(folder: Path) -> Cost:
    """What the machine itself asks for a FITS frame's bytes, with no flush. Like a set's, the files stay until the last is written."""
    content = os.urandom(FITS_BYTES)
    paths = [folder / f"plain-{index}" for index in range(SHORT_FRAMES)]
    cpu_s, wall_s = time.process_time(), time.perf_counter()
    for path in paths:
        path.write_bytes(content)
    return Cost(1000 * (time.process_time() - cpu_s) / len(paths), 1000 * (time.perf_counter() - wall_s) / len(paths))


def print_row(work: str, cost: Cost, against: Cost | None = None, unit: str = "") -> None:
    def cell(ms: float, other_ms: float | None) -> str:
        figure = f"{ms:.0f} ms" if ms >= 100 else f"{ms:.2f} ms"
        return figure if other_ms is None else f"{figure} = {ms / other_ms:.2f} {unit}"

    cpu = cell(cost.cpu_ms, against.cpu_ms if against else None)
    wall = cell(cost.wall_ms, against.wall_ms if against else None)
    print(f"| {work} | {cpu} | {wall} |", flush=True)


def time_sets(tool: Tool, image_format: str, h: Cost) -> None:
    def set_of(frames: int) -> Path:
        return tool.folder / f"set-{frames}"

    def render(frames: int) -> Cost:
        return tool.on_one_thread("render", "earth-mars", "--format", image_format, "--limit", frames, out=set_of(frames))

    def navigate(frames: int) -> Cost:
        return tool.on_one_thread("navigate", set_of(frames))

    name = image_format.upper()
    print_row(f"`render`, one more {name} frame", marginal(render, SHORT_FRAMES, LONG_FRAMES), h, "H")
    if image_format == "fits":
        print_row("of which a plain write of its bytes", plain_write(tool.folder), h, "H")
    print_row(f"`navigate`, one more {name} frame", marginal(navigate, SHORT_FRAMES, LONG_FRAMES), h, "H")


def time_photographs(tool: Tool, photographs: Sequence[Path], h: Cost) -> None:
    def solve(count: int) -> Cost:
        batch = tool.folder / f"photographs-{count}"
        batch.mkdir()
        for index in range(count):
            photograph = photographs[index % len(photographs)]
            (batch / f"{index:04}{photograph.suffix}").symlink_to(photograph)
        return tool.on_one_thread("solve", batch, "--fov", PHOTO_FIELD_DEG)

    def solve_alone(photograph: Path) -> Cost:
        return tool.cost("solve", photograph, "--fov", PHOTO_FIELD_DEG)

    def solve_field(photograph: Path) -> Cost:
        scale = ["--scale-low", (1 - FIELD_MARGIN) * PHOTO_FIELD_DEG, "--scale-high", (1 + FIELD_MARGIN) * PHOTO_FIELD_DEG]
        cost = cost_of(["solve-field", photograph, "--dir", tool.out, "--overwrite", "--no-plots", "--scale-units", "degwidth", *scale])
        if not (tool.out / f"{photograph.stem}.solved").exists():
            raise SystemExit(f"solve-field did not solve {photograph}. Install astrometry-data-tycho2-10-19.")
        return cost

    solve_alone(photographs[0])  # The first run builds the index.
    print_row("`solve --fov`, one more photograph", marginal(solve, SHORT_PHOTOS, LONG_PHOTOS), h, "H")
    ours = median([solve_alone(photograph) for photograph in photographs])
    theirs = median([solve_field(photograph) for photograph in photographs]) if shutil.which("solve-field") else None
    print_row("`solve --fov` on one photograph, the whole process", ours, theirs, "of `solve-field`")


def time_hopeless_frame(tool: Tool, frame: Path) -> None:
    tool.cost("solve", frame, exit_code=3)  # The first run builds the indexes.
    cost = tool.cost("solve", frame, exit_code=3)
    print_row(f"`solve` on a hopeless frame, the whole process, in {cost.peak_mb:.0f} MB", cost)


def draw_hopeless_frame(path: Path) -> Path:
    """Spots that are no stars, and enough of them that every search is tried."""
    side_px, spots = 1024, 150
    image = Image.effect_noise((side_px, side_px), 3)
    places = random.Random(1)
    for spot in range(spots):
        x, y = places.randrange(side_px - 3), places.randrange(side_px - 3)
        image.paste(160, (x, y, x + 3, y + 3))
        image.putpixel((x + 1, y + 1), 170 + spot // 2)
    image.save(path)
    return path


def time_lost_in_space(tool: Tool) -> None:
    def stages(poses: int) -> tuple[Cost, Cost]:
        whole = tool.on_one_thread("run", "image-robustness", "--samples", poses)
        return tool.stages(["detection"], whole), tool.stages(["detection", "star_id"], whole)

    detection, both = (per_item(*costs, LONG_POSES - SHORT_POSES) for costs in zip(stages(SHORT_POSES), stages(LONG_POSES)))
    print_row("`image-robustness`, detection in one more frame", detection)
    print_row("the same with star identification, lost in space", both, Cost(LOST_MS, LOST_MS), "of LOST")


def time_campaign(tool: Tool, other: Tool | None, scenario: str, long_samples: int) -> None:
    def per_frame(by: Tool) -> Cost:
        def run(samples: int) -> Cost:
            return by.on_one_thread("run", scenario, "--samples", samples)

        return marginal(run, SHORT_SAMPLES, long_samples, FRAMES_IN_SAMPLE)

    print_row(f"`run {scenario}`, one more frame", per_frame(tool), per_frame(other) if other else None, "of the other build")


def main() -> None:
    parts = ["fits", "png", "photographs", "hopeless", "lost", "campaigns"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=os.environ.get("VBN_TEST_DATA"), help="the outside test data (VBN_TEST_DATA)")
    parser.add_argument("--beside", type=Path, metavar="VBN_DLL", help="another build, to compare the campaigns with")
    parser.add_argument("--tool", type=Path, metavar="VBN_DLL", help="the build to time, in place of ./vbn")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    options = parser.parse_args()

    with tempfile.TemporaryDirectory(prefix="vbn-speed-") as name:
        folder = Path(name)
        tool = Tool(["dotnet", str(options.tool)] if options.tool else [str(ROOT / "vbn")], folder)
        other = Tool(["dotnet", str(options.beside)], folder) if options.beside else None

        # The first command also builds the tool. Its frame is much like the reference one, and stands in where that is absent.
        tool.cost("render", "earth-mars", "--limit", 1)
        h = yardstick(options.data / "reference/example-set/0000.png" if options.data else tool.out / "0000.png")
        print("| work | CPU time | wall time |\n|---|---|---|")
        print_row("the yardstick H", h)
        for image_format in ("fits", "png"):
            if image_format in options.only:
                time_sets(tool, image_format, h)
        if "photographs" in options.only and options.data:
            time_photographs(tool, sorted((options.data / "real/images/tetra3_blackfly").resolve().glob("*.tiff")), h)
        if "hopeless" in options.only:
            time_hopeless_frame(tool, draw_hopeless_frame(folder / "hopeless.png"))
        if "lost" in options.only:
            time_lost_in_space(tool)
        if "campaigns" in options.only:
            time_campaign(tool, other, "earth-mars", LONG_SAMPLES)
            time_campaign(tool, other, "earth-mars-precise", LONG_PRECISE_SAMPLES)


if __name__ == "__main__":
    main()

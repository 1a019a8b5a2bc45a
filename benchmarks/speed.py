#!/usr/bin/python3
"""Times the tool's commands against a yardstick taken in the same run, and prints the table of docs/performance.md.

The cost of one more frame is the difference between a long batch and a short one, over the difference in frames.
A shared machine's speed wanders, so each cost is measured several times, each time right beside what it is compared with.
"""

import argparse
import csv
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
CACHE = ROOT / "artifacts/speed-cache"

SHORT_FRAMES, LONG_FRAMES = 100, 500
SHORT_POSES, LONG_POSES = 300, 1000
SHORT_PHOTOS, LONG_PHOTOS = 20, 220
SHORT_SAMPLES, LONG_SAMPLES, LONG_PRECISE_SAMPLES = 2, 10, 4
FRAMES_IN_SAMPLE = 740
YARDSTICK_PASSES = 21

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


Measurement = Callable[[], Cost]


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
        environment = {**os.environ, "VBN_CACHE": str(CACHE)}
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


def marginal(measure: Callable[[int], Cost], short: int, long: int, items_each: int = 1) -> Cost:
    of_short, of_long = measure(short), measure(long)
    more_items = (long - short) * items_each
    return Cost((of_long.cpu_ms - of_short.cpu_ms) / more_items, (of_long.wall_ms - of_short.wall_ms) / more_items)


def yardstick(frame: Path) -> Measurement:
    """H: one Huffman-only pass of the system's zlib over a frame's 16-bit pixels."""
    counts = list(Image.open(frame).getdata())
    pixels = struct.pack(f">{len(counts)}H", *counts)

    def one_pass() -> Cost:
        cpu_s, wall_s = time.process_time(), time.perf_counter()
        packer = zlib.compressobj(strategy=zlib.Z_HUFFMAN_ONLY)
        packer.compress(pixels)
        packer.flush()
        return Cost(1000 * (time.process_time() - cpu_s), 1000 * (time.perf_counter() - wall_s))

    return lambda: median([one_pass() for _ in range(YARDSTICK_PASSES)])


@dataclass(frozen=True)
class Table:
    """Prints each row as soon as it is measured."""

    repeats: int

    def add(self, work: str, measure: Measurement, against: Measurement | None = None, unit: str = "") -> None:
        pairs = [(measure(), against() if against else None) for _ in range(self.repeats)]
        cost = median([ours for ours, _ in pairs])
        cpu = self.cell(cost.cpu_ms, [ours.cpu_ms / theirs.cpu_ms for ours, theirs in pairs if theirs], unit)
        wall = self.cell(cost.wall_ms, [ours.wall_ms / theirs.wall_ms for ours, theirs in pairs if theirs], unit)
        print(f"| {work} | {cpu} | {wall} |", flush=True)

    @staticmethod
    def cell(ms: float, ratios: Sequence[float], unit: str) -> str:
        figure = f"{ms:.0f} ms" if ms >= 100 else f"{ms:.2f} ms"
        return f"{figure} = {statistics.median(ratios):.2f} {unit} ({min(ratios):.2f} to {max(ratios):.2f})" if ratios else figure


def time_sets(table: Table, tool: Tool, other: Tool | None, image_format: str, h: Measurement) -> None:
    def set_of(frames: int) -> Path:
        return tool.folder / f"set-{frames}"

    def render(frames: int, by: Tool = tool) -> Cost:
        return by.on_one_thread("render", "earth-mars", "--format", image_format, "--limit", frames, out=set_of(frames))

    def navigate(frames: int) -> Cost:
        return tool.on_one_thread("navigate", set_of(frames))

    def render_by_other() -> Cost:
        return marginal(lambda frames: render(frames, other or tool), SHORT_FRAMES, LONG_FRAMES)

    name = image_format.upper()
    table.add(f"`render`, one more {name} frame", lambda: marginal(render, SHORT_FRAMES, LONG_FRAMES), h, "H")
    table.add(f"`navigate`, one more {name} frame", lambda: marginal(navigate, SHORT_FRAMES, LONG_FRAMES), h, "H")
    if other:
        table.add(f"`render`, {name}", lambda: marginal(render, SHORT_FRAMES, LONG_FRAMES), render_by_other, "of the other build")


def round_trip(tool: Tool, folder: Path) -> Cost:
    """Sends each frame when the last is answered, as a bench would, and times those that come once the tool is warm."""
    with open(folder / "frames.csv", encoding="utf-8") as table:
        lines = [json.dumps(row) for row in csv.DictReader(table)]
    environment = {**os.environ, "VBN_CACHE": str(CACHE)}
    command = [*tool.command, "stream", str(folder)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment) as process:
        assert process.stdin and process.stdout
        answered_s = []
        for line in lines:
            print(line, file=process.stdin, flush=True)
            answer = json.loads(process.stdout.readline())
            answered_s.append(time.perf_counter())
            if answer["status"] == "error":
                raise SystemExit(f"stream refused a frame: {answer['reason']}")
    wall_ms = 1000 * (answered_s[-1] - answered_s[SHORT_FRAMES - 1]) / (len(lines) - SHORT_FRAMES)
    return Cost(wall_ms, wall_ms)


def time_stream(table: Table, tool: Tool, h: Measurement) -> None:
    """It is timed by the clock alone."""
    sets = {frames: tool.folder / f"set-{frames}" for frames in (SHORT_FRAMES, LONG_FRAMES)}
    for frames, folder in sets.items():
        tool.cost("render", "earth-mars", "--format", "fits", "--limit", frames, out=folder)

    def added() -> Cost:
        in_batch = marginal(lambda frames: tool.on_one_thread("navigate", sets[frames]), SHORT_FRAMES, LONG_FRAMES)
        added_ms = round_trip(tool, sets[LONG_FRAMES]).wall_ms - in_batch.wall_ms
        return Cost(added_ms, added_ms)

    table.add("`stream`, from a FITS frame's line to its answer", lambda: round_trip(tool, sets[LONG_FRAMES]), h, "H")
    table.add("the same, less `navigate`'s time for that frame", added)


def time_photographs(table: Table, tool: Tool, photographs: Sequence[Path], h: Measurement) -> None:
    def solve(count: int) -> Cost:
        batch = Path(tempfile.mkdtemp(dir=tool.folder))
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

    def typical(solver: Callable[[Path], Cost]) -> Measurement:
        return lambda: median([solver(photograph) for photograph in photographs])

    solve_alone(photographs[0])  # The first run builds the index.
    table.add("`solve --fov`, one more photograph", lambda: marginal(solve, SHORT_PHOTOS, LONG_PHOTOS), h, "H")
    theirs = typical(solve_field) if shutil.which("solve-field") else None
    table.add("`solve --fov` on one photograph, the whole process", typical(solve_alone), theirs, "of `solve-field`")


def time_hopeless_frame(table: Table, tool: Tool, frame: Path) -> None:
    def solve() -> Cost:
        return tool.cost("solve", frame, exit_code=3)

    shutil.rmtree(CACHE, ignore_errors=True)
    building = solve()  # The first run builds the indexes, and takes the most memory.
    table.add(f"`solve` on a hopeless frame, the whole process, at most {max(building.peak_mb, solve().peak_mb):.0f} MB", solve)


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


def time_lost_in_space(table: Table, tool: Tool) -> None:
    def per_pose(*stages: str) -> Measurement:
        def run(poses: int) -> Cost:
            return tool.stages(stages, tool.on_one_thread("run", "image-robustness", "--samples", poses))

        return lambda: marginal(run, SHORT_POSES, LONG_POSES)

    table.add("`image-robustness`, detection in one more frame", per_pose("detection"))
    table.add("the same with star identification", per_pose("detection", "star_id"), lambda: Cost(LOST_MS, LOST_MS), "of LOST")


def time_campaign(table: Table, tool: Tool, other: Tool | None, scenario: str, long_samples: int) -> None:
    def per_frame(by: Tool) -> Measurement:
        def run(samples: int) -> Cost:
            return by.on_one_thread("run", scenario, "--samples", samples)

        return lambda: marginal(run, SHORT_SAMPLES, long_samples, FRAMES_IN_SAMPLE)

    table.add(f"`run {scenario}`, one more frame", per_frame(tool), per_frame(other) if other else None, "of the other build")


def main() -> None:
    parts = ["fits", "png", "stream", "photographs", "hopeless", "lost", "campaigns"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=os.environ.get("VBN_TEST_DATA"), help="the outside test data (VBN_TEST_DATA)")
    parser.add_argument("--beside", type=Path, metavar="VBN_DLL", help="another build, to compare the campaigns and the rendering with")
    parser.add_argument("--tool", type=Path, metavar="VBN_DLL", help="the build to time, in place of ./vbn")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--repeats", type=int, default=3, help="how often each cost is measured")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory(prefix="vbn-speed-") as name:
        folder = Path(name)
        tool = Tool(["dotnet", str(options.tool)] if options.tool else [str(ROOT / "vbn")], folder)
        other = Tool(["dotnet", str(options.beside)], folder) if options.beside else None

        # The first command also builds the tool. Its frame is much like the reference one, and stands in where that is absent.
        tool.cost("render", "earth-mars", "--limit", 1)
        h = yardstick(options.data / "reference/example-set/0000.png" if options.data else tool.out / "0000.png")
        print("| work | CPU time | wall time |\n|---|---|---|")
        table = Table(max(1, options.repeats))
        table.add("the yardstick H", h)
        for image_format in ("fits", "png"):
            if image_format in options.only:
                time_sets(table, tool, other, image_format, h)
        if "stream" in options.only:
            time_stream(table, tool, h)
        if "photographs" in options.only and options.data:
            time_photographs(table, tool, sorted((options.data / "real/images/tetra3_blackfly").resolve().glob("*.tiff")), h)
        if "hopeless" in options.only:
            time_hopeless_frame(table, tool, draw_hopeless_frame(folder / "hopeless.png"))
        if "lost" in options.only:
            time_lost_in_space(table, tool)
        if "campaigns" in options.only:
            time_campaign(table, tool, other, "earth-mars", LONG_SAMPLES)
            time_campaign(table, tool, other, "earth-mars-precise", LONG_PRECISE_SAMPLES)


if __name__ == "__main__":
    main()

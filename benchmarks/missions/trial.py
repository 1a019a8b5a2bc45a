"""Runs the tool on one mission."""

import resource
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .image_mistakes import spoil
from .inputs import read_table
from .mission import SPOILING_STREAM, Mission, prepare
from .score import Score, score

LONGEST_RUN_S = 900
BAD_INPUT = 2


@dataclass(frozen=True)
class Outcome:
    mission: Mission
    description: str
    score: Score
    navigate_cpu_s: float
    render_cpu_s: float
    beacons: int


def _children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass(frozen=True)
class Trial:
    tool: list[str]
    out: Path
    keep_images: bool

    def run(self, mission: Mission) -> Outcome:
        folder = self.out / mission.name
        record = prepare(mission, folder)
        options = ["--threads", "1", *(word for kernel in record.kernels for word in ("--kernel", str(folder / kernel)))]
        images, results = folder / "set", folder / "orbit"
        for stale in (images, results):
            shutil.rmtree(stale, ignore_errors=True)
        (folder / "log.txt").unlink(missing_ok=True)

        began = _children_cpu_s()
        source, failure = folder / "directions.csv", None
        if mission.has_images:
            source, failure = images, self._call(["render", str(folder / "scenario.toml"), *options], images, "frames.csv")
            if mission.mistake and not failure:
                options += spoil(mission.chance(SPOILING_STREAM, 0), mission.mistake, images)
        rendered = _children_cpu_s()
        failure = failure or self._call(["navigate", str(source), "--centre", record.centre, *options], results, "summary.json")
        navigated = _children_cpu_s()

        result = failure or score(results, folder / "truth.csv")
        if result.passes and not self.keep_images:
            for image in images.glob("*.png"):
                image.unlink()
        beacons = len({row["body"] for row in read_table(folder / ("plan.csv" if mission.has_images else "directions.csv"))})
        return Outcome(mission, record.description, result, navigated - rendered, rendered - began, beacons)

    def _call(self, arguments: list[str], out: Path, product: str) -> Score | None:
        """A score, if the command gave nothing to go on with. The log has the command, to run by hand, and what it said."""
        command = [*self.tool, *arguments, "--out", str(out)]
        with (out.parent / "log.txt").open("a", encoding="utf-8") as log:
            print(shlex.join(command), file=log)
            try:
                done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=LONGEST_RUN_S, check=False)
            except subprocess.TimeoutExpired:
                return Score("timed out", arguments[0])
            print(done.stdout + done.stderr, file=log)
        if done.returncode in (0, 3) and (out / product).exists():
            return None
        last_words = " ".join(done.stderr.strip().splitlines()[-2:])
        return Score("refused" if done.returncode in (BAD_INPUT, 3) else "crashed", f"{arguments[0]}: {last_words}")

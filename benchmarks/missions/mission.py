"""A mission's name, and the making of its folder."""

import itertools
import json
import tempfile
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

from .bodies import SUN
from .camera import draw_camera, draw_frames
from .chance import Chance, Impossible
from .families import FAMILIES
from .flight import draw_flight
from .image_mistakes import IMAGE_CAUSES, misdescribe
from .mistakes import CAUSES, mismeasured, miswrite
from .sightings import draw_sightings
from .truth_table import write_truth
from .user import describe_scenario, describe_table

KINDS = ("table", "images", "mistake", "image-mistake")
CAUSES_BY_KIND: dict[str, Mapping[str, tuple[str, ...]]] = {"mistake": CAUSES, "image-mistake": IMAGE_CAUSES}
# The mistakes that only some families can have.
FAMILIES_BY_MISTAKE = {"ephemeris": ["asteroid-flyby"], "radius": ["approach", "earth-orbit", "moon-flyby"]}
# The truth and the user draw apart, so that a change to what the user writes leaves the missions as they are.
TRUTH_STREAM, USER_STREAM, SPOILING_STREAM = 0, 1, 2


@dataclass(frozen=True)
class Mission:
    seed: int
    kind: str
    number: int

    @property
    def family(self) -> str:
        families = FAMILIES_BY_MISTAKE.get(self.mistake, list(FAMILIES))
        return families[self.number % len(families)]

    @property
    def mistake(self) -> str:
        """Empty where every input is right."""
        mistakes = list(CAUSES_BY_KIND.get(self.kind, [""]))
        return mistakes[self.number % len(mistakes)]

    @property
    def has_images(self) -> bool:
        return self.kind in ("images", "image-mistake")

    @property
    def name(self) -> str:
        return f"{self.seed}-{self.kind}-{self.number:03}"

    def chance(self, stream: int, attempt: int) -> Chance:
        return Chance(self.seed, KINDS.index(self.kind), self.number, stream, attempt)


@dataclass(frozen=True)
class Record:
    """What the tool's command line needs, and what the mission is. It is written last, as mission.json."""

    centre: str
    kernels: list[str]
    description: str


def _draw(mission: Mission, attempt: int, folder: Path, scratch: Path) -> Record:
    truth, user = mission.chance(TRUTH_STREAM, attempt), mission.chance(USER_STREAM, attempt)
    flight = draw_flight(truth, mission.family, mission.has_images, scratch, mission.mistake)
    if mission.has_images:
        camera = draw_camera(truth)
        schedule = draw_frames(truth, flight, camera)
        inputs = describe_scenario(user, flight, camera, schedule)
        if mission.mistake:
            misdescribe(user, mission.mistake, camera, schedule, inputs)
    else:
        sightings = draw_sightings(truth, flight)
        schedule = sightings.schedule
        inputs = describe_table(user, flight, mismeasured(truth, mission.mistake, sightings))
        if mission.mistake:
            miswrite(user, mission.mistake, inputs)
    inputs.write(folder)
    write_truth(folder / "truth.csv", flight, schedule, SUN if inputs.centre == SUN.name else flight.route.centre)
    return Record(inputs.centre, [kernel.name for kernel in inputs.kernels], "; ".join(inputs.notes))


def prepare(mission: Mission, folder: Path) -> Record:
    """Draws the mission, unless the folder already holds it."""
    path = folder / "mission.json"
    folder.mkdir(parents=True, exist_ok=True)
    attempts = itertools.count()
    while not path.exists():
        with tempfile.TemporaryDirectory() as scratch:
            try:
                record = _draw(mission, next(attempts), folder, Path(scratch))
            except Impossible:
                continue
        path.write_text(json.dumps(asdict(record), indent=2) + "\n", encoding="utf-8")
    return Record(**json.loads(path.read_text(encoding="utf-8")))

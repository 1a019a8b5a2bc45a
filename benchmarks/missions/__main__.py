"""Draws missions at random, has the tool navigate them, and scores it against an independent truth."""

import argparse
import itertools
import os
import shlex
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from .families import FAMILIES
from .mission import KINDS, Mission
from .report import print_failures, print_table, shortfalls, write_missions
from .self_check import self_check
from .trial import Trial

ROOT = Path(__file__).resolve().parents[2]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="run.sh", description=__doc__)
    parser.add_argument("--tables", type=int, default=300, metavar="N", help="tables of directions (default: 300)")
    parser.add_argument("--images", type=int, default=60, metavar="N", help="image sets (default: 60)")
    parser.add_argument("--mistakes", type=int, default=0, metavar="N", help="tables with one mistake each (default: 0)")
    parser.add_argument("--image-mistakes", type=int, default=0, metavar="N", help="image sets with one mistake each (default: 0)")
    parser.add_argument("--seed", type=int, default=1, metavar="S", help="default: 1")
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES), metavar="NAME", help=", ".join(FAMILIES))
    parser.add_argument("--only", nargs="+", metavar="MISSION", help="just these missions, such as table-17 or images-3")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), metavar="N", help="missions at a time (default: all cores)")
    parser.add_argument("--tool", default=shlex.quote(str(ROOT / "vbn")), metavar="COMMAND", help="default: this checkout's vbn")
    parser.add_argument("--keep-images", action="store_true", help="of the sets that pass too")
    parser.add_argument("--out", type=Path, default=Path("out/missions"), metavar="DIR", help="missions that are there are not drawn again")
    parser.add_argument("--self-check", action="store_true", help="checks the generator instead")
    return parser


def _counts(options: argparse.Namespace) -> tuple[int, ...]:
    """Of each kind."""
    return options.tables, options.images, options.mistakes, options.image_mistakes


def _missions(parser: argparse.ArgumentParser, options: argparse.Namespace) -> list[Mission]:
    missions = []
    for name in options.only or []:
        kind, _, number = name.rpartition("-")
        if kind not in KINDS or not number.isdecimal():
            parser.error(f"{name} is not a mission. Write one such as table-17 or images-3.")
        missions.append(Mission(options.seed, kind, int(number)))
    if not options.only:
        for kind, count in zip(KINDS, _counts(options)):
            every = (Mission(options.seed, kind, number) for number in itertools.count())
            missions += itertools.islice((each for each in every if each.family in options.families), count)
    return list(dict.fromkeys(missions))


def main() -> int:
    parser = _parser()
    options = parser.parse_args()
    if options.self_check:
        return 0 if self_check() else 1
    counts = _counts(options)
    if min(options.seed, *counts) < 0 or options.jobs < 1 or sum(counts) == 0:
        parser.error("The seed and the counts cannot be negative, and there must be a job and a mission.")
    missions = _missions(parser, options)
    trial = Trial(shlex.split(options.tool), options.out, options.keep_images)
    outcomes = []
    with ProcessPoolExecutor(options.jobs) as pool:
        for outcome in pool.map(trial.run, missions):
            outcomes.append(outcome)
            print_failures([outcome], options.out)
            sys.stdout.flush()
    write_missions(options.out / "missions.csv", outcomes)
    print_table(outcomes)
    found = shortfalls(outcomes)
    print("", *found or ["The study is passed."], sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())

"""Writes missions.csv, prints the table and the failures, and says whether the study is passed."""

import math
import statistics
from dataclasses import asdict
from pathlib import Path

from .families import FAMILIES
from .inputs import write_table
from .mission import CAUSES_BY_KIND
from .score import MOST_SIGMAS
from .trial import Outcome

LEAST_GOOD_SHARE = 0.97
LEAST_NEES, MOST_NEES = 3.0, 8.0
MOST_BOUND_SIGMAS = 15
MOST_BROKEN_SHARE, LEAST_NAMED_SHARE = 0.01, 0.8


def _good_share(outcomes: list[Outcome]) -> float:
    return sum(each.score.is_good for each in outcomes) / len(outcomes)


def _misleading(outcomes: list[Outcome]) -> int:
    return sum(each.score.misleads for each in outcomes)


def _nees(outcomes: list[Outcome]) -> list[float]:
    return [each.score.nees for each in outcomes if each.score.is_good] or [math.nan]


def _bound_sigmas(outcomes: list[Outcome]) -> float:
    """The median protection level over the length of the 1σ, of the right missions with two beacons or more."""
    scores = [each.score for each in outcomes if not each.mission.mistake and each.beacons > 1 and each.score.is_good]
    return statistics.median([score.protection_km / score.claim_km for score in scores] or [math.nan])


def _is_named(outcome: Outcome) -> bool:
    return outcome.score.finding.partition(":")[0] in CAUSES_BY_KIND[outcome.mission.kind][outcome.mission.mistake]


def _tally(mistaken: list[Outcome]) -> tuple[int, int, int]:
    """How many are good and outside their bound, how many are not good, and how many of those name the right cause first."""
    caught = [each for each in mistaken if not each.score.is_good]
    return sum(each.score.breaks_bound for each in mistaken), len(caught), sum(map(_is_named, caught))


def _groups(outcomes: list[Outcome]) -> dict[tuple[str, str], list[Outcome]]:
    groups = {
        (kind, family): [each for each in outcomes if each.mission.kind == kind and family in (each.mission.family, "all")]
        for kind in ("table", "images")
        for family in [*FAMILIES, "all"]
    }
    return {key: group for key, group in groups.items() if group}


def _mistaken(outcomes: list[Outcome]) -> dict[str, list[Outcome]]:
    groups = {kind: [each for each in outcomes if each.mission.kind == kind] for kind in CAUSES_BY_KIND}
    return {kind: group for kind, group in groups.items() if group}


def write_missions(path: Path, outcomes: list[Outcome]) -> None:
    rows = []
    for each in outcomes:
        row: dict[str, object] = {"mission": each.mission.name, "family": each.mission.family}
        row |= asdict(each.score)
        row |= {"navigate_cpu_s": round(each.navigate_cpu_s, 2), "render_cpu_s": round(each.render_cpu_s, 2)}
        rows.append(row | {"description": each.description})
    write_table(path, rows)


def print_failures(outcomes: list[Outcome], out: Path) -> None:
    for each in outcomes:
        score = each.score
        is_caught = each.mission.mistake and not score.breaks_bound and (score.is_good or _is_named(each))
        if not is_caught and (each.mission.mistake or not score.passes):
            sigmas = f"{score.filtered_sigmas:.1f}σ filtered, {score.smoothed_sigmas:.1f}σ smoothed, NEES {score.nees:.3g}"
            sigmas += f", {score.share_of_bound:.2g} of its bound"
            print(f"{out / each.mission.name}: {score.verdict}" + ("" if math.isnan(score.nees) else f", {sigmas}"))
            print(f"    {each.mission.family}: {each.description}")
            if score.finding:
                print(f"    {score.finding}")


def print_table(outcomes: list[Outcome]) -> None:
    print(f"\n| kind | family | count | good | good, over {MOST_SIGMAS:.0f}σ | mean NEES | median NEES | CPU, s |\n" + "|---" * 8 + "|")
    for (kind, family), group in _groups(outcomes).items():
        cpu_s = statistics.fmean(each.navigate_cpu_s + each.render_cpu_s for each in group)
        nees = f"{statistics.fmean(_nees(group)):.1f} | {statistics.median(_nees(group)):.1f}"
        print(f"| {kind} | {family} | {len(group)} | {_good_share(group):.1%} | {_misleading(group)} | {nees} | {cpu_s:.1f} |")
    if not math.isnan(bound_sigmas := _bound_sigmas(outcomes)):
        print(f"\nWith two beacons or more, the median protection level is {bound_sigmas:.1f} times the 1σ.")
    for kind, mistaken in _mistaken(outcomes).items():
        print(f"\n| {kind} | count | good, outside the bound | not good | of those, named first |\n" + "|---" * 5 + "|")
        for name in [*CAUSES_BY_KIND[kind], "all"]:
            group = [each for each in mistaken if name in (each.mission.mistake, "all")]
            print(f"| {name} | {len(group)} | " + " | ".join(map(str, _tally(group))) + " |")


def shortfalls(outcomes: list[Outcome]) -> list[str]:
    """A family has too few image sets for a mean NEES of its own, so they count as one family."""
    found = []
    for (kind, family), group in _groups(outcomes).items():
        if family == "all" and _good_share(group) < LEAST_GOOD_SHARE:
            found.append(f"{kind}: {_good_share(group):.1%} are good, and {LEAST_GOOD_SHARE:.0%} must be.")
        if family == "all" and _misleading(group):
            found.append(f"{kind}: {_misleading(group)} good runs are over {MOST_SIGMAS:.0f}σ off.")
        nees = statistics.fmean(_nees(group))
        if (family == "all") == (kind == "images") and not LEAST_NEES <= nees <= MOST_NEES:
            found.append(f"{kind}, {family}: the mean NEES is {nees:.1f}, and must be from {LEAST_NEES:.0f} to {MOST_NEES:.0f}.")
    if _bound_sigmas(outcomes) > MOST_BOUND_SIGMAS:
        found.append(f"The median protection level must be under {MOST_BOUND_SIGMAS} times the 1σ.")
    for kind, mistaken in _mistaken(outcomes).items():
        broken, caught, named = _tally(mistaken)
        if broken > MOST_BROKEN_SHARE * len(mistaken):
            found.append(f"{kind}: {broken} are good and outside their bound, and at most {MOST_BROKEN_SHARE:.0%} may be.")
        if named < LEAST_NAMED_SHARE * caught:
            found.append(f"{kind}: {named} of the {caught} that are not good name the right cause, and {LEAST_NAMED_SHARE:.0%} must.")
    return found

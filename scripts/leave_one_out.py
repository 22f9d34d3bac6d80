"""Test the range and the design resistance on studies that they were not made from. The output is Markdown.

    python scripts/leave_one_out.py TABLES WORK

Run it after ``scripts/validate.py``, with the same folders. It solves each test three more times. Each study is then
judged by the statistics of all the others, and beside it stand the codes' design values for the same tests.
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import cache
from pathlib import Path
from statistics import fmean

from tables_of_tests import SETS, TITLES, Row, solved_rows

from fepipe.accuracy import calibration, like_tests
from fepipe.accuracy.like_tests import LikeTests
from fepipe.cluster import worker
from fepipe.design.fe import plan
from fepipe.design.fe.resistance import NoResistance, Resistance, peaks_of
from fepipe.design.fe.runs import Run
from fepipe.reading.reader import load_stored
from fepipe.results.store import read_result
from fepipe.studies import case_store
from fepipe.studies.cases import fingerprint

Others = Callable[[Hashable], list[LikeTests]]  # the statistics without a study
_SHEAR, _BENDING = ("ACI shear", "EC2 shear"), ("ACI 440.2R-17", "fib 90")
CODES = {  # by table: the methods of ACI, and of EC2 with fib Bulletin 90, for the way in which its tests failed
    "deep": _SHEAR,
    "wrapped": ("ACI shear", "fib 90 shear"),
    "flexure": _BENDING,
    "yang": _BENDING,
    "nanjing": _BENDING,
    "slender": _SHEAR,
}


def share(count: int, of: int) -> str:
    return f"{count} ({100 * count / of:.1f} %)"


def range_line(name: str, rows: list[Row], others: Others) -> str:
    """The last cell also counts the tests that lie outside the others' bounds, and so would be given no range."""
    sides, unbounded = [], []
    for one in (row["specimen"] for row in rows):
        tests = like_tests.find(one.likeness, one.model, others(one.study))
        if tests and (expected := tests.prediction):
            unbounded.append(side := (one.ratio > expected.high) - (one.ratio < expected.low))
            if not like_tests.objection(one.likeness, tests):
                sides.append(side)
    studies = len({row["specimen"].study for row in rows})
    inside = f"{len(sides)} | {held(sides)} | {sides.count(-1)} | {sides.count(1)}"
    return f"| {TITLES[name]} | {len(rows)} | {studies} | {inside} | {held(unbounded)} of {len(unbounded)} |"


def held(sides: list[int]) -> str:
    return f"{100 * sides.count(0) / len(sides):.1f} %" if sides else ""


def resistance(row: Row, folder: Path, others: Others) -> Resistance | None:
    with suppress(NoResistance):
        members = {run: one for (_, run), one in plan.as_given(row["member"], load_stored).members.items()}
        files = {
            run: case_store.find(folder, fingerprint(one), [worker.identify("builtin")]) for run, one in members.items()
        }
        results = {run: read_result(folder / name) for run, name in files.items()}
        return Resistance(peaks_of(members[Run.MEAN], results, others(row["specimen"].study)))
    return None


def margins(ratios: list[float]) -> str:
    """The tests below their design value, and the mean of test over it."""
    return f"{share(sum(ratio < 1 for ratio in ratios), len(ratios))}, {fmean(ratios):.2f}" if ratios else ""


def design_line(name: str, rows: list[Row]) -> str:
    cells = [margins([row["test_failure_load_kN"] / row["design"] for row in rows])]
    gain = ""
    for method in CODES.get(name, (None, None)):
        covered = [(row, load) for row in rows if (load := row.get(f"failure_load_kN: {method}, factored"))]
        some = f" of {len(covered)}" if 0 < len(covered) < len(rows) else ""
        cells.append(margins([row["test_failure_load_kN"] / load for row, load in covered]) + some)
        gain = f"{fmean(row['design'] / load for row, load in covered):.2f}" if covered else ""
    return f"| {TITLES[name]} | {len(rows)} | {' | '.join(cells)} | {gain} |"


def main(tables: str, work: str) -> None:
    sets = [tests for name in TITLES for tests in SETS if tests.name == name]
    solved = {tests.name: solved_rows(tests, Path(tables), Path(work), fe=True) for tests in sets}
    solved = {name: [row for row in rows if row["specimen"]] for name, rows in solved.items()}
    specimens = [row["specimen"] for rows in solved.values() for row in rows]
    others = cache(lambda study: calibration.grouped(one for one in specimens if one.study != study))

    print("| Tests | Count | Studies | With a range | In it | Below | Above | In it, whatever the bounds |")
    print("|---" * 8 + "|")
    for name, rows in solved.items():
        print(range_line(name, rows, others))

    print("\n| Tests | With a design value | FE | ACI | EC2, fib | FE over EC2, fib |\n|---|---|---|---|---|---|")
    below = defaultdict(list)
    for name, rows in solved.items():
        found = [(row, resistance(row, Path(work) / name, others)) for row in rows]
        designed = [row | {"design": one.design_value().value / 1000} for row, one in found if one]
        print(design_line(name, designed) if designed else f"| {TITLES[name]} | 0 | | | | |")
        for row in (row for row in designed if row["test_failure_load_kN"] < row["design"]):
            ratio = row["test_failure_load_kN"] / row["design"]
            below[name].append(f"{' '.join(filter(None, [row.get('study'), row['name']]))} ({ratio:.2f})")
    print("\nBelow their design value, with test over it:\n")
    for name, tests in below.items():
        print(f"- {TITLES[name]}: {'; '.join(tests)}")


if __name__ == "__main__":
    main(*sys.argv[1:])

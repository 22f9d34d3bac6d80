"""Score the default analysis of beams in a few minutes: even samples of the tables of tests, the jumps and the mesh.

    scripts/scorecard [TABLES]

TABLES is the folder that ``scripts/validate.py`` takes; a table that it lacks is named and left out. The output is
Markdown. Samples this small tell a change of the solver from noise only where a mean or a CoV moves by over 0.02.
"""

import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
from validate import ACI, REPEATED, SETS, TestSet, spread

import fepipe
from fepipe import pipeline
from fepipe.model.base import Member
from fepipe.reading import writer
from fepipe.results.result import Result
from fepipe.studies.statistics import modes_agree

B6 = {
    "kind": "beam",
    "geometry": {"span": 6000, "width": 300, "height": 500},
    "concrete": {"fcm": 33},
    "bars": [
        {"depth": 450, "count": 4, "diameter": 20, "yield_strength": 500},
        {"depth": 50, "count": 2, "diameter": 12, "yield_strength": 500},
    ],
    "stirrups": {"diameter": 8, "spacing": 200},
    "frp": {"width": 200, "length": 5400, "ply_thickness": 1.2, "modulus": 165_000, "strength": 2800},
    "loading": {"type": "four-point", "shear_span": 2000},
}
BARE = {"stirrups": None}
SERIES = (  # each value is 2 % over the last
    ("A 6 m beam, plate length", B6, {}, "frp.length", 2900 * 1.02 ** np.arange(10)),
    ("The same without stirrups, shear span", B6, BARE, "loading.shear_span", 500 * 1.02 ** np.arange(5)),
    ("A3 without stirrups, shear span", "lisauskas/A3", BARE, "loading.shear_span", 180 * 1.02 ** np.arange(4)),
    ("The same", "lisauskas/A3", BARE, "loading.shear_span", 260 * 1.02 ** np.arange(4)),
    ("The same, across the border at 2 d", "lisauskas/A3", BARE, "loading.shear_span", 330 * 1.02 ** np.arange(4)),
)
# Beams of each table, evenly spaced: for the scores, and for the mesh.
SAMPLES = {"deep": 32, "wrapped": 14, "yang": 24, "nanjing": 24, "hong": 3}
SAMPLES |= {"slender": 32, "bare": 16, "frp-bars": 16, "fibres": 10}
MESH_SAMPLES = {"deep": 5, "wrapped": 2, "yang": 3}


def solve(inputs: dict[str, Any]) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        return pipeline.solve(fepipe.load(inputs), Path(folder), "builtin", wants_fields=False).result


def solve_all(pool: ProcessPoolExecutor, beams: list[Member]) -> list[Result]:
    return list(pool.map(solve, map(writer.inputs, beams)))


def peaks(pool: ProcessPoolExecutor, beams: list[Member]) -> np.ndarray:
    """In kN, and NaN for a beam that reached no failure."""
    return np.array([result.peak_load_kN or np.nan for result in solve_all(pool, beams)])


def evenly(beams: list[Member], count: int) -> list[Member]:
    return [beams[len(beams) * (2 * index + 1) // (2 * count)] for index in range(count)]


def beams_of(tests: TestSet, tables: Path) -> list[Member]:
    beams = [case.member() for case in tests.study(tables).cases() if case.verdict is None]
    return [beam for beam in beams if tests.name != "nanjing" or not beam.measured.study.startswith(REPEATED)]


def print_score(name: str, tests: TestSet | None, beams: list[Member], results: list[Result]) -> None:
    """Test over predicted load, beside the table's rival."""
    ratios, rivals, right = [], [], 0
    for beam, result in zip(beams, results, strict=True):
        test = beam.measured.failure_load / 1000
        ratios += [test / result.peak_load_kN] if result.peak_load_kN else []
        right += bool(modes_agree(result.failure_mode, beam.measured.failure_mode or (tests and tests.mode)))
        column, factor = (tests.rival, tests.rival_factor) if tests else (ACI, 1.0)
        rows = [row for row in result.comparison if f"{row.quantity}_{row.unit}: {row.method}" == column]
        rivals += [test / (factor * row.value) for row in rows if row.value]
    scores = ["{mean:.2f}, {cov:.3f}".format(**spread(some)) if len(some) > 1 else "" for some in (ratios, rivals)]
    has_modes = (tests and tests.mode) or any(beam.measured.failure_mode for beam in beams)
    modes = f"{100 * right / len(beams):.0f} %" if has_modes else ""
    rival = f"{column.partition(': ')[2]}: {scores[1]}" if scores[1] else ""
    print(f"| {name} | {len(ratios)} of {len(beams)} | {scores[0]} | {modes} | {rival} |", flush=True)


def print_scores(pool: ProcessPoolExecutor, tables: dict[str, list[Member]]) -> None:
    print("| Table | Named a failure | Test over FE: mean, CoV | Right mode | Rival |\n|---|---|---|---|---|")
    nine = [fepipe.load(f"lisauskas/{kind}{series}") for series in "123" for kind in "ABC"]
    print_score("lisauskas", None, nine, solve_all(pool, nine))
    for tests in (tests for tests in SETS if tests.name in tables):
        beams = evenly(tables[tests.name], SAMPLES[tests.name])
        print_score(tests.name, tests, beams, solve_all(pool, beams))


def print_jumps(pool: ProcessPoolExecutor) -> None:
    print("\n| Varied in steps of 2 % | mm | Peaks, kN | Greatest step |\n|---|---|---|---|")
    for name, model, changes, key, values in SERIES:
        loads = peaks(pool, [fepipe.load(model, changes | {key: float(value)}) for value in values])
        step = np.max([abs(after / before - 1) for before, after in pairwise(loads)])
        listed = ", ".join(f"{load:.0f}" for load in loads)
        print(f"| {name} | {values[0]:.0f} to {values[-1]:.0f} | {listed} | {100 * step:.1f} % |", flush=True)


def print_mesh(pool: ProcessPoolExecutor, tables: dict[str, list[Member]]) -> None:
    print("\n| Table | Change of the peak with half the element size, % |\n|---|---|")
    samples = {name: evenly(tables[name], count) for name, count in MESH_SAMPLES.items() if name in tables}
    for name, given in ({"lisauskas/A3": [fepipe.load("lisauskas/A3")]} | samples).items():
        beams = [fepipe.load(beam, {"analysis.cracks": "free"}) for beam in given]
        halved = [
            fepipe.load(beam, {"mesh.size_along": beam.plane_sizes[0] / 2, "mesh.size": beam.plane_sizes[1] / 2})
            for beam in beams
        ]
        fine, default = np.split(peaks(pool, halved + beams), 2)
        print(f"| {name} | {', '.join(f'{100 * change:+.1f}' for change in fine / default - 1)} |", flush=True)


def main(folder: str | None = None) -> None:
    start, wanted = time.monotonic(), [tests for tests in SETS if tests.name in SAMPLES]
    present = [tests for tests in wanted if folder and (Path(folder) / tests.table).is_file()]
    if missing := sorted({tests.table for tests in wanted if tests not in present}):
        print(f"Not found in {folder or 'a folder of tables, as none is given'}, and left out: {', '.join(missing)}\n")
    tables = {tests.name: beams_of(tests, Path(folder or "")) for tests in present}
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        print_scores(pool, tables)
        print_jumps(pool)
        print_mesh(pool, tables)
    print(f"\nThat took {(time.monotonic() - start) / 60:.1f} minutes.")


if __name__ == "__main__":
    main(*sys.argv[1:])

"""How far the default peak moves with the mesh, and with small changes of a beam. The output is Markdown.

    python scripts/steadiness.py [TABLES]

TABLES is the folder that ``scripts/validate.py`` takes. Without it the mesh is left out.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from scorecard import beams_of, evenly, solve_all
from tables_of_tests import SETS

import fepipe
from fepipe.model.base import Member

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
SHORT = {  # of the sort of the tests in shear
    "kind": "beam",
    "geometry": {"span": 3800, "width": 200, "height": 450, "overhang": 450},
    "concrete": {"fcm": 35},
    "bars": [{"depth": 400, "count": 4, "diameter": 25, "yield_strength": 550}],
    "stirrups": {"diameter": 6, "spacing": 150},
    "loading": {"type": "four-point", "shear_span": 1000},
}
STRONG = {  # whose strut has little strength left once it has cracked
    "kind": "beam",
    "geometry": {"span": 2000, "width": 200, "height": 400, "overhang": 400},
    "concrete": {"fcm": 70},
    "bars": [{"depth": 356, "count": 3, "diameter": 30, "yield_strength": 550}],
    "loading": {"type": "four-point", "shear_span": 356},
}
SMALL = {  # whose stiff plate splits the cover long before the peak
    "kind": "beam",
    "geometry": {"span": 1790, "width": 120, "height": 250, "overhang": 250},
    "concrete": {"fcm": 33.6},
    "bars": [{"depth": 220, "area": 180, "yield_strength": 520}],
    "stirrups": {"diameter": 4, "spacing": 110},
    "frp": {"width": 100, "length": 1500, "ply_thickness": 1.2, "modulus": 165_000, "strength": 2800},
    "loading": {"type": "four-point", "shear_span": 710},
}
WRAPPED = {  # whose diagonal crack only light strips cross
    "kind": "beam",
    "geometry": {"span": 2400, "width": 200, "height": 300, "overhang": 300},
    "concrete": {"fcm": 40},
    "bars": [{"depth": 260, "area": 1800, "yield_strength": 700}, {"depth": 40, "area": 200, "yield_strength": 500}],
    "wraps": [{"scheme": "U", "ply_thickness": 0.11, "modulus": 230e3, "strength": 2500, "width": 50, "spacing": 150}],
    "loading": {"type": "four-point", "shear_span": 900},
}
A3, BARE, STEPS = "lisauskas/A3", {"stirrups": None}, 1.02 ** np.arange(71)  # which end at 4
PLATE = {"frp.ply_thickness": 1.2, "frp.modulus": 165_000}  # which tears off the cover while it is short
SPANS = 520 * STEPS[:36]
SERIES = (
    ("A 6 m beam, plate length of 2.6 to 5.2 m", B6, {}, "frp.length", 2600 * STEPS[:36]),
    ("A3, sheet length of 0.6 to 1.07 m", A3, {}, "frp.length", 600 * STEPS[:30]),
    ("A3 with a 1.2 mm plate of that length", A3, PLATE, "frp.length", 600 * STEPS[:30]),
    ("A 1.8 m beam with such a plate of 0.5 to 1.6 m", SMALL, {}, "frp.length", 500 * STEPS[:60]),
    ("A beam with stirrups, a/d of 1 to 4", SHORT, {}, "loading.shear_span", 400 * STEPS),
    ("The same without stirrups", SHORT, BARE, "loading.shear_span", 400 * STEPS),
    ("A3 without stirrups, shear span of 0.17 to 0.55 m", A3, BARE, "loading.shear_span", 170 * STEPS[:60]),
    ("A bare web of 70 MPa with 3 % of bars, a/d of 1 to 1.8", STRONG, {}, "loading.shear_span", 356 * STEPS[:31]),
    *(
        (f"A bare web with {one} wraps, a/d of 2 to 4", WRAPPED, {"wraps.1.scheme": one}, "loading.shear_span", SPANS)
        for one in ("side", "U", "full")
    ),
)
STIRRUP_DIAMETERS = 3 * 1.1 ** np.arange(15)  # mm, each with 21 % more steel than the last
REFINED = {"deep": 8, "wrapped": 4, "yang": 4, "nanjing": 4, "flexure": 3, "slender": 3, "frp-bars": 2}
REFINED |= {"hong": 1, "fibres": 1}


def peaks(pool: ProcessPoolExecutor, beams: list[Member]) -> np.ndarray:
    """In kN, and NaN for a beam that reached no failure."""
    return np.array([result.peak_load_kN or np.nan for result in solve_all(pool, beams)])


def with_rows(beam: Member, rows: int) -> Member:
    """The elements keep their shape."""
    along, up = (size * 12 / rows for size in beam.plane_sizes)
    return fepipe.load(beam, {"mesh.size_along": along, "mesh.size": up})


def print_jumps(pool: ProcessPoolExecutor) -> None:
    print("| Varied in steps of 2 % | Steps | Over 5 % | Greatest |\n|---|---|---|---|")
    for name, model, changes, key, values in SERIES:
        loads = peaks(pool, [fepipe.load(model, changes | {key: float(value)}) for value in values])
        steps = 100 * np.abs(loads[1:] / loads[:-1] - 1)
        print(f"| {name} | {len(steps)} | {(steps > 5).sum()} | {steps.max():.1f} % |", flush=True)


def print_stirrups(pool: ProcessPoolExecutor) -> None:
    print("\n| Stirrups from none to 0.7 %, at a/d | Steps | Losses over 2 % | Least gain |\n|---|---|---|---|")
    webs = [BARE, *({"stirrups.diameter": float(diameter)} for diameter in STIRRUP_DIAMETERS)]
    for ratio in (1, 1.5, 2, 2.5, 3, 4):
        loads = peaks(pool, [fepipe.load(SHORT, web | {"loading.shear_span": 400 * ratio}) for web in webs])
        gains = 100 * (loads[1:] / np.maximum.accumulate(loads)[:-1] - 1)
        print(f"| {ratio} | {len(gains)} | {(gains < -2).sum()} | {gains.min():+.1f} % |", flush=True)


def print_mesh(pool: ProcessPoolExecutor, tables: dict[str, list[Member]]) -> None:
    loads = np.array([peaks(pool, [with_rows(beam, rows) for beam in tables["deep"]]) for rows in (10, 12, 14)])
    spreads = 100 * np.ptp(loads, axis=0) / loads.mean(axis=0)
    median, most, greatest = np.nanquantile(spreads, [0.5, 0.9, 1])
    print(
        f"\nOver 10, 12 and 14 rows, the peaks of {np.isfinite(spreads).sum()} short beams spread by a median of "
        f"{median:.1f} %; nine in ten by up to {most:.1f} %, and the worst by {greatest:.1f} %.",
        flush=True,
    )
    beams = [beam for name, count in REFINED.items() for beam in evenly(tables[name], count)]
    changes = 100 * (peaks(pool, [with_rows(beam, 24) for beam in beams]) / peaks(pool, beams) - 1)
    print(
        f"From 12 to 24 rows, {len(beams)} beams of all tables change by {changes.mean():+.1f} % on average, or by "
        f"{np.abs(changes).mean():.1f} % without the signs; {(np.abs(changes) < 5).sum()} by under 5 %, and all by "
        f"{changes.min():+.1f} to {changes.max():+.1f} %."
    )


def main(folder: str | None = None) -> None:
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        print_jumps(pool)
        print_stirrups(pool)
        if folder:
            print_mesh(pool, {tests.name: beams_of(tests, Path(folder)) for tests in SETS if tests.name in REFINED})


if __name__ == "__main__":
    main(*sys.argv[1:])

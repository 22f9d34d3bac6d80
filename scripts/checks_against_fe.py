"""Load random members until `fepipe check` just passes, and see whether FE carries the factored load.

    python scripts/checks_against_fe.py [COUNT]

The limits on deflection and on the width of cracks are lifted, so that strength governs more often. The service dead
load is on while the FRP is bonded; the rest of the factored load then grows until the member fails. Every other member
on two spans has its live load on the first span alone. It exits 1 if any member falls short.
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import count, islice
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from random_members import Model, member, with_loads_times

import fepipe
from fepipe import pipeline
from fepipe.design.beam.assess import CODES
from fepipe.mechanics.statics import total

LENIENT = {"deflection_ratio": 10, "long_term_ratio": 10, "crack_width": 2}
LIGHTEST = 0.2  # of the drawn loads; a member that fails under so little fails by its detailing


def drawn(seed: int) -> Model:
    model = member(seed)
    return model | {"design": model["design"] | LENIENT}


def passes(model: Model, factor: float) -> bool:
    return fepipe.check(with_loads_times(model, factor))["adequate"]


def at_its_limit(model: Model) -> Model:
    """With all loads scaled to within 0.5 % of the most that passes."""
    passing, failing = LIGHTEST, 4.0
    while failing > 1.005 * passing:
        middle = (passing * failing) ** 0.5
        passing, failing = (middle, failing) if passes(model, middle) else (passing, middle)
    return with_loads_times(model, passing)


def trial(seed: int) -> tuple[float, str]:
    """The FE capacity over the factored load, and a line about the member."""
    model = at_its_limit(drawn(seed))
    governing = max(fepipe.check(model)["checks"], key=lambda one: one["utilisation"])["name"]
    dead, live = model["loads"]
    factors = CODES[model["design"]["code"]].ultimate[0]
    pattern = {"from": 0, "to": model["geometry"]["spans"][0]} if "line" in live and seed % 2 else {}
    growing = with_loads_times({"loads": [live | pattern]}, factors.live)["loads"]
    growing.append({"case": "live", "line": (factors.dead - 1) * dead["line"]})
    beam = fepipe.load(model | {"loads": [dead, *growing]})
    with tempfile.TemporaryDirectory() as folder:
        result = pipeline.solve(beam, Path(folder), "builtin", wants_fields=False).result
    ratio = 1000 * (result.peak_load_kN or 0.0) / total(beam.dead_loads + beam.given_live_loads)
    parts = model["name"], model["design"]["code"], governing, f"{ratio:.2f}", result.failure_mode or result.status
    return ratio, " | ".join(parts)


def main(wanted: int = 100) -> bool:
    seeds = islice((seed for seed in count() if passes(drawn(seed), LIGHTEST)), wanted)
    print("Member | Code | Check nearest its limit | FE over the factored load | Failure")
    ratios = []
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for ratio, line in pool.map(trial, seeds):
            ratios.append(ratio)
            print(line, flush=True)
    short = sum(ratio < 1 for ratio in ratios)
    print(f"{short} of {wanted} fall short. The least is {min(ratios):.2f}, and the median {np.median(ratios):.2f}.")
    return not short


if __name__ == "__main__":
    sys.exit(not main(*map(int, sys.argv[1:])))

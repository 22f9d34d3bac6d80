import pytest

import fepipe
from fepipe import pipeline

BEAM = {
    "kind": "beam",
    "geometry": {"span": 1800, "width": 150, "height": 250, "overhang": 200},
    "concrete": {"fcm": 36},
    "bars": [{"depth": 215, "count": 2, "diameter": 20, "yield_strength": 550}],
    "stirrups": {"diameter": 8, "spacing": 100},
    "loading": {"type": "four-point", "shear_span": 700},
    "mesh": {"size": 40},
}
PLATE = {"frp": {"width": 100, "length": 1600, "ply_thickness": 1.2, "modulus": 165_000, "strength": 2800}}


@pytest.fixture
def beam():
    """A beam that is weak in shear without its stirrups, with some keys changed."""
    return lambda changes=None, plated=False: fepipe.load(BEAM | (PLATE if plated else {}), changes)


@pytest.fixture
def solve(tmp_path_factory):
    return lambda member, *solver, **options: (
        pipeline.solve(member, tmp_path_factory.mktemp("run"), *solver, **options).result
    )


@pytest.fixture
def loads():
    return lambda member: {row.method: row for row in fepipe.calc(member) if row.quantity == "failure_load"}

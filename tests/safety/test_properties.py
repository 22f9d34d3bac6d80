"""What must hold for any valid beam. The beams are drawn from fixed seeds."""

import random
from itertools import pairwise

import pytest

import fepipe
from fepipe import InputError


def random_beam(seed):
    """A model's keys, over the range of laboratory and building beams."""
    draw = random.Random(seed)
    height = draw.uniform(150, 700)
    width, span = height * draw.uniform(0.4, 1.2), height * draw.uniform(5, 16)
    depth = height * draw.uniform(0.8, 0.9)
    keys = {
        "geometry.span": span,
        "geometry.width": width,
        "geometry.height": height,
        "concrete.fcm": draw.uniform(22, 85),
        "bars.1.depth": depth,
        "bars.1.area": width * depth * draw.uniform(0.004, 0.025),
        "bars.1.yield_strength": draw.uniform(300, 600),
        "stirrups.diameter": draw.uniform(5, 12),
        "stirrups.spacing": depth * draw.uniform(0.3, 1.4),
        "stirrups.yield_strength": draw.uniform(250, 550),
        "loading.type": draw.choice(["four-point", "three-point", "uniform"]),
    }
    if keys["loading.type"] == "four-point":
        keys["loading.shear_span"] = span * draw.uniform(0.2, 0.45)
    if draw.random() < 0.7:
        keys |= {
            "frp.width": width * draw.uniform(0.3, 0.95),
            "frp.length": span * draw.uniform(0.6, 0.95),
            "frp.ply_thickness": draw.uniform(0.1, 1.5),
            "frp.modulus": draw.uniform(70e3, 240e3),
            "frp.strength": draw.uniform(1200, 3500),
        }
    return keys


def rows_of(keys):
    rows = fepipe.calc({"kind": "beam"}, keys | {"measured.deflections": [{"load": 5000, "deflection": 1}]})
    return {(row.quantity, row.method): row for row in rows if row.at_load_kN is None}


def stronger_webs(keys):
    spacing, diameter = keys["stirrups.spacing"], keys["stirrups.diameter"]
    yield {key: value for key, value in keys.items() if not key.startswith("stirrups")}
    yield keys
    yield keys | {"stirrups.spacing": 0.6 * spacing}
    yield keys | {"stirrups.spacing": 0.6 * spacing, "stirrups.diameter": 1.4 * diameter}


@pytest.mark.parametrize("seed", range(20))
def test_more_or_closer_stirrups_never_lower_a_methods_capacity(seed):
    for weaker, stronger in pairwise(map(rows_of, stronger_webs(random_beam(seed)))):
        for name, row in weaker.items():
            if row.quantity == "failure_load" and row.value:
                assert stronger[name].value >= row.value * (1 - 1e-9), name


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("cracks", [None, "planes"], ids=["default", "planes"])
def test_more_or_closer_stirrups_never_lower_the_fe_capacity(seed, cracks, solve):
    """To within the 2 % by which the peak moves when another crack happens to open."""
    beams = [
        fepipe.load({"kind": "beam"}, keys | {"analysis.cracks": cracks}) for keys in stronger_webs(random_beam(seed))
    ]
    if cracks:
        beams = [fepipe.load(beam, {"mesh.size": beam.geometry.height / 7}) for beam in beams]
    peaks = [solve(beam, "builtin", wants_fields=False).peak_load_kN for beam in beams]
    assert all(stronger >= 0.98 * weaker for weaker, stronger in pairwise(peaks)), peaks


@pytest.mark.parametrize("seed", range(20))
def test_one_per_cent_of_an_input_moves_no_method_by_five_unless_it_names_a_limit(seed):
    keys = random_beam(seed)
    before = rows_of(keys)
    for key in (key for key, value in keys.items() if isinstance(value, float)):
        for name, row in rows_of(keys | {key: 1.01 * keys[key]}).items():
            if row.value and before[name].value and abs(row.value / before[name].value - 1) > 0.05:
                assert "limit" in row.note + before[name].note, (key, before[name], row)


@pytest.mark.parametrize("seed", range(20))
def test_inputs_far_from_the_usual_end_in_rows_or_a_plain_error(seed):
    draw, keys = random.Random(-seed), random_beam(seed)
    for key in (key for key, value in keys.items() if isinstance(value, float)):
        try:
            assert rows_of(keys | {key: keys[key] * draw.choice([0.1, 0.3, 3, 10])})
        except InputError as error:
            assert "model: " in str(error)

"""Dead load goes on first, is there while the FRP is bonded, and stays."""

import re

import pytest
from pytest import approx

import fepipe
from fepipe import InputError, pipeline

SPAN, ARM, LINE = 3000, 1100, 8.0  # mm, mm and N/mm
LIVE = [{"case": "live", "point": 20_000, "at": at} for at in (ARM, SPAN - ARM)]
BEAM = {
    "kind": "beam",
    "geometry": {"span": SPAN, "width": 200, "height": 300},
    "concrete": {"fcm": 35},
    "bars": [{"depth": 260, "count": 3, "diameter": 14, "yield_strength": 500}],
    "stirrups": {"diameter": 8, "spacing": 120},
    "mesh": {"size": 40},
}
DEAD = {"loads": [*LIVE, {"case": "dead", "line": LINE}]}
SHEET = {"frp": {"width": 150, "length": 2800, "ply_thickness": 0.3, "modulus": 230_000, "strength": 3400}}
LOST = LINE * SPAN**2 / 8 / (ARM / 2) / 1000  # kN of live load with the dead load's midspan moment


def solve(folder, changes):
    result = pipeline.solve(fepipe.load(BEAM, changes), folder, wants_fields=False).result
    assert result.status == "complete", result.message
    return result


def test_a_dead_line_load_lowers_the_live_capacity_by_what_statics_says(tmp_path):
    without, loaded = solve(tmp_path, {"loads": LIVE}), solve(tmp_path, DEAD)
    assert 40 * loaded.live_load_factor == approx(without.peak_load_kN - LOST, rel=0.02)
    assert loaded.peak_load_kN == approx(40 * loaded.live_load_factor + LINE * SPAN / 1000)
    assert loaded.curve["load_kN"][0] == approx(LINE * SPAN / 1000)


def test_the_methods_lose_the_same():
    without, loaded = (
        {row.method: row.value for row in fepipe.calc(BEAM, changes) if row.quantity == "failure_load"}
        for changes in ({"loads": LIVE}, DEAD)
    )
    for method in ("ACI 440.2R-17", "Layered", "fib 14, factored"):
        assert loaded[method] - LINE * SPAN / 1000 == approx(without[method] - LOST)


def test_the_frp_is_bonded_under_the_dead_load(tmp_path):
    result = solve(tmp_path, DEAD | SHEET | {"loads.3.line": 20})
    bonding = result.state("bonding")
    assert not result.state("cracking").on_curve
    assert max(bonding.profiles["frp"]["stress_MPa"]) == approx(0, abs=0.1)
    assert bonding.load_kN == approx(20 * SPAN / 1000)
    assert bonding.cracks and bonding.total_deflection_mm > 0


def test_self_weight_is_not_part_of_a_tests_load_but_takes_its_share(tmp_path):
    jack = {"loading": {"type": "four-point", "shear_span": ARM}, "analysis.type": "elastic", "analysis.load": 10_000}
    result = solve(tmp_path, jack | {"loading.self_weight": True})
    assert result.curve["load_kN"] == approx([0, 10])
    stiffness = 10_000 / 2 * ARM * (3 * SPAN**2 - 4 * ARM**2) / 24 / result.curve["deflection_mm"][-1]
    assert result.states[0].total_deflection_mm == approx(5 * 25e-6 * 200 * 300 * SPAN**4 / 384 / stiffness, rel=0.02)


def test_the_abaqus_deck_puts_the_whole_dead_load_on_before_the_frp(tmp_path):
    pipeline.deck(BEAM, tmp_path, DEAD | SHEET, solver="abaqus")
    deck = (tmp_path / "job.inp").read_text()
    assert re.findall(r"\*STEP, NAME=(\w+)", deck) == ["DEAD", "BOND", "LOADING"]
    assert float(re.search(r"DEAD_LOAD_1, P, (\S+)", deck)[1]) == approx(LINE / 200)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"loads.3.line": 200}, "dead load"),
        ({"loads.1.at": 9000}, "loads.1.*must lie on the beam"),
        ({"loading.type": "uniform"}, "either four-point"),
        ({"loads.3.at": 500}, "a point load needs it"),
    ],
)
def test_loads_that_cannot_be_are_refused(tmp_path, changes, message):
    try:
        result = pipeline.solve(fepipe.load(BEAM, DEAD | changes), tmp_path).result
    except InputError as error:
        assert re.search(message, str(error))
    else:
        assert result.status == "not-converged" and message in result.message

"""The beams of Lisauskas (2021) against tables 2.6 and 2.7."""

import numpy as np
import pytest

import fepipe

BEAMS = [kind + series for series in "123" for kind in "ABC"]


@pytest.mark.parametrize("name", BEAMS)
def test_each_beam_debonds_and_calculix_confirms_every_state(solved, name):
    result = solved(name)
    assert result.failure_mode.endswith("debonding")
    assert {"cracking", "100kN", "yield", "peak"} <= {state.name for state in result.states}
    assert max(state.reaction_error for state in result.states) < 1e-3
    assert result.curve["load_kN"][0] == result.curve["deflection_mm"][0] == 0
    assert result.curve["load_kN"][-1] < result.peak_load_kN == max(result.curve["load_kN"])


def test_seven_of_the_nine_failure_loads_are_within_15_percent(solved):
    tests = {name: fepipe.load(f"lisauskas/{name}").measured.failure_load / 1000 for name in BEAMS}
    near = {name for name, test in tests.items() if abs(solved(name).peak_load_kN / test - 1) < 0.15}
    assert len(near) >= 7
    assert {"A1", "A3"} <= near


@pytest.mark.parametrize(("name", "measured"), [("A1", 3.65), ("A2", 2.98), ("A3", 4.12)])
def test_the_deflection_at_100_kn_is_within_15_percent(solved, name, measured):
    assert solved(name).state("100kN").deflection_mm == pytest.approx(measured, rel=0.15)


@pytest.mark.parametrize(
    ("settings", "size"), [({}, 200 / 24), ({"analysis.cracks": "planes"}, 10)], ids=["default", "planes"]
)
def test_halving_the_elements_moves_little(analysed, settings, size):
    default, fine = analysed("lisauskas/A3", settings), analysed("lisauskas/A3", settings | {"mesh.size": size})
    assert fine.mesh["size_mm"] == pytest.approx(default.mesh["size_mm"] / 2)
    assert fine.peak_load_kN == pytest.approx(default.peak_load_kN, rel=0.03)
    assert fine.state("100kN").deflection_mm == pytest.approx(default.state("100kN").deflection_mm, rel=0.03)


@pytest.mark.parametrize("key", ["concrete.fcm", "geometry.span", "frp.modulus"])
def test_round_off_in_an_input_does_not_move_the_peak(solved, analysed, key):
    table, name = key.split(".")
    beam = fepipe.load("lisauskas/A3")
    value = getattr({"concrete": beam.concrete.law, "geometry": beam.geometry, "frp": beam.strips[0]}[table], name)
    nudged = analysed(beam, {key: value * (1 + 1e-7)})
    assert nudged.peak_load_kN == pytest.approx(solved("A3").peak_load_kN, rel=0.005)


def test_measurements_do_not_touch_the_analysis(solved):
    assert solved("A3", measured="none").curve == solved("A3").curve


@pytest.mark.parametrize("series", "123")
def test_a_preload_leaves_its_damage(solved, series):
    fresh, cracked, yielded = (solved(kind + series) for kind in "ABC")

    def early_deflection(result):
        rising = int(np.argmax(np.array(result.curve["load_kN"]) > 15)) + 1
        return np.interp(15, result.curve["load_kN"][:rising], result.curve["deflection_mm"][:rising])

    for result in (cracked, yielded):
        assert np.abs(result.state("bonding").profiles["frp"]["stress_MPa"]).max() < 0.01
        assert early_deflection(result) > 1.5 * early_deflection(fresh)
        total = np.subtract(result.curve["total_deflection_mm"], result.curve["deflection_mm"])
        assert total == pytest.approx(result.residual_deflection_mm)
    assert yielded.residual_deflection_mm > cracked.residual_deflection_mm > 0
    assert yielded.quantities["residual_crack_width_mm"] > cracked.quantities["residual_crack_width_mm"]


def test_a_preload_to_a_deflection(solved):
    result = solved("C3", mesh__size=40, loading__preload="none", loading__preload_deflection=6)
    assert result.state("preload").deflection_mm + result.residual_deflection_mm == pytest.approx(6, rel=1e-3)


def test_a_preload_above_the_capacity_is_explained(solved):
    with pytest.raises(fepipe.InputError, match=r"loading\.preload: the bare beam fails .* before it reaches 150 kN"):
        solved("B3", mesh__size=40, loading__preload="150 kN")


def test_the_comparison_quotes_the_deflection_of_the_reported_state(solved):
    result = solved("A1")
    assert {row.fe for row in result.comparison if row.quantity == "deflection"} == {
        result.state("100kN").deflection_mm
    }

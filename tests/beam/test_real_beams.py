"""Anchors, prestressed strips, wraps and other supports. ``fepipe verify real-beams`` holds the closed forms."""

import numpy as np
import pytest

import fepipe
from fepipe import pipeline

BEAM = {
    "kind": "beam",
    "geometry": {"span": 2400, "width": 200, "height": 300, "overhang": 300},
    "concrete": {"fcm": 40},
    "bars": [{"depth": 260, "area": 300, "yield_strength": 500}, {"depth": 40, "area": 200, "yield_strength": 500}],
    "stirrups": {"diameter": 10, "spacing": 100},
    "loading": {"type": "four-point", "shear_span": 900},
    "mesh": {"size": 37.5},
}
STRIP = {"width": 50, "length": 2200, "ply_thickness": 1.2, "modulus": 165_000, "strength": 2000}
WEAK_WEB = {"stirrups": None, "bars.1.area": 1800, "bars.1.yield_strength": 700, "analysis.cracks": "free"}
SHEET = {"ply_thickness": 0.11, "modulus": 230_000, "strength": 2500, "width": 50, "spacing": 150}


@pytest.fixture
def solve(tmp_path_factory):
    def run(changes):
        result = pipeline.solve(fepipe.load(BEAM, changes), tmp_path_factory.mktemp("beam"), "builtin").result
        assert result.status == "complete", result.message
        return result

    return run


def test_an_anchored_strip_goes_on_after_it_has_debonded(solve):
    loose, anchored = solve({"frp": STRIP}), solve({"frp": STRIP | {"anchors": "ends"}})
    assert loose.failure_mode == "ic-debonding"
    assert anchored.peak_load_kN > 1.05 * loose.peak_load_kN
    assert np.abs(anchored.state("peak").profiles["frp"]["slip_mm"]).max() > 1


def test_an_anchor_gives_way_at_its_capacity(solve):
    result = solve({"frp": STRIP | {"anchors": "ends", "anchor_capacity": 75e3}})
    assert result.failure_detail == "loss of the strip's anchorage"
    assert result.states[-1].profiles["frp"]["stress_MPa"][-1] == pytest.approx(75e3 / 60, rel=0.02)


def test_a_prestressed_strip_has_its_stress_and_delays_cracking(solve):
    """The soffit's stress from an eccentric force on the gross section adds to the tensile strength."""
    anchored = STRIP | {"anchors": "ends"}
    slack, pulled = solve({"frp": anchored}), solve({"frp": anchored | {"prestress": 800}})
    gain = 800 * 60 * (1 / (200 * 300) + 150 / (200 * 300**2 / 6)) * 200 * 300**2 / 6 * 2 / 900 / 1000
    assert pulled.curve["frp_stress_MPa"][0] == pytest.approx(800, rel=0.01)
    assert pulled.cracking_load_kN - slack.cracking_load_kN == pytest.approx(gain, rel=0.07)


def test_wraps_add_more_the_better_they_are_held(solve):
    """On the default mesh, for eight rows carry such a web too far."""
    web = WEAK_WEB | {"mesh.size": None}
    bare = solve(web)
    side, full = (solve(web | {"wraps": [SHEET | {"scheme": scheme}]}) for scheme in ("side", "full"))
    assert bare.peak_load_kN < side.peak_load_kN < full.peak_load_kN
    assert (side.failure_detail, full.failure_detail) == ("debonding of the wraps", "rupture of the wraps")


def test_fibres_across_the_cracks_do_more_than_fibres_along_them(solve):
    across, along = (solve(WEAK_WEB | {"wraps": [SHEET | {"scheme": "U", "angle": angle}]}) for angle in (45, 135))
    assert across.peak_load_kN > 1.15 * along.peak_load_kN


def test_a_u_wrap_holds_the_cover_at_a_short_plate_s_end(solve):
    plate = {"frp": STRIP | {"width": 200, "length": 1500}}
    wrap = {"scheme": "U", "ply_thickness": 0.5, "modulus": 230_000, "strength": 3500}
    loose = solve(plate)
    held = solve(plate | {"wraps": [wrap | {"from": start, "to": start + 300} for start in (400, 1700)]})
    assert loose.failure_detail == "cover separation"
    assert held.peak_load_kN > 1.1 * loose.peak_load_kN


def test_a_weak_support_sheds_moment_and_the_diagram_balances(solve):
    """With equal spans and central loads, the span moment plus half the support's is P L / 4."""
    spans = {"geometry.span": None, "geometry.spans": [2400, 2400], "loading": {"type": "three-point"}}
    result = solve(spans | {"bars.1.area": 500})
    found = result.quantities
    free_moment = result.peak_load_kN / 2 * 2.4 / 4
    assert found["peak_sagging_moment_kNm"] + found["peak_hogging_moment_kNm"] / 2 == pytest.approx(
        free_moment, rel=0.01
    )
    assert found["peak_redistribution_percent"] > 25
    assert sum(result.state("peak").reactions_kN) == pytest.approx(result.peak_load_kN)


@pytest.mark.parametrize("symmetry", ["quarter", "full"])
def test_a_fixed_beam_has_the_end_moment_of_beam_theory(solve, symmetry):
    """w L² / 12, in the elastic analysis."""
    fixed = {"geometry.supports": "fixed", "geometry.overhang": None, "loading": {"type": "uniform"}}
    result = solve(fixed | {"analysis": {"type": "elastic", "load": 100e3, "symmetry": symmetry}})
    moments = next(chart for chart in result.charts if chart.key == "moment-diagram").series[0].y
    assert (moments[0], moments[-1]) == pytest.approx((-20, -20), rel=0.02)


def test_crack_planes_refuse_a_real_beam(solve):
    with pytest.raises(fepipe.InputError, match="crack planes cannot model a beam with wraps"):
        solve({"wraps": [SHEET | {"scheme": "U"}], "analysis.cracks": "planes"})


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"frp": STRIP | {"method": "nsm", "width": 20, "depth": 100}}, "frp.depth"),
        ({"wraps": [SHEET | {"scheme": "U", "corner_radius": 120}]}, "corner_radius"),
        ({"wraps": [SHEET | {"scheme": "U", "modulus": 23_000 / 2}]}, "modulus"),
    ],
)
def test_strengthening_that_cannot_be_built_is_refused(changes, key):
    with pytest.raises(fepipe.InputError, match=key.rpartition(".")[2]):
        fepipe.load(BEAM, changes)

"""Continuous beams, cantilevers and every kind of strengthening, against closed forms."""

import math

import pytest
from pytest import approx

import fepipe

AREA = 4 * math.pi * 100  # of a layer of plain_beam


def loads(model, changes=None):
    return {row.method: row for row in fepipe.calc(model, changes) if row.quantity == "failure_load"}


def test_the_live_load_stands_on_the_worst_spans(plain_beam, checks):
    """Three equal spans: at an inner support the moments are 0.1 and 7/60 w l², and the shears 0.6 and 37/60 w l."""
    found = checks(plain_beam, {"geometry.spans": [6000] * 3}, "aci")
    assert found["flexure"]["demand"] == approx((0.1 * 12 + 7 / 60 * 24) * 36, rel=1e-4)
    assert found["shear"]["demand"] == approx((0.6 * 12 + 37 / 60 * 24) * 6 - 36 * 0.45, rel=1e-4)


def test_a_span_sags_most_while_its_neighbour_is_empty(plain_beam, checks):
    found = checks(plain_beam, {"geometry.spans": [6000] * 2, "bars.1.count": 2}, "fib")["flexure"]
    reaction = (3 / 8 * 13.5 + 7 / 16 * 22.5) * 6
    assert found["demand"] == approx(reaction**2 / (2 * 36), rel=1e-4)


@pytest.mark.parametrize("code", ["aci", "fib"])
def test_a_cantilever_is_half_of_a_three_point_beam_upside_down(code, plain_beam, checks):
    def beam(span, force, supports):
        point = {"case": "live", "point": force, "at": 2000}
        return checks(plain_beam, {"geometry.span": span, "geometry.supports": supports, "loads": [point]}, code)

    half, whole = beam(2000, 60e3, "cantilever"), beam(4000, 120e3, "simple")
    for name in ("flexure", "shear", "steel stress", "deflection"):
        assert half[name]["demand"] == approx(whole[name]["demand"], rel=0.01)
    assert half["flexure"]["capacity"] == approx(whole["flexure"]["capacity"])


@pytest.mark.parametrize(("code", "expected"), [("aci", 1.5 / (4700 * 30**0.5)), ("fib", 3 * 0.45 / 32_837)])
def test_an_uncracked_beam_deflects_by_the_closed_form(code, expected, plain_beam, checks):
    found = checks(plain_beam, {"loads": [{"case": "live", "line": 1.5}]}, code)["deflection"]
    assert found["demand"] == approx(expected * 5 * 6000**4 / 384 / (300 * 500**3 / 12), rel=1e-3)


@pytest.mark.parametrize("code", ["aci", "fib"])
def test_a_beam_and_its_mirror_image_agree(code, plain_beam, sheet, checks):
    def beam(place):
        def stretch(start, end):
            return dict(zip(("from", "to"), sorted((place(start), place(end))), strict=True))

        changes = {
            "geometry.spans": [6000, 4000] if place(0) == 0 else [4000, 6000],
            "bars.3": {"depth": 100, "count": 2, "diameter": 16, "yield_strength": 500, **stretch(4000, 7700)},
            "frp": [
                sheet | {"width": 250, **stretch(200, 5500)},
                sheet | {"width": 200, "face": "top", **stretch(3000, 9000)},
            ],
            "wraps": [sheet | {"scheme": "full", **stretch(4500, 6000)}],
            "loads.3": {"case": "live", "point": 50e3, "at": place(2100)},
        }
        used = {name: check["utilisation"] for name, check in checks(plain_beam, changes, code).items()}
        return used | {name: row.value for name, row in loads(plain_beam, changes).items()} if code == "aci" else used

    assert beam(lambda x: x) == approx(beam(lambda x: 10_000 - x), rel=2e-3)


def test_bars_that_stop_too_soon_fail_where_they_stop(plain_beam, checks):
    extra = {"depth": 450, "count": 2, "diameter": 20, "yield_strength": 500}
    changes = {"bars.1.count": 2, "bars.3": extra | {"from": 500, "to": 5500}}
    assert checks(plain_beam, changes, "aci")["flexure"]["passes"]
    found = checks(plain_beam, changes | {"bars.3": extra | {"from": 1500, "to": 5500}}, "aci")["flexure"]
    assert not found["passes"]
    assert found["x_mm"] == approx(1500 + 450, abs=1)  # they must run an effective depth beyond where they are needed


def test_each_zone_of_stirrups_is_checked(plain_beam, checks):
    zones = [(0, 1000, 100), (1000, 5000, 400), (5000, 6000, 100)]
    stirrups = [
        {"diameter": 8, "yield_strength": 400, "from": a, "to": b, "spacing": spacing} for a, b, spacing in zones
    ]
    found = checks(plain_beam, {"stirrups": stirrups}, "aci")["shear"]
    assert (found["x_mm"], found["demand"]) == approx((1000, 36 * 2), rel=1e-4)
    assert found["capacity"] == approx(0.75 * (0.166 * 30**0.5 * 300 + 32 * math.pi) * 450 / 1000)


@pytest.mark.parametrize(
    ("strip", "force", "depth"),
    [
        ({"width": 100, "ply_thickness": 2, "modulus": 200e3, "yield_strength": 235}, 200 * 235, 501),
        ({"method": "nsm", "width": 20, "ply_thickness": 2, "count": 2}, 80 * 0.7 * 1600, 490),
        ({"face": "sides", "depth": 430, "width": 50, "ply_thickness": 1}, 100 * 0.41 * (30 * 200e3) ** 0.5, 430),
        ({"width": 50, "ply_thickness": 2, "anchors": "ends", "prestress": 500}, 100 * (500 + 0.41 * 3e6**0.5), 501),
    ],
    ids=["steel plate", "near-surface", "on the sides", "prestressed"],
)
def test_a_strip_adds_its_force_at_its_depth(strip, force, depth, plain_beam):
    """A wide flange keeps the concrete's resultant near the top, so that its place hardly matters."""
    frp = {"length": 6000, "modulus": 200e3} | ({} if "yield_strength" in strip else {"strength": 1600}) | strip
    changes = {"geometry.flange_width": 3000, "geometry.flange_thickness": 100, "bars.2": None, "frp": frp}
    found = loads(plain_beam, changes | {"loads": None, "loading.type": "uniform"})["ACI 440.2R-17"].value
    assert found * 1000 * 6000 / 8 == approx(AREA * 500 * (450 - 13) + force * (depth - 13), rel=0.008)


def test_debonding_by_fib_90_follows_its_formula(plain_beam, sheet):
    from fepipe.design.beam.cuts import strip_layer
    from fepipe.design.beam.fib.rules import Fib

    beam = fepipe.load(plain_beam, {"frp": sheet | {"width": 100, "length": 5000, "plies": 4}})
    anchored = math.sqrt(5 / 4) * math.sqrt(2 * 38 ** (2 / 3) / (230e3 * 0.668))
    for factored, factor in ((False, 2.1 * 0.25), (True, 1.8 * 0.17 / 1.5)):
        assert Fib(beam, factored=factored).strain_limit(strip_layer(beam, 0)).strain.value == approx(factor * anchored)


@pytest.mark.parametrize(
    ("geometry", "coefficient"), [({"geometry.spans": [6000] * 2}, 2 * 11.657), ({"geometry.supports": "fixed"}, 16)]
)
def test_the_plastic_limit_is_that_of_the_mechanism(geometry, coefficient, plain_beam):
    """A uniform load in all, over Mp / l: 16 for fixed ends, and 6 + 4 √2 for each of two spans."""
    uniform = {"loads": None, "loading.type": "uniform"}
    moment = loads(plain_beam, uniform)["fib 90"].value * 6 / 8
    found = loads(plain_beam, uniform | geometry)
    assert found["Plastic limit"].value == approx(coefficient * moment / 6, rel=0.003)
    assert found["fib 90"].value == approx((16 if "geometry.spans" in geometry else 12) * moment / 6, rel=1e-4)


def test_methods_of_one_section_give_no_row_for_a_beam_with_several(plain_beam):
    rows = fepipe.calc(plain_beam, {"loads.2.to": 2000})
    assert {row.quantity for row in rows} == {"failure_load", "design_load"}
    assert not {"Layered", "ISIS", "fib 14"} & {row.method for row in rows}


def test_wraps_add_to_the_shear_rows(plain_beam, sheet):
    point = {"loads": None, "loading.type": "three-point", "stirrups": None}
    wrap = sheet | {"scheme": "full", "corner_radius": 50}
    bare, wrapped = loads(plain_beam, point), loads(plain_beam, point | {"wraps": [wrap]})
    assert wrapped["ACI shear"].value - bare["ACI shear"].value == approx(2 * 0.334 * 0.004 * 230 * 450)
    assert wrapped["fib 90 shear"].value == approx(2 * 0.334 * 455 * 0.8 * 0.5 * 3.4 * 2.5, rel=1e-6)
    assert wrapped["EC2 shear"].value == bare["EC2 shear"].value

"""Beams beyond a specimen. Elastic decks are converted and solved, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

from fepipe import pipeline
from fepipe.errors import InputError
from fepipe.members.beam.description import BeamMesh
from fepipe.post import post
from fepipe.solvers.deck_cards import read_cards

B, H, L, E, P = 150, 300, 3000, 30_000, 20_000
EI, GA = E * B * H**3 / 12, E / 2.4 * B * H * 5 / 6
BEAM = {
    "kind": "beam",
    "geometry": {"span": L, "width": B, "height": H},
    "concrete": {"fcm": 35, "modulus": E},
    "bars": [{"depth": H / 2, "count": 2, "diameter": 10, "yield_strength": 500}],  # on the axis, so they add nothing
    "mesh": {"size": 30, "size_along": 100, "size_across": 75},
}
ELASTIC = {"analysis.type": "elastic"}
FOUR_POINT = {"loading": {"type": "four-point", "shear_span": 1000}}
CARBON = {"ply_thickness": 1.0, "modulus": 200_000, "strength": 3000}
STRIP = CARBON | {"width": 50, "length": 2800}
WRAP = CARBON | {"scheme": "U", "width": 100, "spacing": 250, "ply_thickness": 0.2}


def live(*places):
    return {"loads": [{"case": "live", "point": P, "at": at} for at in places]}


def solved(job, changes):
    made = job(BEAM, ELASTIC | changes, size=None)
    made.solve_converted()
    result = post(made.folder, report=False)
    assert result.status == "complete", result.message
    return made, result


@pytest.mark.parametrize(
    ("changes", "deflection", "reactions", "wall", "mirror"),
    [
        ({"geometry.supports": "cantilever"} | live(L), P * L**3 / (3 * EI) + P * L / GA, [1], -1, "y"),
        (
            {"geometry.supports": "fixed"} | live(L / 2),
            P * L**3 / (192 * EI) + P * L / (4 * GA),
            [0.5, 0.5],
            -1 / 8,
            "xy",
        ),
        (
            {"geometry.span": "none", "geometry.spans": [L, L]} | live(L / 2),
            0.0150 * P * L**3 / EI + 0.268 * P * L / GA,  # the last is the integral of the squared shear
            [13 / 32, 22 / 32, -3 / 32],
            0,
            "y",
        ),
    ],
    ids=["cantilever", "fixed", "one-of-two-spans"],
)
def test_supports_against_beam_theory(job, changes, deflection, reactions, wall, mirror):
    made, result = solved(job, changes)
    assert result.curve["deflection_mm"][-1] == approx(deflection, rel=0.03)
    assert result.states[-1].reactions_kN == approx(np.multiply(reactions, P / 1000), abs=0.005 * P / 1000)
    assert (made.whole_load[-1], made.whole_deflection[-1]) == approx((P, result.curve["deflection_mm"][-1]), rel=1e-3)
    moments = next(chart for chart in result.charts if chart.key == "moment-diagram").series[0].y
    assert 1e6 * moments[0] == approx(wall * P * L, abs=0.01 * P * L * max(abs(wall), 0.125))
    assert result.mirror == list(mirror)


TWO_SPANS = {
    "geometry.span": "none",
    "geometry.spans": [2000, 2000],
    "loading": {"type": "three-point", "self_weight": True},
    "frp": [
        *(STRIP | {"length": 1500, "from": start} for start in (200, 2300)),
        STRIP | {"face": "top", "method": "nsm", "count": 2, "width": 20, "length": 1200},
    ],
}
WRAPPED = FOUR_POINT | {"frp": STRIP, "wraps": [WRAP | {"angle": 45, "plies": 10}]}


@pytest.mark.parametrize("changes", [TWO_SPANS, WRAPPED], ids=["two-spans", "wrapped"])
def test_the_converted_deck_agrees_with_fepipes_own_elastic_run(job, tmp_path, changes):
    made, converted = solved(job, changes | {"bars.1.depth": 260, "mesh.size": 37.5, "mesh.size_along": 100})
    at_default_mesh = made.member.model_copy(update={"mesh": BeamMesh()})
    own = pipeline.solve(at_default_mesh, tmp_path / "own", "builtin", wants_fields=False).result
    assert converted.curve["deflection_mm"] == approx(own.curve["deflection_mm"], rel=0.03)
    assert converted.states[-1].reactions_kN == approx(own.states[-1].reactions_kN, rel=0.01)
    for name, found in converted.states[-1].profiles.items():
        expected = own.states[-1].profiles[name]
        mean, own_mean = (np.trapezoid(np.abs(one["stress_MPa"]), one["x_mm"]) for one in (found, expected))
        assert mean == approx(own_mean, rel=0.05)


def test_every_sort_of_strip_takes_the_stress_of_a_transformed_section(job):
    strips = [
        STRIP | {"count": 2, "width": 30},
        {"face": "top", "width": 100, "length": 2800, "ply_thickness": 0.8, "modulus": 200_000, "yield_strength": 250},
        STRIP | {"face": "sides", "depth": 240},
        STRIP | {"method": "nsm", "count": 3, "width": 20},
    ]
    made, result = solved(job, FOUR_POINT | {"frp": strips, "analysis.load": P})
    areas, depths = np.array([60, 80, 100, 60]) * 200_000 / E, np.array([H, 0, 240, H - 10])
    concrete = B * H + 2 * math.pi * 25 * 200_000 / E
    axis = (concrete * H / 2 + areas @ depths) / (concrete + areas.sum())
    inertia = EI / E + concrete * (axis - H / 2) ** 2 + areas @ (depths - axis) ** 2
    found = [result.states[-1].profiles[name]["stress_MPa"][0] for name in ("frp", "frp-2", "frp-3", "frp-4")]
    assert found == approx(200_000 / E * P / 2 * 1000 * (depths - axis) / inertia, rel=0.03)
    groove = result.states[-1].profiles["frp-4"]
    spring = np.array(groove["slip_mm"]) * made.member.bond_law_of(made.member.strips[3]).stiffness
    assert np.trapezoid(spring, groove["x_mm"]) * 3 * (2 * 21 + 3) == approx(-60 * found[3], rel=0.05)


def test_anchors_alone_hold_a_prestressed_strip(job):
    """With next to no bond, the stress is even, and the camber is that of a constant moment between the anchors."""
    strip = STRIP | {"anchors": "ends", "prestress": 1000, "length": 2400}
    bond = {"peak_stress": 0.05, "peak_slip": 5.0, "fracture_energy": 1.0}
    made, result = solved(job, FOUR_POINT | {"frp": strip, "bond": bond, "analysis.load": 200})
    assert [step.name for step in made.model.steps] == ["TENSION", "LOAD_1"]
    assert np.array(result.states[-1].profiles["frp"]["stress_MPa"]) == approx(1000, rel=0.02)
    assert -made.whole_deflection[0] == approx(50_000 * H / 2 * (L**2 - 600**2) / (8 * EI), rel=0.03)


def test_the_springs_of_a_groove_hold_the_bond_law(job):
    made = job(BEAM, FOUR_POINT | {"frp": STRIP | {"method": "nsm", "width": 20}}, size=None)
    cards = read_cards("job.inp", made.deck)
    tables = [np.array(card.rows(), dtype=float) for card in cards if card.keyword == "CONNECTOR ELASTICITY"]
    counts = [len(card.rows()) for card in cards if card.options.get("TYPE") == "CONN3D2"]
    slips = np.linspace(-5, 5, 41)
    force = sum(count * np.interp(slips, table[:, 1], table[:, 0]) for count, table in zip(counts, tables, strict=True))
    assert force == approx(made.member.bond_law.stress(slips) * (2 * 21 + 3) * 2800 / 4, rel=1e-6)


@pytest.mark.parametrize(
    ("scheme", "girth", "flange"), [("side", 250, True), ("U", 250 + 75, True), ("full", 450, True), ("U", 375, False)]
)
def test_wraps_cover_what_they_should_and_come_in_late(job, scheme, girth, flange):
    changes = {"geometry.flange_width": 400, "geometry.flange_thickness": 50} if flange else {}
    made = job(BEAM, FOUR_POINT | changes | {"wraps": [WRAP | {"scheme": scheme}], "loading.self_weight": True})
    parts = [part for name, part in made.model.parts.items() if name.startswith("WRAP") and "CARRIER" not in name]
    edges = np.sort(np.ptp(made.model.points[np.concatenate([part.cells for part in parts])], axis=1))
    assert edges[:, 1:].prod(axis=1).sum() == approx(6 * 100 * girth)
    assert made.model.steps[0].remove == made.model.steps[1].add == tuple(part.name for part in parts)
    assert len(made.model.contacts) == len(parts)


@pytest.mark.parametrize("shape", [{}, {"width": None, "spacing": None}], ids=["strips", "sheet"])
def test_inclined_fibres_rise_towards_the_nearer_support(job, shape):
    wrap = {key: value for key, value in (WRAP | shape | {"scheme": "side", "angle": 45}).items() if value}
    model = job(BEAM, live(1000) | {"wraps": [wrap]}).model
    for part in (model.parts["WRAP_1_SIDE"], model.parts["WRAP_1_SIDE_REVERSED"]):
        corners, fibres = model.points[part.cells], np.array(part.orientation.first)
        right = corners[:, :, 0].mean() > 1000
        assert fibres == approx(np.array([1 if right else -1, 0, 1]) / math.sqrt(2))
        assert np.allclose(np.cross(corners[:, 3] - corners[:, 0], fibres), 0, atol=1e-4) == (not shape)


def test_curtailed_bars_and_zones_of_stirrups_stand_where_they_are_given(job):
    zones = [{"diameter": 8, "spacing": 100, "to": 425}, {"diameter": 6, "spacing": 400, "from": 1000, "to": 2200}]
    model = job(BEAM, live(1000) | {"stirrups": zones, "bars.1.from": 200, "bars.1.to": 2500}).model
    places = {name: np.unique(model.points[part.cells, 0]) for name, part in model.parts.items()}
    assert places["BARS_1"][[0, -1]] == approx([200, 2500])
    assert places["STIRRUPS"] == approx([-25, 75, 175, 275, 375]) and places["STIRRUPS_2"] == approx([1200, 1600, 2000])


def test_a_side_strip_in_the_flange_is_refused_by_name(job):
    changes = {"geometry.flange_width": 400, "geometry.flange_thickness": 80}
    with pytest.raises(InputError, match=r"frp\.depth.*flange"):
        job(BEAM, FOUR_POINT | changes | {"frp": STRIP | {"face": "sides", "depth": 90}})


def state(made, load, stresses, moves=None):
    """``stresses`` are even, and by part."""
    forces = np.zeros(made.element_count)
    for name, part in made.model.parts.items():
        forces[part.elements] = stresses.get(name, 0) * (part.size or 0)
    moves = np.full_like(made.model.points, 1e-3) if moves is None else moves
    return {"reaction": made.forces(2, 250 * load), "sheet_force": forces, "displacement": moves}


@pytest.mark.parametrize(
    ("changes", "part", "limit", "mode"),
    [
        ({"frp": STRIP | {"anchors": "ends", "anchor_capacity": 60e3}}, "FRP", 1200, "plate-end-debonding"),
        ({"frp": STRIP | {"anchors": "ends"}}, "FRP", 3000, "frp-rupture"),
        ({"wraps": [WRAP | {"scheme": "side"}]}, "WRAP_1_SIDE", 3000, "shear"),
    ],
)
def test_the_curve_ends_where_an_anchor_a_strip_or_a_wrap_gives_way(job, changes, part, limit, mode):
    made = job(BEAM, FOUR_POINT | changes, size=100)
    made.write([[state(made, load, {part: 40 * load}) for load in (20, 40, 60, 80)]])
    result = post(made.folder, report=False)
    assert (result.failure_mode, result.peak_load_kN) == (mode, approx(limit / 40, rel=1e-3))


def test_one_strip_comes_off_while_another_carries_more(job):
    made = job(BEAM, FOUR_POINT | {"frp": [STRIP, STRIP | {"face": "sides", "depth": 240}]}, size=100)
    slipped = np.full_like(made.model.points, 1e-3)
    slipped[made.model.node_sets["FRP_2_NODES"], 0] = -1
    made.write([[state(made, 50, {"FRP": 900, "FRP_2": 600}), state(made, 48, {"FRP": 1100, "FRP_2": 50}, slipped)]])
    result = post(made.folder, report=False)
    assert (result.failure_mode, result.peak_load_kN) == ("ic-debonding", approx(50))


@pytest.mark.parametrize(("slides", "mode"), [(True, "shear"), (False, "cracking")])
def test_a_fall_of_the_load_is_shear_if_sections_slide_and_do_not_turn(job, slides, mode):
    made = job(BEAM, FOUR_POINT, size=100)
    x, _, z = made.model.points.T
    hinge = np.column_stack([0.01 * (H - z) * (x > 0), 0 * x, 0.01 * (x - L / 2)])
    step = np.column_stack([0 * x, 0 * x, -5.0 * (x < 1000)])
    made.write([[state(made, 50, {}), state(made, 30, {}, step if slides else hinge)]])
    assert post(made.folder, report=False).failure_mode == mode

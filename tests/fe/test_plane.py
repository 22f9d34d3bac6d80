"""The plane element and its smeared cracks."""

from dataclasses import replace

import numpy as np
import pytest

from fepipe.fe.links.bonded_bar import BarSection
from fepipe.fe.links.laws import Backbone, Law
from fepipe.fe.links.model import combine
from fepipe.fe.plane_stress import assembly
from fepipe.fe.plane_stress.body import CrackingBody
from fepipe.fe.plane_stress.compression_zones import CompressionZones
from fepipe.fe.plane_stress.element import LOWER_COLUMNS, LOWER_ROWS
from fepipe.fe.plane_stress.mesh import PlaneBuilder, PlaneMesh, X, Z
from fepipe.fe.plane_stress.skyline import Skyline
from fepipe.fe.plane_stress.ties import Tie
from fepipe.members.beam.smeared.concrete import material
from fepipe.model.concrete import Concrete
from fepipe.verification import cracks

MESH = PlaneMesh(np.array([0.0, 30, 55, 100]), np.array([0.0, 20, 60]), np.array([100.0, 250]))
COUNT = MESH.points.size


def body_of(**changes):
    return CrackingBody(MESH, material(Concrete(fcm=38))._replace(**changes), np.arange(COUNT))


def forces(body, unknowns, history, tangents=None):
    tangents = np.zeros(len(history), assembly.TANGENT) if tangents is None else tangents
    return assembly.internal_forces(body.elements, body.material, history, unknowns, tangents)


def tangent(body, unknowns, history):
    tangents, lower, nodal = np.zeros(len(history), assembly.TANGENT), np.zeros((COUNT, COUNT)), body.elements.unknowns
    forces(body, unknowns, history, tangents)
    addresses = nodal[:, LOWER_ROWS] * COUNT + nodal[:, LOWER_COLUMNS]
    assembly.add_tangent(body.elements, body.material.modulus, history, tangents, 1.0, addresses, lower.ravel())
    return lower + lower.T - np.diag(lower.diagonal())


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("size", [0.001, 0.01, 0.05, 0.2], ids=["elastic", "cracking", "frozen", "crushed"])
def test_the_tangent_is_that_of_finite_differences(size, seed):
    """After one accepted step, so that some points load, some unload, and some cracks are frozen."""
    random, body = np.random.default_rng(seed), body_of(freezing_width=0.03)
    before = size * random.standard_normal(COUNT)
    history, now = body.remember(before, body.virgin()), before + size / 2 * random.standard_normal(COUNT)
    step = size * 1e-7
    differences = [
        (forces(body, now + change, history) - forces(body, now - change, history)) / (2 * step)
        for change in step * np.eye(COUNT)
    ]
    virgin = tangent(body, 0 * now, body.virgin())
    miss = np.abs(tangent(body, now, history) - differences).max()
    assert miss < 3 * assembly.LEAST_TANGENT * virgin.max()
    assert size < 0.05 or (history["frozen"].any() and history["relief"].any())


@pytest.mark.parametrize(
    ("changes", "shortening"),
    [({}, 0.0), ({}, 0.9), ({"can_crack": False}, 0.0), ({"confinement": 1.16}, 1.1)],
    ids=["stretched", "shortened", "uncrackable", "confined"],
)
def test_the_closed_form_of_an_elastic_element_is_what_its_laws_give(changes, shortening):
    """Moves grow from an even ``shortening``, a share of the straight part in compression, until none is elastic.

    A trace of softening keeps an element from the closed form.
    """
    body, pattern, shares = body_of(), np.random.default_rng(0).standard_normal(COUNT), set()
    for name, value in changes.items():
        body.fresh[name] = value
    intact, marked, tangents = body.virgin(), body.virgin(), np.zeros(len(body.fresh), assembly.TANGENT)
    marked["zone_softening"] = 1 - 1e-6
    for size in np.geomspace(1e-5, 0.05, 60):
        moves = size * pattern - shortening * body.material.strains[1] * MESH.points.ravel()
        by_laws = forces(body, moves, marked, tangents)
        assert not tangents["elastic"].any()
        assert forces(body, moves, intact, tangents) == pytest.approx(by_laws, abs=1e-5 * np.abs(by_laws).max())
        shares.add(tangents["elastic"].mean())
    assert {0.0, 1.0} < shares


def test_a_cracked_element_stays_soft_under_a_small_strain():
    body, stretch = body_of(), np.column_stack([MESH.points[:, 0], np.zeros(len(MESH.points))]).ravel()
    cracked, intact = (
        forces(body, 1e-5 * stretch, body.remember(strain * stretch, body.virgin())) for strain in (1e-3, 0)
    )
    assert np.abs(cracked).max() < 0.1 * np.abs(intact).max()


def test_a_rigid_movement_takes_no_force():
    body, (x, z) = body_of(), MESH.points.T
    moves = np.column_stack([0.3 - 1e-3 * z, 0.7 + 1e-3 * x]).ravel()
    assert np.abs(forces(body, moves, body.virgin())).max() < 1e-6


def test_an_open_crack_keeps_its_direction_and_closes_again():
    body, x = body_of(), MESH.points[:, 0]
    stretch = np.column_stack([x, 0 * x]).ravel()
    history = body.remember(0.01 * stretch, body.virgin())
    turned = np.column_stack([0.01 * x, 0.01 * x]).ravel()
    assert body.values(turned, body.remember(turned, history)).angle == pytest.approx(0, abs=1e-9)
    shut = body.values(-1e-4 * stretch, history).stress[:, :, 0]
    assert shut == pytest.approx(-1e-4 * body.material.modulus)


def test_turning_axes_leave_no_pointed_minimum_where_the_principal_strains_meet():
    """In elements that are higher than long, equal strains both ways would soften the second axis faster."""
    body, (x, z) = body_of(freezing_width=np.inf), MESH.points.T
    history = body.remember(np.column_stack([2e-4 * x, 0 * z]).ravel(), body.virgin())
    stress = body.values(np.column_stack([4.001e-4 * x, 4e-4 * z]).ravel(), history).local_stress
    assert (history["band"][..., 1] > history["band"][..., 0]).any()
    assert (stress[..., 0] <= stress[..., 1]).all()


def test_the_energy_check_fails_for_a_wrong_softening_law(monkeypatch, tmp_path):
    def brittle(concrete):
        return material(concrete)._replace(widths=0.9 * material(concrete).widths)

    monkeypatch.setattr(cracks, "material", brittle)
    assert not any(check.passed for check in cracks.inclined_crack(tmp_path))


def test_a_compression_zone_softens_by_its_mean_strain_and_not_by_one_element_s():
    """A straight fall from a strain of 0.002 to 0.006, over ten equal columns."""
    mesh = PlaneMesh(np.linspace(0, 100, 11), np.array([0.0, 10]), np.array([100.0]))
    falling = np.array([0.002, 0.006]), np.array([1.0, 0.2])
    zones = CompressionZones(mesh, np.full(10, 200.0), np.ones(10), falling)
    even, gathered = np.full((10, 4), 0.004), np.full((10, 4), 0.001)
    gathered[4] = 0.01
    assert zones.strength_shares(even) == pytest.approx(0.6)
    assert zones.strength_shares(gathered) == pytest.approx(1.0)


def test_a_gauge_reads_the_same_strain_however_short_the_link_that_stretches():
    for count in (5, 20):
        lengths = np.full(count, 200 / count)
        section = BarSection(1.0, 1.0, Law.linear(1.0), Backbone.linear(1.0))
        tie = Tie("bar", section, np.arange(0), np.empty(0), np.arange(count), lengths, np.empty((0, 2)), [], [])
        one_crack = 3.0 * (np.arange(count) == count // 2)
        assert tie.greatest_strain(one_crack, 60.0) == pytest.approx(3 / 60)
        assert tie.greatest_strain(one_crack, 0.0) == pytest.approx(3 / lengths[0])


def test_a_staircase_crack_spends_the_fracture_energy(tmp_path):
    assert all(check.passed for check in cracks.staircase(tmp_path))


@pytest.mark.parametrize(("size", "width"), [(1, 1), (3, 3), (30, 2), (41, 9), (200, 70)])
def test_the_skyline_solution_is_numpys(size, width):
    """Each row starts at a random column of the band, and the size need not be a whole number of strips."""
    random = np.random.default_rng(size)
    row, column = np.indices((size, size))
    lower = (
        random.standard_normal((size, size))
        * (column < row)
        * (row - column < random.integers(1, width + 1, (size, 1)))
    )
    matrix = lower + lower.T + 3 * width * np.eye(size)
    rows, columns = np.nonzero(np.tril(matrix))
    skyline, right_side = Skyline(size, rows, columns), random.standard_normal(size)

    def solution(last_pivot):
        """Entries are added, so whatever the solution before has left in the matrix would show."""
        changed = matrix.copy()
        changed[-1, -1] = last_pivot
        skyline.entries[skyline.addresses(rows, columns)] += changed[rows, columns]
        return skyline.solve(right_side)

    for pivot in (-1.0, np.nan):
        assert solution(pivot) is None
        for _ in range(2):
            assert solution(matrix[-1, -1]) == pytest.approx(np.linalg.solve(matrix, right_side), abs=1e-12)


def test_a_cracked_element_takes_an_even_strain_as_it_is():
    body, random = body_of(), np.random.default_rng(0)
    history = body.remember(0.2 * random.standard_normal(COUNT), body.virgin())
    whole, even = history.copy(), (MESH.points @ [[2e-3, 1e-3], [3e-3, -1e-3]]).ravel()
    whole["relief"] = 0
    assert history["relief"].any()
    assert body.values(even, history).local_strain == pytest.approx(body.values(even, whole).local_strain, abs=1e-15)


@pytest.mark.parametrize("seed", range(3))
def test_the_compiled_links_follow_the_table_of_laws(seed):
    """Links that yield, links that soften and elastic ones, over a few random steps that load and unload them."""
    random, body, builder = np.random.default_rng(seed), body_of(), PlaneBuilder(MESH, 30_000.0)
    plastic = Backbone.through([0, 0.1, 0.5], [0, 100, 120], plastic=True)
    softening = Backbone.through([0, 0.05, 0.2, 0.6], [0, 80, 30, 0])
    for law in 8 * [Law.symmetric(plastic), Law(softening, plastic), Law(softening, Backbone.linear(500))]:
        ends = [MESH.mean(axis, *random.uniform(0, [100, 60]).tolist()) for axis in (X, Z)]
        builder.link("tried", combine((1, ends[0]), (-0.5, ends[1])), law, area=random.uniform(1, 3))
    builder.support(MESH.mean(Z, 0.0, 0.0))
    builder.drive(MESH.mean(Z, 100.0, 60.0))
    links = builder.links(COUNT)
    equations, memory = body.equations(links), replace(links.laws.virgin(links.offsets), body=body.virgin())
    memory.scale[::2] = 0.7
    for unknowns in 0.4 * random.standard_normal((5, COUNT)):
        trial, deformation = equations.trial(unknowns, memory), links.deformations @ unknowns
        force, slope = links.laws.respond(deformation, memory)
        assert trial.force == pytest.approx(force)
        assert trial.tangent == pytest.approx(slope)
        assert trial.residual == pytest.approx(forces(body, unknowns, memory.body) + links.deformations.T @ force)
        memory = links.laws.remember(deformation, force, memory)
    assert memory.plastic.any()


def test_values_at_the_nodes_are_interpolated_exactly_if_they_are_bilinear():
    places = np.random.default_rng(0).uniform([-10, -10], [110, 70], (20, 2))

    def field(points):
        x, z = points.T
        return np.column_stack([1 + 2 * x - z, x * z])

    assert MESH.interpolate(field(MESH.points), places) == pytest.approx(field(places))

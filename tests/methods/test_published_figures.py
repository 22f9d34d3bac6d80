"""The figures of Lisauskas (2021) that follow from its own formulas. docs/published-figures.md lists the others."""

from dataclasses import replace
from statistics import fmean

import numpy as np
import pytest
from pytest import approx

import fepipe
from fepipe.codes.aci import aci_440_2r_02
from fepipe.codes.fib import bulletin_14
from fepipe.materials.concrete import cylinder_from_cube100
from fepipe.mechanics.span import Span
from fepipe.methods import built_up_bars, scatter
from fepipe.methods.layered import Layered
from fepipe.methods.lisauskas_contact import Contact

FOUR_POINT, UNIFORM = Span.simple(1200, 475), Span.simple(1200)
MOMENT = np.array(23.75e6)  # at 100 kN
UNIFORM_LOAD = 132 * 1200

TABLE_3_1 = {  # kN, for A1, A2 and A3
    "Van Gemert 1980": (69.9, 103.7, 94.7),
    "Tanaka 1996": (90.1, 110.9, 110.1),
    "Yoshizawa and Wu 1997": (89.0, 100.2, 100.2),
    "Maeda 1997": (23.4, 37.1, 23.4),
    "Neubauer and Rostasy 1997": (14.2, 25.1, 13.8),
    "Khalifa 1998": (25.8, 43.2, 24.5),
    "Adhikary and Mutsuyoshi 2001": (116.5, 175.8, 157.8),
    "Chen and Teng 2001": (15.0, 26.5, 14.7),
    "De Lorenzis 2001": (31.4, 54.9, 31.1),
    "Yang 2001": (13.8, 33.2, 13.4),
    "Dai 2005": (33.8, 59.0, 33.4),
    "Lu 2005": (31.4, 54.9, 31.1),
    "Camli and Binici 2007": (41.3, 66.1, 47.6),
    "Izumo 2003": (14.0, 23.1, 13.4),
    "Iso 2003": (35.6, 62.7, 35.3),
    "Sato 2003": (13.3, 21.4, 13.1),
    "FRP rupture": (56.8, 170.0, 56.8),
}
CUBES = {  # table 2.1, MPa
    1: "57.0 60.3 58.2 57.9 58.7 55.5 58.8 55.6 55.7 54.6 57.0 54.9",
    2: "62.7 59.5 64.0 63.6 59.3 62.3 63.3 66.7 56.3 58.2 60.0 55.9 56.8 65.3 61.0 62.6 57.1 64.6 64.8 64.7",
    3: "53.5 52.4 52.5 55.1 53.6 52.4 51.0 53.9 51.9 53.0 51.0 55.8 50.2 55.1 51.7 52.0 54.6 53.7",
}
MODULI = {1: [41.6, 39.3, 40.4], 2: [46.1, 43.7, 45.7, 44.7], 3: [38.4, 36.8, 36.8, 38.3]}  # table 2.2, GPa


def bond_capacities(series):
    """As `fepipe calc` gives them. The source rounds A2's three plies of 0.167 mm to 0.5 mm."""
    rows = fepipe.calc(f"lisauskas/A{series}", {"frp.ply_thickness": 0.5 / 3} if series == 2 else None)
    return {row.method: row.value for row in rows if row.quantity == "bond_capacity"}


@pytest.mark.parametrize("series", [1, 2, 3])
def test_table_3_1(series):
    found = bond_capacities(series)
    ours = {name: found.get(f"{name}, Lisauskas reading", found[name]) for name in TABLE_3_1}
    printed = {name: cells[series - 1] for name, cells in TABLE_3_1.items()}
    if series == 3:  # the one misprint: A2 has the same inputs
        printed["Tanaka 1996"] = TABLE_3_1["Tanaka 1996"][1]
    assert len(printed) == 17
    assert ours == approx(printed, abs=0.1)


def test_authors_own_forms_against_hand_calculations():
    # A1: E t = 38 410 N/mm, 100 mm on 160 mm, 350 mm long, fcm = 48.61 MPa, fctm = 3.996 MPa.
    expected = {
        "Tanaka 1996": 9.52,
        "Yoshizawa and Wu 1997": 19.07,
        "Neubauer and Rostasy 1997": 27.89,
        "Chen and Teng 2001": 20.33,
        "De Lorenzis 2001": 33.14,
        "Yang 2001": 19.89,
        "Lu 2005": 20.25,
        "Izumo 2003": 88.48,
        "Iso 2003": 26.34,
        "Sato 2003": 30.99,
    }
    found = {row.method: row.value for row in fepipe.calc("lisauskas/A1", {"concrete.tensile_strength": 3.996})}
    assert {name: found[name] for name in expected} == approx(expected, abs=0.02)


@pytest.mark.parametrize(
    ("values", "student", "mean", "interval"),
    [
        (CUBES[1], 1.782, 57.0, (53.7, 60.3)),
        (CUBES[2], 1.725, 61.4, (55.6, 67.3)),
        (CUBES[3], 1.746, 53.0, (50.2, 55.8)),
        (MODULI[1], 2.353, 40.5, (37.3, 43.6)),
        (MODULI[2], 2.132, 45.0, (42.5, 47.6)),
        (MODULI[3], 2.132, 37.6, (35.4, 39.8)),
    ],
)
def test_table_2_3_with_its_printed_student_coefficients(values, student, mean, interval):
    values = [float(value) for value in values.split()] if isinstance(values, str) else values
    assert fmean(values) == approx(mean, abs=0.1)
    assert scatter.fractiles(values, student) == approx(interval, abs=0.1)


def test_fractiles_take_one_degree_of_freedom_less_than_the_specimens():
    assert scatter.fractiles(MODULI[1]) == approx(scatter.fractiles(MODULI[1], 2.920), abs=0.001)  # Student's table


def test_strengths_of_eq_3_132():
    assert [cylinder_from_cube100(cube) for cube in (57.0, 61.4, 53.0)] == approx([48.61, 52.75, 44.86], abs=0.005)


def test_the_bundled_measurements_give_the_totals_and_gains_of_chapter_2():
    measured = {kind + n: fepipe.load(f"lisauskas/{kind}{n}").measured for n in "123" for kind in "ABC"}
    totals = [test.deflections[0].deflection + (test.residual_deflection or 0) for test in measured.values()]
    assert totals == approx([3.65, 4.14, 4.91, 2.98, 2.88, 5.88, 4.12, 3.65, 6.55], abs=0.011)  # table 2.6
    gains = [100 * (test.failure_load / 95_000 - 1) for test in measured.values()]
    assert (min(gains), max(gains)) == approx((9.2, 45), abs=0.5)
    at_100 = {name: test.deflections[0].deflection for name, test in measured.items()}
    assert max(100 * (at_100["A" + name[1]] / at_100[name] - 1) for name in at_100) == approx(27.6, abs=0.05)


def test_percentages_below_table_3_2():
    printed = {"A1": (119.5, 129.6, 8.4, 17.6), "A2": (155.4, 173.6, 49.9, 67.4), "A3": (118.9, 129.3, -1.7, 6.9)}
    for name, (least, greatest, *differences) in printed.items():
        row = next(row for row in fepipe.calc(f"lisauskas/{name}") if row.method == "ISIS")
        moved = [row.model_copy(update={"value": load}).beside(None, row.test) for load in (least, greatest)]
        assert [row.difference_from_test_percent for row in moved] == approx(differences, abs=0.1)


def test_deflection_factor_of_eq_3_86():
    assert FOUR_POINT.deflection_factor == approx(0.0989, abs=5e-5)


@pytest.mark.parametrize(("series", "printed"), [(1, 3.25), (2, 2.88), (3, 3.32)])
def test_aci_deflection(source_section, series, printed):
    section = source_section(series, top_bars=False)
    assert FOUR_POINT.deflection(aci_440_2r_02.curvature(section, MOMENT)) == approx(printed, rel=0.05)
    assert aci_440_2r_02.cracking_moment(section) / 237.5 == approx(18_000, rel=0.125)


@pytest.mark.parametrize(("series", "printed"), [(1, 2.85), (3, 2.92)])
def test_fib_deflection(source_section, series, printed):
    curvature = bulletin_14.curvature(source_section(series, top_bars=False), MOMENT)
    assert FOUR_POINT.deflection(curvature) == approx(printed, rel=0.02)


@pytest.mark.parametrize(("series", "printed"), [(1, 3.25), (2, 2.73), (3, 3.27)])
def test_layered_deflection_with_the_bars_at_175_mm(source_section, series, printed):
    curvature = Layered(source_section(series, 175)).curve().curvature(MOMENT)
    assert FOUR_POINT.deflection(curvature) == approx(printed, rel=0.015)


@pytest.mark.parametrize("series", [2, 3])
def test_contact_method_is_within_1_and_2_per_cent_of_built_up_bars(source_section, series):
    section, x = source_section(series, strip_length=1200), [0, 600]
    contact = Contact(section, UNIFORM).uncracked(UNIFORM_LOAD, x)
    bars = built_up_bars.solve(section, UNIFORM, UNIFORM_LOAD, 2063, x, section.gross)
    composite = replace(section, bars=()).uncracked
    stress = 132 * 1200**2 / 8 * (section.strip_depth - composite.axis_depth) / composite.inertia
    assert contact.force[0] == approx(stress * section.strip.area * 230_000 / section.concrete.modulus)
    assert contact.force[0] == approx(bars.force[0], rel=0.01)
    assert contact.bond_stress[1] == approx(bars.bond_stress[1], rel=0.02)


def test_cracked_contact_method(source_section):
    methods = [Contact(source_section(series, 165, top_bars=False), UNIFORM) for series in (1, 2, 3)]
    printed = [12.55, 1.88, 2.67]
    assert [method.exponent() for method in methods] == approx(printed, rel=0.07)
    ratios = []
    for method, exponent in zip(methods, printed, strict=True):
        profile = method.cracked(UNIFORM_LOAD, [0, method.section.strip.length / 2], exponent)
        assert profile.force == approx([0, 0], abs=1e-6)
        ratios.append(-profile.bond_stress[0] / profile.bond_stress[1])
    assert (min(ratios), max(ratios)) == approx((10.8, 27.9), rel=0.005)

"""The rows, charts and warnings of a beam."""

import json
import math
import os
import subprocess
import sys
from collections import Counter

import pytest
import typer
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx
from typer.testing import CliRunner

import fepipe
from fepipe.cli.statistics import statistics
from fepipe.comparison.registry import compare
from fepipe.errors import InputError
from fepipe.results.result import Result

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def rows_of(overrides=None, **found):
    beam = fepipe.load("lisauskas/A3", overrides)
    return {(row.quantity, row.method): row for row in compare(beam, Result.of(beam, **found) if found else None).rows}


def warnings_of(peak, overrides=None):
    beam = fepipe.load("lisauskas/A3", overrides)
    return " ".join(compare(beam, Result.of(beam, peak_load_kN=peak, failure_mode="ic-debonding")).warnings)


def test_calc_needs_no_solver_or_mesher(tmp_path):
    script = (
        "import sys; sys.modules.update(gmsh=None, numba=None);"
        "sys.argv = ['fepipe', 'calc', 'lisauskas/A3', '--json']; from fepipe.cli import main; main()"
    )
    environment = {**os.environ, "PATH": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True, check=True)
    quantities = Counter(row["quantity"] for row in json.loads(done.stdout)["comparison"])
    assert quantities["bond_capacity"] == 28
    assert {"failure_load", "deflection", "cracking_load", "yield_load", "crack_bond_stress"} <= set(quantities)


def test_rows_stand_beside_fe_and_the_test():
    curve = {"load_kN": [0, 80, 120, 90], "deflection_mm": [0, 2, 6, 7], "frp_stress_MPa": [0, 800, 1200, 0]}
    rows = rows_of(peak_load_kN=120.0, curve=curve)
    strength, deflection = rows["failure_load", "ACI 440.2R-17"], rows["deflection", "EC2"]
    assert (strength.fe, strength.test) == (120, 120.9)
    assert strength.difference_from_test_percent == approx(100 * (strength.value / 120.9 - 1))
    assert (deflection.at_load_kN, deflection.fe, deflection.test) == (100, 4, 4.12)
    source = rows["frp_stress", "Abaqus, Lisauskas (2021)"]
    assert (source.value, source.fe) == (971, 1000)
    values = [rows["deflection", name].value for name in ("ACI", "fib 14", "EC2", "Layered")] + [4, 4.12]
    assert rows["deflection_scatter", "About the test"].value == approx(math.dist(values, [4.12] * 6) / math.sqrt(5))


@pytest.mark.parametrize(
    ("overrides", "key", "reason"),
    [
        ({}, ("bond_capacity", "Tanaka 1996"), "459 mm"),
        ({"frp.width": 60}, ("bond_capacity", "Neubauer and Rostasy 1997, Lisauskas reading"), "half as wide"),
        ({"frp.length": 700}, ("failure_load", "fib 14, plate-end shear"), "fictitious"),
        ({"frp": None}, ("deflection", "EC2"), "fails"),
        ({"measured.deflections.1.load": "120 kN", "measured.references": None}, ("deflection", "ACI"), "yield"),
        ({"loading.sustained_load": "99 kN"}, ("failure_load", "ISIS"), "sustained load"),
        ({"stirrups.sufficient": True}, ("failure_load", "EC2 shear"), "sufficient"),
        ({"bars.1.prestress": 200}, ("failure_load", "ACI 440.2R-17"), "prestress"),
        ({"bars.1": {"depth": 170, "area": 200, "material": "gfrp"}}, ("deflection", "Layered"), "FRP bars"),
    ],
)
def test_a_method_outside_its_range_gives_a_reason_and_no_number(overrides, key, reason):
    row = rows_of(overrides)[key]
    assert row.value is None
    assert reason in row.note


def test_a_short_strip_leaves_the_bare_section_to_govern():
    bare, short = rows_of({"frp": None}), rows_of({"frp.length": 400})
    for method in ("ACI 440.2R-17", "ISIS", "Layered"):
        assert short["failure_load", method].value == approx(bare["failure_load", method].value * 475 / 400)


def test_strain_at_bonding_lowers_a_crushing_strength():
    fresh, loaded = (rows_of({"frp.plies": 3, "loading.sustained_load": load}) for load in (0, 70_000))
    for method in ("ISIS", "fib 14, full bond", "Layered"):
        assert loaded["failure_load", method].value < 0.97 * fresh["failure_load", method].value


def test_fib_is_the_least_of_its_checks():
    rows = rows_of()
    checks = ("flexure", "peeling at shear cracks", "end anchorage", "plate-end shear")
    assert rows["failure_load", "fib 14"].value == min(rows["failure_load", f"fib 14, {name}"].value for name in checks)


def test_warnings_come_only_when_a_check_is_below_the_fe_peak():
    to_supports = {"frp.length": 1200}
    assert warnings_of(125, to_supports) == ""
    assert "EC2 shear" in warnings_of(125, to_supports | {"stirrups": None})
    assert warnings_of(60, to_supports | {"stirrups": None}) == ""
    assert warnings_of(125, to_supports | {"stirrups.sufficient": True, "stirrups.diameter": 2}) == ""
    assert warnings_of(125) == ""
    assert "plate-end shear" in warnings_of(125, {"stirrups": None})
    assert "end anchorage" in warnings_of(125, {"frp.length": 600})
    assert warnings_of(None, {"stirrups": None}) == ""


def test_the_cracked_contact_method_always_carries_its_caveat():
    beam = fepipe.load("lisauskas/A3")
    found = compare(beam, Result.of(beam, "not-converged"))
    charts = [chart for chart in found.charts if "Contact method, cracked" in [line.label for line in chart.series]]
    shown = charts + [row for row in found.rows if row.method == "Contact method, cracked"]
    assert len(shown) == 4
    assert all("zero at the crack" in item.note for item in shown)


def test_statistics_command():
    app = typer.Typer()
    app.command()(statistics)
    assert "36.55 and 44.31" in CliRunner().invoke(app, ["41.6", "39.3", "40.4"]).stdout
    assert isinstance(CliRunner().invoke(app, ["41.6"]).exception, InputError)


BEAMS = st.fixed_dictionaries(
    {
        "concrete.fcm_cube100": st.floats(15, 130),
        "concrete.modulus": st.sampled_from([None, 22_000]),
        "bars.1.diameter": st.floats(3, 40),
        "bars.1.yield_strength": st.floats(200, 700),
        "frp.length": st.floats(20, 1300),
        "frp.width": st.floats(10, 160),
        "frp.plies": st.integers(1, 20),
        "frp.strength": st.floats(200, 4000),
        "loading.type": st.sampled_from(["four-point", "three-point", "uniform"]),
        "bond.law": st.sampled_from(["bilinear", "lu", "dai", "lisauskas"]),
        "bond.composite_action": st.sampled_from([1, 1, 0.5, 0]),
    }
)
VARIANTS = [
    {"geometry.flange_width": 900, "geometry.flange_thickness": 20},
    {"geometry.span": 9000},
    {"bars.2.depth": 130},
    {"stirrups": None},
    {"measured": None},
    {"loading.sustained_load": 8000},
    {"loading.sustained_load": 60_000},
    {"loading.preload": 70_000},
    {"loading.preload_deflection": 6},
    {"analysis.type": "elastic"},
    {"analysis.type": "no-tension"},
]


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(BEAMS, st.lists(st.sampled_from(VARIANTS), max_size=3), st.booleans())
def test_any_beam_gives_finite_unique_rows(overrides, variants, bare):
    for variant in variants:
        overrides = overrides | variant
    if bare:
        overrides = {key: value for key, value in overrides.items() if not key.startswith(("frp", "bond"))}
    try:
        beam = fepipe.load("lisauskas/A3", overrides | ({"frp": None} if bare else {}))
    except InputError:
        assume(False)
    found = compare(beam, Result.of(beam, curve={"load_kN": [0, 50], "deflection_mm": [0, 3]}))
    keys = [(row.quantity, row.method, row.at_load_kN) for row in found.rows]
    assert len(set(keys)) == len(keys)
    for row in found.rows:
        assert row.note if row.value is None else 0 <= row.value < math.inf, row
    for line in (line for chart in found.charts for line in chart.series):
        assert len(line.x) == len(line.y) > 0
        assert all(map(math.isfinite, line.x + line.y)), line.label

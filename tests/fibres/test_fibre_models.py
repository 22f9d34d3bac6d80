"""Fibres in the model file, in `calc` and in a beam."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fepipe
from fepipe.comparison.registry import compare
from fepipe.errors import InputError
from fepipe.materials.bridging import hinge_strengths
from fepipe.pipeline import solve
from fepipe.reading.writer import resolved_toml

MIX = {"dosage": 39.25, "length": 60, "diameter": 0.75}  # series 4
STRENGTHS = {"fR1": 5.258, "fR2": 6.61, "fR3": 6.43, "fR4": 5.108}
LAW = {"stress_width": [[0, 2.5], [0.1, 1.5], [10, 1.5]]}


def prism(fibres, **concrete):
    return fepipe.load({"kind": "prism", "concrete": {"fcm": 29, "fibres": fibres, **concrete}})


def values(rows, quantity):
    return {row.method: row.value for row in rows if row.quantity == quantity}


@pytest.mark.parametrize(
    ("fibres", "message"),
    [
        ({}, "give fR1 to fR4"),
        ({"dosage": 40, "length": 60}, "the mix"),
        ({"fR1": 3, "fR3": 3}, r"fibres\.fR2"),
        (MIX | {"volume_fraction": 0.005}, "not both"),
        ({"volume_fraction": 0.5, "length": 60, "aspect_ratio": 80}, "0.5 % is 0.005"),
        (MIX | {"diameter": 0.075}, r"fibres\.diameter"),
        (MIX | {"shape": "crimped"}, r"fibres\.shape"),
        (MIX | {"dosage": 300}, "no strength for the matrix"),
        (STRENGTHS | {"fR2": 66.1}, r"fibres\.fR2"),
        ({"stress_width": [[0.1, 2], [1, 1]]}, "first"),
        ({"stress_width": [[0, 2], [1, 1], [0.5, 1]]}, "must rise"),
        ({"stress_width": [[0, 2], [1, 0.1], [1.1, 2]]}, "grows faster"),
    ],
)
def test_bad_fibres_are_refused(fibres, message):
    with pytest.raises(InputError, match=message):
        prism(fibres)


@pytest.mark.parametrize(("key", "value"), [("notch_depth", 125), ("span", 200), ("length", 400)])
def test_bad_prisms_are_refused(key, value):
    with pytest.raises(InputError, match=rf"geometry\.{key}"):
        fepipe.load("valiukonis/series04", {f"geometry.{key}": value})


def test_a_users_law_sets_the_tensile_strength():
    assert prism(LAW).concrete.law.tensile_strength == 2.5
    with pytest.raises(InputError, match="tensile_strength"):
        prism(LAW, tensile_strength=3)


@pytest.mark.parametrize("fibres", [MIX, STRENGTHS, LAW, MIX | STRENGTHS | LAW])
def test_the_resolved_model_has_the_same_law(fibres, tmp_path):
    first = prism(fibres)
    (tmp_path / "resolved.toml").write_text(resolved_toml(first), encoding="utf-8")
    second = fepipe.load(tmp_path / "resolved.toml")
    assert np.array(second.concrete.softening()) == pytest.approx(np.array(first.concrete.softening()))


def test_a_mix_alone_gives_the_law_of_table_14():
    concrete = prism(MIX).concrete
    assert hinge_strengths(concrete.law, concrete.softening()) == pytest.approx([4.83, 5.91, 5.87, 5.44], abs=0.01)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.tuples(*[st.floats(0.1, 20)] * 4))
def test_every_fitted_law_can_be_written_back_as_input(strengths):
    widths, stresses = prism(dict(zip(STRENGTHS, strengths, strict=True))).concrete.softening()
    assert (stresses[:-1] > 0).all()
    assert prism({"stress_width": np.column_stack([widths, stresses]).tolist()}).concrete.softening()[
        1
    ] == pytest.approx(stresses)


def test_calc_on_series_4():
    rows = fepipe.calc("valiukonis/series04")
    expected = {"Regression": 5.91, "Sujivorakul, mean": 1.406 * 1.437 / 0.423, "Naaman": 3.666 * 0.467 / 0.423}
    found = values(rows, "residual_strength_2")
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=0.01)
    assert values(rows, "residual_stress")["RILEM, from fR1"] == pytest.approx(0.45 * 5.258)


def test_fibres_strengthen_a_beam_as_strain_compatibility_says(tmp_path):
    light = {"bars.1.diameter": 8, "mesh.size": 40}
    plain = fepipe.load("lisauskas/A3-plain", light)
    beam = fepipe.load(plain, {"concrete.fibres": {"stress_width": [[0, 3.5], [0.05, 2], [20, 2]]}})
    rows = compare(beam, None).rows
    assert values(rows, "fibre_shear")["Foster et al."] > 0
    peak, plain_peak = (
        solve(member, tmp_path / name, wants_fields=False).result.peak_load_kN
        for name, member in (("a", beam), ("b", plain))
    )
    assert peak > 1.15 * plain_peak
    assert peak == pytest.approx(values(rows, "failure_load")["Strain compatibility with fibres"], rel=0.1)

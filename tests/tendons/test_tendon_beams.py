"""Tendons in the model file, in `calc` and in CalculiX."""

import pytest

import fepipe
from fepipe.comparison.registry import compare
from fepipe.errors import InputError
from fepipe.pipeline import solve
from fepipe.reading.writer import resolved_toml
from fepipe.verification import tendons

TOP_BARS = {"depth": 40, "count": 2, "diameter": 12, "yield_strength": 500}


def beam_with(*bars, **changes):
    model = fepipe.load("atutis/cfrp1").model_dump(mode="json", exclude_none=True)
    return fepipe.load(
        model | {"bars": [{"depth": 250, "area": 100} | layer if "count" not in layer else layer for layer in bars]},
        changes,
    )


def rows_of(beam, quantity="failure_load"):
    return {row.method: row for row in compare(beam, None).rows if row.quantity == quantity}


@pytest.mark.parametrize(
    ("material", "modulus", "strength"),
    [("cfrp1", 147, 2550), ("cfrp2", 294, 2550), ("gfrp", 42, 1200), ("afrp", 64, 1500), ("y1860", 200, 1860)],
)
def test_materials_of_table_2_survive_the_resolved_model(material, modulus, strength, tmp_path):
    beam = beam_with({"material": material, "prestress": 500})
    law = beam.bars[0].law
    assert (law.modulus, law.strength) == (1000 * modulus, strength)
    assert (law.yield_strength is None) == (material != "y1860")
    (tmp_path / "resolved.toml").write_text(resolved_toml(beam), encoding="utf-8")
    assert fepipe.load(tmp_path / "resolved.toml").bars[0].law == law


@pytest.mark.parametrize(
    ("layer", "key"),
    [
        ({}, "yield_strength"),
        ({"material": "gfrp", "yield_strength": 500}, "yield_strength"),
        ({"material": "gfrp", "ultimate_strain": 0.02}, "ultimate_strain"),
        ({"material": "frp", "modulus": 50_000}, "ultimate_strength"),
        ({"material": "gfrp", "modulus": 42}, "modulus"),
        ({"material": "gfrp", "prestress": 1200}, "prestress"),
        ({"material": "y1860", "prestress": 1700}, "prestress"),
        ({"material": "basalt"}, "material"),
    ],
)
def test_bad_layers_name_their_key(layer, key):
    with pytest.raises(InputError, match=rf"bars\.1\.{key}"):
        beam_with(layer)


def test_steel_beams_get_no_tendon_rows():
    assert not [row for row in fepipe.calc("lisauskas/A3") if row.quantity in ("moment_capacity", "camber")]


def test_the_failure_load_of_the_example_by_hand():
    moment = 100 * 2550 * (250 - 100 * 2550 / (1.7 * 40 * 200))  # Atutis, eq. 7
    row = rows_of(fepipe.load("atutis/cfrp1"))["ACI 440.4R-04"]
    assert (row.value, row.mode) == (pytest.approx(2 * moment / 1500 / 1000), "frp-rupture")


@pytest.mark.parametrize(
    ("bars", "changes", "reason"),
    [
        ([{"material": "y1860", "prestress": 1000}], {}, "yields"),
        ([{"material": "gfrp"}, {"material": "afrp", "depth": 220}], {}, "one FRP"),
        (
            [{"material": "cfrp1", "area": 600}],
            {"geometry.flange_width": 300, "geometry.flange_thickness": 30},
            "flange",
        ),
    ],
)
def test_closed_forms_say_why_they_do_not_apply(bars, changes, reason):
    rows = rows_of(beam_with(*bars, **changes))
    assert rows["ACI 440.4R-04"].value is None
    assert reason in rows["ACI 440.4R-04"].note
    assert rows["Strain compatibility, EC2"].value > 0


def test_prestress_that_cracks_the_top_is_warned_of():
    assert compare(fepipe.load("atutis/cfrp1"), None).warnings == []
    assert "cracks the top face" in compare(fepipe.load("atutis/cfrp1", {"bars.1.area": 300}), None).warnings[0]


@pytest.mark.parametrize("regime", tendons.REGIMES)
def test_the_verified_beams_lie_in_their_regimes(regime):
    beam = fepipe.load("atutis/cfrp1", tendons.REGIMES[regime])
    assert rows_of(beam, "reinforcement_ratio")["Provided"].note == regime


def test_fe_tendons_end_at_their_effective_prestress(tmp_path):
    layers = [{"material": "cfrp1", "prestress": 1200}, {"material": "afrp", "depth": 200, "prestress": 700}, TOP_BARS]
    flange = {"geometry.flange_width": 400, "geometry.flange_thickness": 80}
    beam = beam_with(*layers, **flange, **{"analysis.type": "elastic", "mesh.size": 50})
    profiles = solve(beam, tmp_path).result.states[0].profiles
    assert [profiles[f"bars-{number}"]["stress_MPa"][0] for number in (1, 2)] == pytest.approx([1200, 700], rel=2e-3)

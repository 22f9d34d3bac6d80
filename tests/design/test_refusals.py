"""Slips of the unit, and members that cannot be built. Every command refuses them, and a stored result still opens."""

import shutil
from pathlib import Path

import pytest
from pytest import approx

import fepipe
from fepipe.post import post
from fepipe.reading.writer import resolved_toml

STRIP = {"width": 100, "ply_thickness": 1.2, "modulus": 165_000, "strength": 2800, "from": 100, "to": 5900}
WRAP = {"scheme": "U", "ply_thickness": 0.2, "modulus": 230_000, "strength": 3400}
GROOVES = STRIP | {"method": "nsm", "width": 35}
TEE = {"geometry.flange_width": 900, "geometry.flange_thickness": 150}
SECOND_LAYER = {"depth": 445, "count": 12, "diameter": 20, "yield_strength": 500, "from": 1000, "to": 5000}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"loads.3": {"case": "live", "point": 50e3, "at": 3}}, r'loads\.3\.at.*"3 m"\?'),
        ({"loads.2.from": 1.5}, r'loads\.2\.from.*"1\.5 m"\?'),
        ({"loads.2.from": 1.5, "loads.2.to": 4}, r"loads\.2: from and to.*a bare number is in mm"),
        ({"bars.1.from": 0.8}, r'bars\.1\.from.*"0\.8 m"\?'),
        ({"stirrups.from": 1}, r'stirrups\.from.*"1 m"\?'),
        ({"frp": STRIP | {"from": 0.6}}, r'frp\.from.*"0\.6 m"\?'),
        ({"wraps": [WRAP | {"from": 2}]}, r'wraps\.1\.from.*"2 m"\?'),
        ({"wraps": [WRAP | {"top": 0.15}]}, r'wraps\.1\.top.*"0\.15 m"\?'),
        ({"geometry.overhang": 1.5}, r'geometry\.overhang.*"1\.5 m"\?'),
        ({"units": "US", "loads.2.from": 12}, r'"12 ft"\?'),
        ({"stirrups.spacing": 20}, r'stirrups\.spacing.*"20 cm"'),
        ({"design.crack_width": 300}, r"design\.crack_width"),
        ({"frp": GROOVES}, r"frp\.width.*would cut the stirrups, whose cover is 32 mm"),
        ({"frp": GROOVES | {"face": "top"}}, "would cut the stirrups"),
        ({"frp": GROOVES | {"face": "sides", "depth": 400}}, "would cut the stirrups"),
        ({"frp": GROOVES | {"width": 45, "count": 70}, "stirrups": None}, "would cut the bars"),
        ({"frp": STRIP, "geometry.span": None, "geometry.spans": [3000, 3000]}, "through the support at 3000 mm"),
        ({"frp": STRIP | {"face": "sides", "depth": 180}} | TEE, r"frp\.depth.*inside the flange"),
        ({"bars.3": SECOND_LAYER}, r"bars\.3.*320 mm wide"),
        ({"stirrups.legs": 40}, r"stirrups\.legs"),
        ({"stirrups.spacing": "11 mm", "stirrups.diameter": 12}, "no room for concrete"),
    ],
)
def test_a_slip_or_what_cannot_be_built_is_refused_by_name(changes, message, plain_beam, tmp_path):
    with pytest.raises(fepipe.InputError, match=message):
        fepipe.check(plain_beam, changes)
    with pytest.raises(fepipe.InputError, match=message):
        fepipe.run(plain_beam, tmp_path / "result", changes)


def test_a_small_point_load_is_refused_only_where_a_verdict_rests_on_it(plain_beam):
    changes = {"loads.3": {"case": "live", "point": 250, "at": 3000}, "design": None}
    assert fepipe.load(plain_beam, changes).loads[2].point == 250
    with pytest.raises(fepipe.InputError, match=r'loads\.3\.point.*"250 kN"\?'):
        fepipe.check(plain_beam, changes)
    with pytest.raises(fepipe.InputError, match="250 kN"):
        fepipe.load(plain_beam, changes | {"design": {"exposure": "exterior"}})


def test_a_small_value_with_its_unit_is_taken_at_its_word(plain_beam, tmp_path):
    beam = fepipe.load(
        plain_beam, {"frp": STRIP | {"from": "5 mm"}, "loads.3": {"case": "dead", "point": "300 N", "at": 900}}
    )
    (tmp_path / "again.toml").write_text(resolved_toml(beam), encoding="utf-8")
    for again in (fepipe.load(tmp_path / "again.toml"), fepipe.load(beam, {"frp.plies": 2})):
        assert (again.frp.start, again.loads[2].point) == (5, 300)


def test_a_stored_result_opens_although_its_model_is_now_refused(tmp_path):
    folder = shutil.copytree(Path(__file__).parents[1] / "releases" / "format-1" / "beam-result", tmp_path / "old")
    model = folder / "resolved-model.toml"
    model.write_text(model.read_text(encoding="utf-8").replace("[stirrups]", "[stirrups]\nfrom = 1"), encoding="utf-8")
    with pytest.raises(fepipe.InputError, match="1 m"):
        fepipe.load(model)
    assert post(folder, report=False).peak_load_kN == fepipe.read_result(folder).peak_load_kN


@pytest.mark.parametrize("line", ["1.2 k/ft", "1.2 K / ft", "0.1 k/in", "1.2 klf", "1200 plf", "1.2 kip/ft"])
def test_a_line_load_in_kips_per_foot(line, plain_beam):
    assert fepipe.load(plain_beam, {"loads.1.line": line}).loads[0].line == approx(1.2 * 14.593903)


def test_a_stress_in_pounds_per_square_foot(plain_beam):
    assert fepipe.load(plain_beam, {"concrete.fck": "576000 psf"}).concrete.fck == approx(4 * 6.894757)

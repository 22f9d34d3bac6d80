import copy
import subprocess
import sys
import tomllib
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fepipe import InputError, load
from fepipe.reading import bundled, keys, writer
from fepipe.reading.text import decode


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_give_the_same_model(beam_file, beam_text, encoding, line_end):
    expected = load(beam_file())
    assert (expected.name, expected.bars[0].yield_strength) == ("Poutre renforcée", 600)
    assert load(beam_file(beam_text, beam_text.replace("\n", line_end), encoding)) == expected


@pytest.mark.skipif(sys.platform == "win32", reason="Windows assumes its own code page")
@pytest.mark.parametrize(("text", "encoding"), [("Балка, усиленная холстом", "cp1251"), ("碳纤维加固混凝土梁", "gbk")])
def test_other_scripts_are_recognised(text, encoding):
    assert decode(f'name = "{text}"'.encode(encoding), "file") == f'name = "{text}"'


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[geometry]\nspan", "[ Geometry ]\n  SPAN"),
        ('"four-point"', '" Four Point "'),
        ('kind = "beam"', 'Kind = "BEAM"'),
        ('"beam"', '"ｂｅａｍ"'),
        ("shear_span = 475", '"shear span" = "47,5 CM"'),
        ("span = 1200", "span\u00a0=\u00a01200"),
        ("count = 2", 'count = "2"'),
        ("count = 2", "count = 2.0"),
        ("format = 1", ""),
    ],
)
def test_case_and_spaces_are_forgiven(beam_file, old, new):
    assert load(beam_file(old, new)) == load(beam_file())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("height", "hieght", "line 8: geometry.hieght: unknown key; did you mean geometry.height?"),
        ("[loading]", "[loadng]", "line 32: loadng: unknown key; did you mean loading?"),
        ("fcm = 45", "fcm = 45\nply_thickness = 1", "did you mean frp.ply_thickness?"),
        ("span = 1200", "span = 1200\nSpan = 1300", "geometry.span: it is given twice"),
        ("span = 1200", 'span = "1200 kN"', 'line 6: geometry.span: "1200 kN": kN is not a length'),
        ("span = 1200", 'span = "1,200 mm"', 'line 6: geometry.span: "1,200" can mean 1200 or 1.2'),
        ("span = 1200", "span = true", "line 6: geometry.span: it must be a number, not true"),
        ("span = 1200", "span = nan", "line 6: geometry.span: it must be a finite number"),
        ("span = 1200", "span = [1200]", "line 6: geometry.span: it must be a single value, not a list"),
        ("span = 1200", "span = 2020-01-02", "line 6: geometry.span: it must be a number"),
        ("span = 1200", "span = -1200", "line 6: geometry.span: it must be greater than 0, not -1200"),
        ("span = 1200\n", "", "line 5: geometry.span: it is missing"),
        ("count = 2", "count = true", "line 16: bars.1.count: it must be a number"),
        ("count = 2", "count = 2.5", "line 16: bars.1.count: it must be a whole number"),
        ("depth = 30", "depth = 230", "line 21: bars.2.depth: "),
        ("width = 100", "width = 200", "line 26: frp.width: 200 mm is wider than"),
        ("length = 1000", "length = 2000", "line 27: frp.length: 2000 mm is longer than"),
        ("fcm = 45", "fcm = 45\nfck = 37", "line 10: concrete: give exactly one strength"),
        ("[loading]", "[bond]\npeak_slip = 2\n[loading]", "line 33: bond.peak_slip: "),
        ('"four-point"', '"for-point"', 'did you mean "four-point"?'),
        ('"beam"', '"baem"', 'line 2: kind: "baem" is not one of'),
        ('kind = "beam"', "", "kind: it is missing"),
        ("format = 1", "format = 2\nnovelty = 1", "upgrade it to read format 2"),
        ("format = 1", "format = true", "line 1: format: it must be a number"),
        # slips of the unit
        ("modulus = 230000", "modulus = 230", 'a bare number is in MPa: did you mean "230 GPa"'),
        ("modulus = 230000", "modulus = 230e9", "line 29: frp.modulus: 2.3e+11 MPa is outside"),
        ('"37.6 GPa"', '"37.6 MPa"', "check the unit"),
        ("span = 1200", "span = 1.2", 'did you mean "1.2 m"'),
        ("fcm = 45", "fcm = 4000", 'did you mean "4000 psi"'),
        ("fcm = 45", "fcm = 45\nfracture_energy = 140", 'did you mean "140 N/m"'),
        ("yield_strength = 500", "yield_strength = 60", 'did you mean "60 ksi"'),
        ("yield_strength = 500", "yield_strength = 500\nmodulus = 29000", 'did you mean "29000 ksi"'),
        ("diameter = 12", "diameter = 0.5", 'did you mean "0.5 in"'),
        ('"120.9 kN"', "120.9", 'did you mean "120.9 kN"'),
        ('load = "100 kN"', "load = 100", "line 38: measured.deflections.1.load: 100 N is outside"),
        # syntax
        ("span = 1200", "span = 1200,5", "line 6: span = 1200,5: write numbers with a decimal point"),
        ("span = 1200", "span = 1.2 m", "line 6: span = 1.2 m: put a number with its unit in quotes"),
        ('"four-point"', "four-point", "put text in quotes"),
        ('"four-point"', "“four-point”", "use straight quotes"),
        ("span = 1200", "span = 1200\nspan = 1300", "line 7: span = 1300: this key or table is given twice"),
        ("format = 1", "My first beam\nformat = 1", "line 1: My first beam: start a title or a comment with #"),
        ("format = 1", "#" * 1_000_000, "over the limit of 1 MB"),
        ("format = 1", "a = " + "[" * 100_000, "nested too deeply"),
        ("format = 1", "a." * 400_000 + "a = 1", "nested too deeply"),
        ("format = 1", "PK\3\4\0\0", "not a text file"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_one_message_names_the_file_the_field_and_the_cause(beam_file, old, new, message):
    path = beam_file(old, new)
    with pytest.raises(InputError) as raised:
        load(path)
    assert str(raised.value).startswith(str(path))
    assert message in str(raised.value)
    assert "\n" not in str(raised.value)


def test_a_large_beams_failure_load_in_kn_is_caught():
    large = {"geometry.span": 7200, "geometry.width": 400, "geometry.height": 800, "bars.1.depth": 740}
    assert load("lisauskas/A3", large | {"measured.failure_load": "1100 kN"}).measured.failure_load == 1.1e6
    with pytest.raises(InputError, match='did you mean "1100 kN"'):
        load("lisauskas/A3", large | {"measured.failure_load": 1100})


@pytest.mark.parametrize(("modulus", "strength", "thickness"), [(11_000, 160, 6.0), (640_000, 4900, 0.07)])
def test_soft_glass_and_stiff_carbon_are_accepted(modulus, strength, thickness):
    changes = {"frp.modulus": modulus, "frp.strength": strength, "frp.ply_thickness": thickness}
    assert load("lisauskas/A3", changes).frp.modulus == modulus


@pytest.mark.parametrize(
    ("name", "message"),
    [("lisauskas/A33", "did you mean lisauskas/A3"), ("A3", "did you mean lisauskas/A3"), ("x" * 5000, "fepipe list")],
    ids=["slip", "part", "overlong"],
)
def test_an_unknown_name_gets_a_suggestion(name, message):
    with pytest.raises(InputError, match=message):
        load(name)


def test_bundled_names_forgive_case_and_backslashes():
    assert load("Lisauskas\\a3.toml") == load("lisauskas/A3")


def test_a_folder_points_to_its_resolved_model(tmp_path):
    (tmp_path / writer.RESOLVED_FILE).touch()
    with pytest.raises(InputError, match=r"is a folder.*resolved-model"):
        load(tmp_path)


def test_a_model_without_a_name_takes_that_of_its_file(beam_file):
    assert load(beam_file('name = "Poutre renforcée"', "")).name == "my béam"


def test_overrides_leave_the_callers_data_alone(beam_text):
    data, changes = tomllib.loads(beam_text), {"mesh": {"size": 30}, "mesh.size": 40, "Bars[2].Depth": "4 cm"}
    before = copy.deepcopy((data, changes))
    beam = load(data, changes)
    assert (beam.mesh.size, beam.bars[0].depth, beam.bars[1].depth) == (40, 170, 40)
    assert (data, changes) == before


def test_an_override_replaces_the_files_alternative(beam_file):
    beam = load(beam_file(), {"concrete.fck": 30, "bars.1.area": 400})
    assert (beam.concrete.law.fcm, beam.bars[0].total_area, beam.bars[0].count) == (38, 400, 2)
    with pytest.raises(InputError, match="exactly one strength"):
        load(beam_file(), {"concrete.fck": 30, "concrete.fcm_cube150": 50})


def test_overrides_remove_and_add(beam_file):
    layer = {"bars.3.depth": np.int64(140), "bars.3.area": np.float32(50), "bars.3.yield_strength": 400}
    beam = load(beam_file(), {"frp": "None", "bars.2": None, "concrete.modulus": "none", "stirrups.legs": None} | layer)
    assert (beam.frp, beam.stirrups, beam.concrete.modulus) == (None, None, None)
    assert [layer.depth for layer in beam.bars] == [170, 140]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"frp.modulas": 1}, "did you mean frp.modulus"),
        ({"bars.0.depth": 1}, "counts from 1"),
        ({"bars.depth": 1}, "as in bars.1.depth"),
        ({"bars.4.depth": 100}, "bars.3.depth: it is missing"),
        ({"geometry.span.x": 1}, "holds a single value"),
        ({"geometry": None}, "this table is missing"),
        ({"frp": 3}, "it must be a table"),
        ({"FRP.Modulus": 230}, r"frp.modulus \(as set\)"),
    ],
)
def test_bad_overrides(beam_file, changes, message):
    with pytest.raises(InputError, match=message):
        load(beam_file(), changes)


def test_keys_are_normalised_and_know_their_unit():
    assert keys.normalise("beam", " Concrete.Fibres.fr1") == "concrete.fibres.fR1"
    assert [keys.unit_of("beam", key) for key in ("bars.2.area", "frp.plies", "analysis.load")] == ["mm^2", "", "N"]


VALUES = [None, "", "none", True, -1, 0, 1e-300, 0.3, 2, 25, 400, 3e4, 1e300, 10**400, "1e999 mm", [], [[0, 1]], {}]


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(st.data())
def test_any_value_of_any_key_gives_a_model_or_an_input_error(data):
    member = load(data.draw(st.sampled_from(list(bundled.models()))))
    changes = data.draw(
        st.dictionaries(st.sampled_from(keys.all_keys(member.kind)), st.sampled_from(VALUES), max_size=2)
    )
    with suppress(InputError):
        assert tomllib.loads(writer.resolved_toml(load(member, changes)))["kind"] == member.kind


def test_the_command_line_prints_one_line_and_writes_nothing(beam_file, tmp_path):
    path = beam_file("height", "hieght")
    done = subprocess.run([sys.executable, "-m", "fepipe", "run", path], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, b"", 1)
    assert list(tmp_path.iterdir()) == [path]


def test_a_jackets_small_forces_pass_and_its_slips_do_not():
    jacket = load("zile/pretensioned", {"jacket.tow_force": 50, "jacket.rupture_strain": "1 %"}).jacket
    assert (jacket.tow_force, jacket.breaking_strain) == (50, 0.01)
    for key, value, meant in [("jacket.modulus", 234, "234 GPa"), ("measured.failure_load", 1500, "1500 kN")]:
        with pytest.raises(InputError, match=meant):
            load("zile/pretensioned", {key: value})

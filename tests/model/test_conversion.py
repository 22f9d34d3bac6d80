import subprocess
import sys
from contextlib import suppress

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fepipe.model.conversion import UNITS, to_number

TABLED = [(name, dimension) for dimension, sizes in UNITS.values() for name in sizes if name != "‰"]
SPELT_OUT = {"plf": "lbf/ft", "klf": "kip/ft"}  # which pint does not know


@pytest.mark.parametrize(("name", "dimension"), TABLED)
def test_the_table_agrees_with_pint(name, dimension):
    base = "*".join(f"{unit}^{power}" for unit, power in zip(("m", "kg", "s", "rad"), dimension, strict=True) if power)
    expected = pint.Quantity(1.0, SPELT_OUT.get(name, name)).to(base).magnitude
    for spelling in (name, name.upper()):
        assert to_number(f"1 {spelling}", base) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("37,6 gpa", "MPa", 37_600),
        (" 120.9KN ", "N", 120_900),
        ("600 N/mm²", "MPa", 600),
        ("600 n / mm2", "MPa", 600),
        ("60 kN·cm⁻²", "MPa", 600),
        ("2.26 cm**2", "mm^2", 226),
        ("6 in", "mm", 152.4),
        ('6"', "mm", 152.4),
        ("3/8 in.", "mm", 9.525),
        ("1 1/2 inches", "mm", 38.1),
        ("1½″", "mm", 38.1),
        ("40 mil", "mm", 1.016),
        ("167 µm", "mm", 0.167),
        ("0,167", "mm", 0.167),
        ("1\u00a0200 mm", "mm", 1200),
        ("1,200.5 mm", "mm", 1200.5),
        ("1.200,5 mm", "mm", 1200.5),
        ("2,3E5", "MPa", 230_000),
        ("−5 mm", "mm", -5),
        ("4 ksi", "MPa", 27.579029),  # the US factors are those of NIST SP 811
        ("4,000,000 psi", "MPa", 27579.029),
        ("1000 lb", "N", 4448.2216),
        ("1 lb/yd3", "kg/m^3", 0.5932764),
        ("140 J/m2", "N/mm", 0.14),
        ("2063 N/mm³", "MPa/mm", 2063),
        ("7.5 %", "", 0.075),
        ("3.5 ‰", "", 0.0035),
        ("2 mm/m", "", 0.002),
        ("1.2 Metres", "mm", 1200),  # from here on through pint
        ("5 daN/mm2", "MPa", 50),
        ("2 hours", "s", 7200),
    ],
)
def test_quantities_as_people_write_them(text, unit, expected):
    assert to_number(text, unit) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,200 mm", "can mean 1200 or 1.2"),
        ("1,2,3 mm", "not one number"),
        ("12 15", "not one number"),
        ("12 kN", "kN is not a length but a force"),
        ("12 lb", "lb is not a length"),
        ("12 mmx", "not a unit"),
        ("12 degC", "not a unit"),
        ("mm", "not a number"),
        ("", "not a number"),
        ("nan", "not a number"),
        ("5 ft 6 in", "no arithmetic"),
        ("2*600 mm", "no arithmetic"),
        ("10³ mm", "no arithmetic"),
        ("9**9**9**9 mm", "no arithmetic"),
        ("1 mm^9^9^9", "no arithmetic"),
        ("1" * 100_000, "too long"),
        (True, "not true"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_not_a_length_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        to_number(text, "mm")


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(st.sampled_from([*"0129.,eE-+/*^ '\"%²(µ_", "mm", "kN", "in", "Ym", "nan", "pi"])).map("".join))
def test_any_text_gives_a_number_or_a_value_error(text):
    with suppress(ValueError):
        assert isinstance(to_number(text, "mm"), float)


def test_common_units_do_not_load_pint():
    code = "import sys, fepipe; fepipe.load('lisauskas/A3', {'frp.width': '4 in'}); sys.exit('pint' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0

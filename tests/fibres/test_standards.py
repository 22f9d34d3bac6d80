"""EN 14651, RILEM, ISO 12491 and the Model Code."""

import numpy as np
import pytest

from fepipe.codes.fib import model_code_2010_fibres as model_code
from fepipe.errors import OutOfRange
from fepipe.methods import en14651, fibre_shear, iso12491, rilem_tc162


def test_strengths_are_read_on_first_passing_despite_an_unloading_loop():
    cmods = np.array([0, 0.03, 0.1, 0.4, 0.6, 0.3, 0.6, 1.0, 2.0, 3.0])
    stresses = np.array([0, 5.0, 3.0, 3.0, 4.0, 0.5, 3.9, 6.0, 7.0, 6.0])
    assert en14651.strengths(cmods, stresses) == pytest.approx({"fL": 5.0, "fR1": 3.5, "fR2": 6.5, "fR3": 6.5})


def test_a_hardening_prism_has_its_limit_at_an_opening_of_0_05():
    assert en14651.strengths(np.array([0, 0.02, 0.08]), np.array([0, 4.0, 6.0])) == pytest.approx({"fL": 5.0})


def test_deflections_of_the_four_openings():  # Valiukonis (2020), section 1.2
    assert en14651.cmod_from_deflection(np.array([0.46, 1.31, 2.15, 3.0])) == pytest.approx(
        [0.5, 1.5, 2.5, 3.5], abs=0.005
    )


def test_rilem_stresses_and_size_factor():
    assert list(rilem_tc162.STRESS_FACTORS.values()) == pytest.approx(np.linspace(0.45, 0.37, 4), abs=5e-4)
    assert [rilem_tc162.residual_stress("fR4", 10, height) for height in (125, 600)] == pytest.approx([3.7, 0.4 * 3.7])
    with pytest.raises(OutOfRange):
        rilem_tc162.size_factor(700)


@pytest.mark.parametrize(
    ("count", "approach", "options", "factor"),
    [
        (3, "classical", {}, 7.656),  # one-sided tolerance factors, Natrella (1963), table A-7
        (6, "classical", {}, 3.707),
        (10, "classical", {"confidence": 0.75}, 2.103),
        (3, "bayesian", {}, 3.37),  # EN 1990, table D1
        (6, "bayesian", {}, 2.18),
        (6, "bayesian", {"known_deviation": True}, 1.777),
        (4, "classical", {"known_deviation": True}, 1.5 * 1.645),
    ],
)
def test_fractile_factors(count, approach, options, factor):
    assert iso12491.fractile_factor(count, approach, **options) == pytest.approx(factor, abs=0.005)


@pytest.mark.parametrize(
    ("first", "third", "named"), [(2.2, 1.8, (2, "b")), (3.0, 2.7, (3, "c")), (1.0, 0.5, (1, "a")), (9, 12, (8, "e"))]
)
def test_classes(first, third, named):
    assert model_code.strength_class(first, third) == named


@pytest.mark.parametrize(("first", "third"), [(0.9, 0.9), (3.0, 1.4), (-1.0, 1.0)])
def test_no_class_below_the_lowest(first, third):
    with pytest.raises(OutOfRange):
        model_code.strength_class(first, third)


def test_ductility_conditions():
    assert [model_code.may_replace_bars(5, *pair) for pair in ((2.1, 1.1), (1.9, 1.9), (3, 1.4))] == [
        True,
        False,
        False,
    ]


def test_ends_of_the_linear_model():
    assert [model_code.ultimate_stress(4, 5, width) for width in (0, 2.5)] == pytest.approx(
        [0.45 * 4, 0.5 * 5 - 0.2 * 4]
    )


def test_shear_by_hand():
    plain = 0.18 * 2 * 27 ** (1 / 3) * 100 * 200  # EN 1992-1-1 eq. 6.2
    assert model_code.shear_resistance(100, 200, 0.01, 27, 0) == pytest.approx(plain)
    assert model_code.shear_resistance(100, 200, 0.01, 27, 7 / 7.5, 2) == pytest.approx(2 * plain + 0.3 * 100 * 200)
    assert fibre_shear.contribution(5, 4, 100, 200) == pytest.approx(0.8 * 0.6 * 1.7 * 100 * 200 * 1.3764, rel=1e-4)

"""The statistics of like tests, against hand calculations and against populations whose fractiles are known."""

import math

import numpy as np
import pytest
from pytest import approx

from fepipe.accuracy import calibration
from fepipe.accuracy.calibration import Specimen
from fepipe.accuracy.likeness import Likeness, Quantity

# Three studies of four tests, as logarithms. The means are -0.1, 0 and 0.1, with deviations of ±0.05 within each.
LOGARITHMS = [mean + step for mean in (-0.1, 0.0, 0.1) for step in (-0.05, -0.05, 0.05, 0.05)]
STUDIES = [name for name in "ABC" for _ in range(4)]


def test_the_correlation_within_studies_by_hand():
    """Mean squares: 4 × 0.02 / 2 = 0.04 between, 12 × 0.0025 / 9 = 0.003333 within. Studies add 0.03667 / 4."""
    assert calibration.correlation_within_studies(LOGARITHMS, STUDIES) == approx(0.009167 / 0.0125, rel=1e-3)
    assert calibration.correlation_within_studies(LOGARITHMS, range(12)) == 0
    assert calibration.correlation_within_studies(LOGARITHMS, "ABAB" * 3) == 0


def test_a_prediction_by_hand():
    """With ρ = 0.7333 the 12 tests count as 12 / 3.2 = 3.75 for the mean, and as 12 / 2.613 = 4.592 for the scatter.

    The widening is √(4.75 / 2.75) = 1.3143. Student's t with 3.592 degrees of freedom is 2.205 at 5 % and 8.04 at
    0.1 %, between the tabled 2.353 and 2.132, and 10.21 and 7.173. The fractiles are ±0.15, and the deviation 0.09574.
    """
    found = calibration.prediction(np.exp(LOGARITHMS), STUDIES)
    half = 0.15 * 1.3143 * 2.205 / 1.645
    assert found.independent == approx(3.75, abs=0.06)
    assert (found.low, found.high) == approx((math.exp(-half), math.exp(half)), rel=2e-3)
    assert found.least == approx(math.exp(-8.04 * 1.3143 * 0.09574), rel=0.01)


def test_a_long_lower_tail_by_hand():
    """Of 20 tests, the lowest tenth ends at -0.1, midway between the second and the third. Its two tests lie 0.3 below
    that on average, and one in a thousand lies ln 100 = 4.605 times as far. The lognormal fractile is only -0.55.
    """
    found = calibration.prediction(np.exp([-0.6, -0.2] + [0.0] * 18), range(20))
    assert found.least == approx(math.exp(-0.1 - 4.605 * 0.3), rel=1e-3)


def test_few_tests_fall_below_the_least_ratio_of_a_population_with_long_tails():
    """Laplace's distribution has exp(x / b) / 2 below x. A lognormal fractile would leave 0.6 % below."""
    random = np.random.default_rng(1)
    found = [calibration.prediction(np.exp(random.laplace(0, 0.1, 200)), range(200)) for _ in range(200)]
    assert np.mean([one.least ** (1 / 0.1) / 2 for one in found]) == approx(0.001, abs=0.001)


def population(random, studies, each, between, within):
    """Ratios with a lognormal scatter between laboratories and within each, and the laboratory of each."""
    logarithms = random.normal(0, between, (studies, 1)) + random.normal(0, within, (studies, each))
    return np.exp(logarithms).ravel(), np.repeat(np.arange(studies), each).tolist()


def held(low, high, deviation):
    """The share of a lognormal population about 1 that lies in a range."""
    return (math.erf(math.log(high) / deviation / 2**0.5) - math.erf(math.log(low) / deviation / 2**0.5)) / 2


@pytest.mark.parametrize(("studies", "each"), [(6, 8), (12, 5), (40, 5)])
def test_the_range_holds_nine_in_ten_of_new_laboratories(studies, each):
    random, deviation = np.random.default_rng(1), math.hypot(0.12, 0.09)
    found = [calibration.prediction(*population(random, studies, each, 0.12, 0.09)) for _ in range(200)]
    assert np.mean([held(one.low, one.high, deviation) for one in found]) == approx(0.9, abs=0.025)
    assert np.mean([held(1e-9, one.least, deviation) for one in found]) < 0.003


def test_tests_of_few_laboratories_hold_too_little_if_they_are_taken_as_independent():
    random, deviation = np.random.default_rng(1), math.hypot(0.12, 0.09)
    found = [calibration.prediction(population(random, 4, 12, 0.12, 0.09)[0], range(48)) for _ in range(200)]
    assert np.mean([held(one.low, one.high, deviation) for one in found]) < 0.85


def specimens(count, studies, failure="in shear"):
    return [
        Specimen("free", Likeness("beams", failure, {Quantity.HEIGHT: 200 + at}), "X", at % studies, 50, 1 + at / 100)
        for at in range(count)
    ]


def test_groups_that_are_too_small_give_a_score_and_no_range():
    enough, few_tests, one_laboratory = specimens(20, 3), specimens(19, 9, "in bending"), specimens(40, 2, "otherwise")
    groups = {one.failure: one for one in calibration.grouped(enough + few_tests + one_laboratory)}
    assert {name: bool(one.prediction) for name, one in groups.items()} == {
        "in shear": True,
        "in bending": False,
        "otherwise": False,
    }
    assert groups["in shear"].bounds == {Quantity.HEIGHT: (200, 219)}
    assert groups["in bending"].score.mean == approx(1.09)


def with_a_low_study(height, others):
    """Three studies 200 mm high, whose logarithms are ±0.1 in turn, and four tests at -0.5 from a fourth."""
    rows = [(200, at % 3, 0.1 * (-1) ** at) for at in range(others)] + [(height, 3, -0.5)] * 4
    return [
        Specimen("free", Likeness("beams", "in shear", {Quantity.HEIGHT: high}), "X", study, 50, math.exp(logarithm))
        for high, study, logarithm in rows
    ]


def test_a_study_beyond_the_others_bounds_counts_for_the_design_value_and_not_for_the_range():
    """The other 96 are independent: the widening is √(97 / 95), and the tabled t with 95 degrees of freedom 1.661."""
    within, beyond = (calibration.like_tests(with_a_low_study(height, 96)).prediction for height in (219, 221))
    half = 0.1 * math.sqrt(97 / 95) * 1.661 / 1.645
    assert (beyond.low, beyond.high) == approx((math.exp(-half), math.exp(half)), rel=2e-4)
    assert within.low < 0.99 * beyond.low
    assert beyond.least == within.least < math.exp(-0.5)


def test_the_range_still_takes_in_the_fractiles_of_all_tests():
    """Four of 28 are more than a twentieth."""
    assert calibration.like_tests(with_a_low_study(221, 24)).prediction.low == approx(math.exp(-0.5), rel=2e-4)


def test_the_range_comes_from_all_tests_if_too_few_lie_within_the_others_bounds():
    within, beyond = (calibration.like_tests(with_a_low_study(height, 18)).prediction for height in (200, 900))
    assert beyond == within

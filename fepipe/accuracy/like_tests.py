"""The tests that speak for a member, and the reason if there are none."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fepipe.accuracy import LIKE_TESTS_FILE
from fepipe.accuracy.likeness import Likeness, Quantity
from fepipe.arrays import Flags

# For a range. Fewer tests show no 5 % fractile, and fewer studies cannot tell a laboratory's habits from FE's error.
FEWEST_TESTS, FEWEST_STUDIES = 20, 3
_REACH = 1.1  # a quantity may be a tenth beyond that of any test


@dataclass(frozen=True)
class Score:
    """Test over predicted load."""

    count: int
    mean: float
    cov: float


@dataclass(frozen=True)
class Prediction:
    """Test over FE of one more test, in another laboratory."""

    independent: float  # how many tests from as many laboratories would tell as much
    low: float  # nine in ten fall between this and ``high``
    high: float
    least: float  # one in a thousand falls below


@dataclass(frozen=True)
class LikeTests:
    """The tests of one sort of member that one FE model makes fail in one way."""

    model: str
    sort: str
    failure: str
    sources: str  # who compiled them
    studies: int
    score: Score
    rival: tuple[str, Score] | None  # the simplest formula, on those that it covers
    prediction: Prediction | None  # None if they are too few
    bounds: dict[Quantity, tuple[float, float]]
    predicted_kN: list[float]  # FE's peak of each test
    ratios: list[float]  # test over FE of each

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        rival, prediction = stored["rival"], stored["prediction"]
        parts: dict[str, Any] = {
            "score": Score(**stored["score"]),
            "rival": rival and (rival[0], Score(**rival[1])),
            "prediction": prediction and Prediction(**prediction),
            "bounds": {Quantity(name): tuple(ends) for name, ends in stored["bounds"].items()},
        }
        return cls(**stored | parts)

    @property
    def description(self) -> str:
        studies = f"{self.studies} studies" if self.studies > 1 else "one study"
        return f"{self.score.count} tests from {studies}, of {self.sort} that fail {self.failure} in FE"

    @property
    def scatter(self) -> str:
        """Their score and the rival's, as a sentence."""
        rival = f"; {self.rival[0]} has {self.rival[1].mean:.2f} and {self.rival[1].cov:.2f}" if self.rival else ""
        return (
            f"On {self.description} ({self.sources}), test over predicted load has a mean of {self.score.mean:.2f} "
            f"and a CoV of {self.score.cov:.2f}{rival}."
        )


def find(likeness: Likeness, model: str, among: Iterable[LikeTests] | None = None) -> LikeTests | None:
    """The tests of a member's sort and failure that ran on an FE model, by default among those that fepipe ships."""
    wanted = model, likeness.sort, likeness.failure
    groups = _shipped() if among is None else among
    return next((tests for tests in groups if (tests.model, tests.sort, tests.failure) == wanted), None)


def within_reach(value: ArrayLike, least: ArrayLike, most: ArrayLike) -> Flags:
    """Whether tests in which a quantity ran from ``least`` to ``most`` speak for this value of it."""
    return (np.divide(least, _REACH) <= value) & (value <= np.multiply(most, _REACH))


def objection(likeness: Likeness, tests: LikeTests | None) -> str:
    """Why these tests do not speak for a member, as a clause; nothing if they do."""
    if tests is None:
        return f"this model has been compared with no tests of {likeness.sort} that fail {likeness.failure}"
    if tests.prediction is None:
        return f"there are only {tests.description}; it takes {FEWEST_TESTS} tests from {FEWEST_STUDIES} studies"
    outside = {
        quantity: value
        for quantity, value in likeness.quantities.items()
        if quantity in tests.bounds  # a new one has none until the tests are scored again
        and not within_reach(value, *tests.bounds[quantity])
    }
    if Quantity.SHEAR_SPAN in outside:  # which says it already
        outside.pop(Quantity.LONGER_SHEAR_SPAN, None)
    clauses = [_outside(quantity, value, tests.bounds[quantity]) for quantity, value in outside.items()]
    return "; ".join(filter(None, [likeness.departure, *clauses]))


def _outside(quantity: Quantity, value: float, bounds: tuple[float, float]) -> str:
    unit, span = f" {quantity.unit}".rstrip(), " to ".join(dict.fromkeys(map(_written, bounds)))
    return f"the {quantity}, {_written(value)}{unit}, lies outside the like tests' {span}{unit}"


def _written(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


@cache
def _shipped() -> list[LikeTests]:
    return [LikeTests.from_json(stored) for stored in json.loads(LIKE_TESTS_FILE.read_text(encoding="utf-8"))]

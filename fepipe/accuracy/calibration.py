"""From tests and their FE results to the statistics that fepipe ships. A run only reads those."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from scipy import stats

from fepipe.accuracy.like_tests import FEWEST_STUDIES, FEWEST_TESTS, LikeTests, Prediction, Score, within_reach
from fepipe.accuracy.likeness import Likeness
from fepipe.arrays import Floats

_TAIL = 0.05  # of the tests, on either side of the range
_RARE = 0.001  # of the tests, below a design resistance: the share that α_R β = 3.04 stands for, rounded
_LOWEST = 0.1  # of the tests, which show how long the lower tail is
_FEWEST_QUOTED = 5  # tests


@dataclass(frozen=True)
class Specimen:
    """One test, with what FE made of it."""

    model: str
    likeness: Likeness
    source: str  # who compiled it
    study: Hashable
    predicted_kN: float
    ratio: float  # test over FE
    rival: str = ""
    rival_ratio: float | None = None


def grouped(specimens: Iterable[Specimen]) -> list[LikeTests]:
    groups = defaultdict(list)
    for one in specimens:
        groups[one.model, one.likeness.sort, one.likeness.failure].append(one)
    return [like_tests(group) for _, group in sorted(groups.items()) if len(group) >= _FEWEST_QUOTED]


def like_tests(group: Sequence[Specimen]) -> LikeTests:
    """The statistics of specimens of one model, sort and failure. They are listed by load, which hides their rows."""
    first, group = group[0], sorted(group, key=lambda one: (one.predicted_kN, one.ratio))
    ratios, studies = [one.ratio for one in group], [one.study for one in group]
    rival = Counter(one.rival for one in group).most_common(1)[0][0]
    rivals = [one.rival_ratio for one in group if one.rival == rival and one.rival_ratio]
    values = {name: [one.likeness.quantities[name] for one in group] for name in first.likeness.quantities}
    return LikeTests(
        model=first.model,
        sort=first.likeness.sort,
        failure=first.likeness.failure,
        sources="; ".join(source for source, _ in Counter(one.source for one in group).most_common()),
        studies=len(set(studies)),
        score=score(ratios),
        rival=(rival, score(rivals)) if len(rivals) >= _FEWEST_QUOTED else None,
        prediction=_group_prediction(group) if _are_enough(group) else None,
        bounds={name: (_digits(min(some), 3), _digits(max(some), 3)) for name, some in values.items()},
        predicted_kN=[_digits(one.predicted_kN, 3) for one in group],
        ratios=[round(ratio, 3) for ratio in ratios],
    )


def _are_enough(specimens: Sequence[Specimen]) -> bool:
    return len(specimens) >= FEWEST_TESTS and len({one.study for one in specimens}) >= FEWEST_STUDIES


def _group_prediction(group: Sequence[Specimen]) -> Prediction:
    """A member gets a range only within the tests' bounds, where FE errs less than at their edges. So the range comes
    from the tests that would get one themselves, if those are enough. It still takes in the 5 and 95 % fractiles of
    all the tests, of which a result says that it holds nine in ten. The rare fractile always comes from all.
    """
    inner = _within_the_other_studies(group)
    whole = _prediction_from(group)
    ranged = _prediction_from(inner) if _are_enough(inner) else whole
    low, high = np.quantile([one.ratio for one in group], [_TAIL, 1 - _TAIL], method="hazen").round(4).tolist()
    return replace(ranged, low=min(ranged.low, low), high=max(ranged.high, high), least=whole.least)


def _prediction_from(specimens: Sequence[Specimen]) -> Prediction:
    return prediction([one.ratio for one in specimens], [one.study for one in specimens])


def _within_the_other_studies(group: Sequence[Specimen]) -> list[Specimen]:
    """Those that lie within reach of the other studies' tests in every quantity."""
    values = np.array([[one.likeness.quantities[name] for name in group[0].likeness.quantities] for one in group])
    numbers = {one.study: number for number, one in enumerate(group)}
    studies, inside = np.array([numbers[one.study] for one in group]), np.zeros(len(group), bool)
    for number in numbers.values():
        own = studies == number
        inside[own] = within_reach(values[own], values[~own].min(axis=0), values[~own].max(axis=0)).all(axis=1)
    return list(compress(group, inside))


def score(ratios: Sequence[float]) -> Score:
    mean = float(np.mean(ratios))
    return Score(len(ratios), round(mean, 4), round(float(np.std(ratios, ddof=1)) / mean, 4))


def prediction(ratios: Sequence[float], studies: Sequence[Hashable]) -> Prediction:
    """Where the ratio of one more test will fall.

    The range is that between the tests' own 5 and 95 % fractiles. It is widened about its middle by as much as the
    prediction interval of a normal sample exceeds that of a known population. No group can show what one test in a
    thousand does, so that fractile is the lognormal one, or that of the group's own tail if this is lower.
    """
    logarithms, sizes = np.log(ratios), np.array(list(Counter(studies).values()))
    correlation = correlation_within_studies(logarithms.tolist(), studies)
    # Tests of one study tell less than as many separate ones: the design effect of Kish (1965). The squares of their
    # deviations, which give the scatter, are alike by the square of that correlation.
    fellows = float(sizes @ sizes) / len(ratios) - 1  # in the study that a test belongs to
    for_mean, for_scatter = (max(len(ratios) / (1 + fellows * correlation**power), 2.0) for power in (1, 2))
    student = stats.t(for_scatter - 1)
    widening = math.sqrt((for_mean + 1) / (for_mean - 1))  # for the error of the mean, and the scatter that it hides
    low, high = np.quantile(logarithms, [_TAIL, 1 - _TAIL], method="hazen")
    half = (high - low) / 2 * widening * student.ppf(_TAIL) / stats.norm.ppf(_TAIL)
    lognormal = logarithms.mean() + student.ppf(_RARE) * widening * logarithms.std()
    least = min(lognormal, _along_the_tail(logarithms))
    fractiles = np.exp([(low + high) / 2 - half, (low + high) / 2 + half, least])
    return Prediction(round(for_mean, 1), *fractiles.round(4).tolist())


def _along_the_tail(logarithms: Floats) -> float:
    """The value that one in a thousand falls below, if the lowest tenth goes on as an exponential tail."""
    threshold = float(np.quantile(logarithms, _LOWEST, method="hazen"))
    shortfall = threshold - float(logarithms[logarithms <= threshold].mean())
    return threshold - shortfall * math.log(_LOWEST / _RARE)


def correlation_within_studies(values: Sequence[float], studies: Sequence[Hashable]) -> float:
    """The share of the values' variance that lies between studies, by a one-way analysis of variance."""
    by_study = defaultdict(list)
    for study, value in zip(studies, values, strict=True):
        by_study[study].append(value)
    sizes = np.array([len(some) for some in by_study.values()])
    means = np.array([np.mean(some) for some in by_study.values()])
    count, groups = len(values), len(sizes)
    if count == groups:
        return 0.0
    between = float(sizes @ (means - np.mean(values)) ** 2) / (groups - 1)
    within = sum(len(some) * float(np.var(some)) for some in by_study.values()) / (count - groups)
    of_studies = max(between - within, 0.0) * (groups - 1) / (count - float(sizes @ sizes) / count)
    return of_studies / (of_studies + within) if of_studies else 0.0


def _digits(value: float, count: int) -> float:
    return float(f"{value:.{count}g}")

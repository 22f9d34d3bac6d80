"""The shear span of any pattern of loads, as moment over shear. N, mm."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from fepipe.mechanics.statics import Statics, total

_NEGLIGIBLE = 1e-9  # shear over load, of loads that stand on the supports
_DECIMALS = 4  # of a mm, so that a single load's distance comes back as it was given


def shear_span(statics: Statics, longest_span: float) -> float:
    """The length in mm over which the loads are carried to a support. It is continuous in the size of every load.

    Of point loads it is their moment over their shear, which for one load or a symmetric pair is the distance to the
    nearer support. The shear of a line load falls to nothing, so it needs twice that length, and at most half the
    span. Where both act, each counts by its greatest shear force.
    """
    points = replace(statics, loads=tuple(load for load in statics.loads if load.is_point))
    lines = replace(statics, loads=tuple(load for load in statics.loads if not load.is_point))
    point_shear, line_shear = _greatest_shear(points), _greatest_shear(lines)
    if point_shear + line_shear <= _NEGLIGIBLE * total(statics.loads):
        return longest_span / 2
    of_lines = min(2 * _moment_range(lines), line_shear * longest_span / 2)
    return round((_moment_range(points) + of_lines) / (point_shear + line_shear), _DECIMALS)


def _greatest_shear(statics: Statics) -> float:
    """In N. Loads act downwards, so it lies beside a support."""
    return float(np.abs(statics.shear([support.x for support in statics.supports])).max())


def _moment_range(statics: Statics) -> float:
    """From the greatest hogging moment to the greatest sagging one, in N mm."""
    kinks = {support.x for support in statics.supports} | {x for load in statics.loads for x in (load.start, load.end)}
    places = [np.linspace(start, end, 101) for start, end in pairwise(sorted(kinks))]
    return float(np.ptp(statics.moment(np.concatenate(places)))) if places else 0.0

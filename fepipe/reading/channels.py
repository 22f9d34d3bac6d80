"""The sign and the zero of a test rig's channels, judged so that no single bad reading decides them.

Each function takes a record's readings in the order of the test. Loads are in N.
"""

import numpy as np

from fepipe.arrays import Floats

_UNLOADED = 0.02  # share of the greatest load up to which a first reading counts as taken before the loading
_NOISE = 0.05  # share of a channel's rise by which it may stray to the other side of zero
_SEATING = 0.25  # share of the rise that slack in the rig may add to a first reading under load
_LOADED = 0.2  # share of the greatest load above which a beam's deflection has a clear sign
_BEHIND = "lies behind the start, against the earlier ones; if the gauge came off, delete its readings from here on"


class BadReading(ValueError):
    """A reading that cannot belong to the same curve as the others. ``index`` is its place in the record."""

    def __init__(self, index: int, cause: str) -> None:
        super().__init__(cause)
        self.index = index


def positive_loads(loads: Floats) -> Floats:
    """The loads, turned if the rig logged them as negative. Raises BadReading if the greatest opposes the loading."""
    peak = int(np.abs(loads).argmax())
    turned = -loads if loads[peak] < 0 else loads
    earlier = turned[:peak]
    if (earlier < 0).sum() > 1 and -earlier.min() > max(2 * earlier.max(), 1e-3 * turned[peak]):
        raise BadReading(peak, f"the load jumps to {loads[peak] / 1000:g} kN, against the sign of the loads before it")
    return turned


def direction(loads: Floats, readings: Floats) -> int:
    """1 if the readings grow while the load rises to new heights, and -1 if they fall. Loads are positive."""
    load_rises = np.diff(np.maximum.accumulate(loads))
    vote = load_rises @ np.sign(readings[1:] - readings[0])
    return -1 if (vote or readings[loads.argmax()]) < 0 else 1


def zeroed(loads: Floats, readings: Floats) -> Floats:
    """The readings less the first one, if that was taken before the loading and is more than its load explains."""
    if loads[0] > _UNLOADED * loads.max():
        return readings
    sign = direction(loads, readings)
    return readings if 0 <= sign * readings[0] <= _explained(loads, readings) else readings - readings[0]


def positive_deflections(loads: Floats, deflections: Floats) -> Floats:
    """Deflections in mm, from zero and along the load. Raises BadReading where that cannot be had."""
    turned = direction(loads, deflections) * zeroed(loads, deflections)
    rise = np.abs(turned[: loads.argmax() + 1] - turned[0]).max()
    if rise and not -_NOISE * rise <= turned[0] <= _explained(loads, turned) + _SEATING * rise:
        cause = f"the first deflection, {deflections[0]:g} mm under {loads[0] / 1000:g} kN, was not zeroed"
        raise BadReading(0, f"{cause}; zero the column, or start it with the reading at no load")
    before_any_reversal = np.minimum.accumulate(loads) >= -_NOISE * loads.max()
    is_loaded = before_any_reversal & (loads > _LOADED * loads.max())
    if is_loaded.any() and turned[first_loaded := is_loaded.argmax()] < -0.1 * _NOISE * rise < 0:
        # The record sets out one way, and most of it lies the other way.
        index = int(first_loaded + (turned[first_loaded:] > 0).argmax())
        raise BadReading(index, f"the deflection of {deflections[index]:g} mm {_BEHIND}")
    if (backwards := before_any_reversal & (turned < -_NOISE * (rise or np.abs(turned).max()))).any():
        index = int(backwards.argmax())
        raise BadReading(index, f"the deflection of {deflections[index]:g} mm {_BEHIND}")
    return turned


def _explained(loads: Floats, readings: Floats) -> float:
    """The greatest first reading that the first load accounts for: twice what the secant to the peak gives."""
    peak = loads.argmax()
    if loads[peak] == loads[0]:
        return np.inf
    return 2 * max(loads[0], 0) * abs(readings[peak] - readings[0]) / (loads[peak] - loads[0])

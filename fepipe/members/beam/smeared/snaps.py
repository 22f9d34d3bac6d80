"""Cracks that open too far within one step for their faces to interlock. N, mm.

A crack freezes only between steps. Where no steel holds it back it would run on too far, and how far would hang on the
steps. That is so for a split in the cover under a strip, and for a diagonal crack that only wraps cross, which it tears
off for good.
"""

import numpy as np

from fepipe.arrays import Floats
from fepipe.fe.path import Point
from fepipe.members.beam.smeared.layout import PlaneLayout
from fepipe.members.beam.smeared.webs import held_by_wraps

_OVERSHOOT = 1.5  # of the width at which a crack freezes, the most that it may have when it does
# Cosines of twice the angle from x to a crack's normal, under which it counts: one that leans by over 45°, and 23°.
_SPLIT, _DIAGONAL = 0.0, 0.7
_NONE = -np.inf


class Snaps:
    def __init__(self, layout: PlaneLayout) -> None:
        in_web = np.repeat(held_by_wraps(layout.beam, layout.mesh.middles + layout.origin), layout.mesh.shape[1])
        self._cosines: Floats = np.select([in_web, layout.in_cover], [_DIAGONAL, _SPLIT], _NONE)[:, None]

    @property
    def are_possible(self) -> bool:
        return bool((self._cosines > _NONE).any())

    def between(self, before: Point, after: Point) -> bool:
        """Whether such a crack has opened between two successive states."""
        earlier, later = before.memory.body, after.memory.body
        fresh = later[later["frozen"] & ~earlier["frozen"] & (later["cosine"] < self._cosines)]
        return bool((fresh["stretch"][:, 0] * fresh["band"][:, 0] > _OVERSHOOT * fresh["freezing_width"]).any())

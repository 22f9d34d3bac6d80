"""The share of each layer of bars that counts at a place, near its cut ends and in laps. N, mm."""

from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np

from fepipe.design.beam.code import Code

_AT_END = 1e-3  # mm, within which a bar reaches the place
_LEAST_SHARE = 0.02  # of a curtailed layer; less is too little to give a section a neutral axis
_LAP_GAP = 4.0  # diameters of clear distance, up to which bars lap each other, EN 1992-1-1 8.7.2(3)


@dataclass(frozen=True)
class Lap:
    left: int  # the layer that ends in it, by its place in the beam's list
    right: int  # the layer that starts in it
    force: float  # that it passes on, at the bars' yield strength


@dataclass(frozen=True)
class Curtailment:
    code: Code

    @cached_property
    def cut_ends(self) -> list[tuple[float, float]]:
        """Where each layer is cut off on the left and on the right; infinitely far away at an end that is anchored.

        Bars that reach the beam's end are taken as anchored, and so are those that reach a support near that end.
        """
        beam, geometry = self.code.beam, self.code.beam.geometry
        first, last = beam.ends if geometry.has_long_overhangs else (0.0, geometry.span)
        extents = (layer.within(*beam.ends) for layer in beam.bars)
        return [
            (start if start > first + _AT_END else -np.inf, end if end < last - _AT_END else np.inf)
            for start, end in extents
        ]

    def is_curtailed(self, index: int) -> bool:
        return bool(np.isfinite(self.cut_ends[index]).any())

    @property
    def kinks(self) -> list[float]:
        """The places at which a layer's share jumps or bends, and some between them."""
        found = []
        for index in filter(self.is_curtailed, range(len(self.cut_ends))):
            distances = np.append(0.0, np.linspace(*self.code.bar_reach(index), 5))
            found += [*(self.cut_ends[index][0] + distances), *(self.cut_ends[index][1] - distances)]
        return [float(x) for x in found if np.isfinite(x)]

    @cached_property
    def laps(self) -> list[Lap]:
        """Each end of a layer is in one lap at most, the strongest."""
        bars, candidates = self.code.beam.bars, []
        for left, right in permutations(range(len(bars)), 2):
            (left_start, left_end), (right_start, right_end) = self.cut_ends[left], self.cut_ends[right]
            thickest = max(bars[left].bar_diameter, bars[right].bar_diameter)
            is_near = abs(bars[left].depth - bars[right].depth) <= (_LAP_GAP + 1) * thickest
            if is_near and left_start < right_start < left_end < right_end:
                needed = max(self.code.lap_length(left), self.code.lap_length(right))
                share = min((left_end - right_start) / needed, 1.0)
                candidates.append(Lap(left, right, share * min(self._force(left), self._force(right))))
        found: list[Lap] = []
        for lap in sorted(candidates, key=lambda lap: -lap.force):
            found += [] if any(lap.left == other.left or lap.right == other.right for other in found) else [lap]
        return found

    def present(self, x: float) -> tuple[float, ...]:
        """1 for each layer that is there, and else 0."""
        return tuple(float(start < x < end) for start, end in self.cut_ends)

    def anchored(self, x: float, hogging: bool) -> tuple[float, ...]:
        """The shares that count at failure. Lapped layers are one bar as far as the lap passes their force on."""
        shares = [self._share(index, min(x - start, end - x)) for index, (start, end) in enumerate(self.cut_ends)]
        for lap in self.laps:
            pair, bars = (lap.left, lap.right), self.code.beam.bars
            from_far_ends = (x - self.cut_ends[lap.left][0], self.cut_ends[lap.right][1] - x)
            spliced = lap.force * min(map(self._share, pair, from_far_ends))
            for index in sorted(pair, key=lambda index: bars[index].depth, reverse=hogging):  # the shorter arm first
                missing = spliced - sum(shares[one] * self._force(one) for one in pair)
                if missing > 0 and self.present(x)[index]:
                    shares[index] = min(shares[index] + missing / self._force(index), 1.0)
        return tuple(round(share, 9) if share >= _LEAST_SHARE else 0.0 for share in shares)

    def _share(self, index: int, distance: float) -> float:
        """At a distance from the layer's nearer cut end."""
        return float(distance > 0) if distance <= 0 or distance == np.inf else self.code.bar_share(index, distance)

    def _force(self, index: int) -> float:
        return self.code.beam.bars[index].total_area * self.code.cold_yield_strength(index)

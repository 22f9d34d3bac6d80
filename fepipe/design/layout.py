"""The places at which a beam is checked, and the cut at each."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from fepipe.arrays import Floats
from fepipe.design.actions import Actions
from fepipe.design.bending import Bending
from fepipe.design.code import Code
from fepipe.design.cuts import Cut, resists_hogging, strip_layer
from fepipe.members.beam.schema import Beam

BESIDE = 1e-3  # mm to either side of a place where demand or capacity jumps
_DIVISIONS = 20  # of a span
_LEAST_SHARE = 0.02  # of a curtailed layer; less is too little to give a section a neutral axis
_FINE = 2000  # divisions of the beam, among which a moment's peak is sought


@dataclass(frozen=True)
class Layout:
    code: Code
    _bendings: dict[Cut, Bending] = field(default_factory=dict)

    @property
    def beam(self) -> Beam:
        return self.code.beam

    @cached_property
    def actions(self) -> Actions:
        return Actions(self.beam)

    @cached_property
    def fine(self) -> Floats:
        return np.linspace(*self.beam.ends, _FINE + 1)[1:-1]

    @cached_property
    def x(self) -> Floats:
        """Even steps, the peaks of the moments, and both sides of every jump."""
        beam, (first, last) = self.beam, self.beam.ends
        jumps = np.array(self._jumps())
        steps = [np.linspace(*span, _DIVISIONS + 1) for span in pairwise(beam.geometry.stations)]
        smooth = np.concatenate([*steps, self._peaks()])
        smooth = smooth[np.abs(smooth[:, None] - jumps).min(axis=1) > 2 * BESIDE]
        x = np.unique(np.concatenate([smooth, jumps - BESIDE, jumps + BESIDE]).round(6))
        return x[(first < x) & (x < last)]

    @cached_property
    def x_on_jumps(self) -> Floats:
        """The places of ``x`` with both sides of each jump moved onto it, for moments, which do not jump."""
        jumps = np.array(self._jumps())
        nearest = jumps[np.abs(self.x[:, None] - jumps).argmin(axis=1)]
        return np.where(np.abs(self.x - nearest) < 2 * BESIDE, nearest, self.x)

    def _jumps(self) -> list[float]:
        beam, geometry = self.beam, self.beam.geometry
        found = [*beam.ends, *(x for load in (*beam.dead_loads, *beam.live_loads) for x in (load.start, load.end))]
        found += [support.x + side * beam.effective_depth for support in beam.supports for side in (-1, 0, 1)]
        found += [x for stirrups in beam.stirrup_layouts for x in stirrups.zone or ()]
        found += [x for wrap in beam.wraps for x in wrap.extent(geometry)]
        found += [x for strip in beam.strips for x in strip.extent(geometry)]
        found += [x for stretch in self.developed for x in stretch]
        for index, ends in enumerate(self._cut_off):
            start, full = self.code.bar_reach(index)
            found += [x + inward * distance for x, inward in ends for distance in (0, start, (start + full) / 2, full)]
        return found

    def _peaks(self) -> Floats:
        """Those of sagging between jumps. Hogging peaks on the supports."""
        if self.beam.given_live_loads:
            moments = self.actions.moments(self.fine, False, *self.code.ultimate).values
        else:
            moments = self.beam.span.moment(self.fine - self.beam.geometry.span / 2)
        rises = np.diff(moments) > 1e-9 * np.abs(moments).max()
        return self.fine[1:-1][rises[:-1] & ~rises[1:]]

    @cached_property
    def _cut_off(self) -> list[list[tuple[float, int]]]:
        """Each layer's curtailed ends, with the direction in which it runs from them.

        Bars that reach the beam's end are taken as anchored, and so are those that reach a support near that end.
        """
        beam, geometry = self.beam, self.beam.geometry
        first, last = (0.0, geometry.span) if geometry.end_length <= geometry.height else beam.ends
        extents = (layer.within(*beam.ends) for layer in beam.bars)
        return [[(start, 1)] * (start > first + BESIDE) + [(end, -1)] * (end < last - BESIDE) for start, end in extents]

    @cached_property
    def developed(self) -> list[tuple[float, float]]:
        """The stretch in which each strip counts. A free end at a wall leaves the bare section to be checked there."""
        found, (first, last) = [], self.beam.ends
        for index, strip in enumerate(self.beam.strips):
            length = 0.0 if strip.anchored else self.code.development_length(strip_layer(self.beam, index)).value
            start, end = strip.extent(self.beam.geometry)
            gap = 0.0 if strip.anchored else 10 * BESIDE
            found.append((max(start + length, first + gap), min(end - length, last - gap)))
        return found

    def bonding_moments(self, x: Floats) -> Floats:
        """Of the dead load and any sustained load, sagging positive."""
        span = self.beam.span
        return span.moment_at(span.counted + self.beam.loading.sustained_load, x - self.beam.geometry.span / 2)

    def cuts(self, x: Floats, hogging: bool, *, in_service: bool = False) -> list[Cut]:
        """At failure only what is anchored counts. In service all bars that are there do."""
        beam, found = self.beam, []
        resisting = [index for index, strip in enumerate(beam.strips) if resists_hogging(beam, strip) == hogging]
        moments = np.maximum((-1 if hogging else 1) * self.bonding_moments(x), 0)
        for place, moment in zip(x.tolist(), moments.tolist(), strict=True):
            shares = tuple(self._bar_share(index, place, in_service) for index in range(len(beam.bars)))
            strips = tuple(
                index for index in resisting if self.developed[index][0] <= place <= self.developed[index][1]
            )
            found.append(Cut(hogging, shares, strips, float(f"{moment:.8g}") if strips else 0.0))
        return found

    def cut(self, x: float, hogging: bool, *, in_service: bool = False) -> Cut:
        return self.cuts(np.array([x]), hogging, in_service=in_service)[0]

    def _bar_share(self, index: int, x: float, in_service: bool) -> float:
        distance = min((inward * (x - end) for end, inward in self._cut_off[index]), default=np.inf)
        if distance <= 0 or distance == np.inf or in_service:
            return float(distance > 0)
        share = round(self.code.bar_share(index, distance), 9)
        return share if share >= _LEAST_SHARE else 0.0

    def bending(self, cut: Cut) -> Bending:
        """A section whose strips come off early still has its bars."""
        if cut not in self._bendings:
            found = self.code.bending(cut)
            if cut.strips and (bare := self.bending(cut.bare)).moment.value > found.moment.value:
                found = bare
            self._bendings[cut] = found
        return self._bendings[cut]

"""A rectangular or T-section with bars and a bonded strip, and its elastic properties.

N, mm, MPa; depths run from the top face. Bars do not displace concrete, as in the FE models.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fepipe.arrays import Floats
from fepipe.errors import OutOfRange
from fepipe.materials.bars import BarLaw
from fepipe.materials.concrete import ConcreteLaw
from fepipe.modes import Mode


@dataclass(frozen=True)
class Bars:
    area: float
    depth: float
    law: BarLaw
    initial_strain: float = 0.0  # of a tendon, when the concrete beside it has none


@dataclass(frozen=True)
class Bonded:
    """FRP or a steel plate at any depth, on a face or in grooves. It carries no compression."""

    area: float
    depth: float
    law: BarLaw
    initial_strain: float = 0.0  # when the concrete beside it has none: its prestrain less the strain at bonding
    limit: float = np.inf  # of its own strain
    mode: Mode = Mode.FRP_RUPTURE  # at that limit


@dataclass(frozen=True)
class Strip:
    """Bonded FRP. On a beam it is centred on midspan."""

    width: float
    thickness: float
    length: float
    modulus: float
    strength: float

    @property
    def area(self) -> float:
        return self.width * self.thickness

    @property
    def stiffness(self) -> float:
        """E t, N/mm."""
        return self.modulus * self.thickness

    @property
    def rupture_strain(self) -> float:
        return self.strength / self.modulus


@dataclass(frozen=True)
class Properties:
    """Of a section transformed to concrete."""

    area: float
    axis_depth: float
    inertia: float


@dataclass(frozen=True)
class Section:
    width: float  # of the web
    height: float
    concrete: ConcreteLaw
    bars: tuple[Bars, ...] = ()
    strip: Strip | None = None
    flange_width: float = 0.0
    flange_thickness: float = 0.0
    bonded: tuple[Bonded, ...] = ()  # beside the strip, or in its place

    @cached_property
    def bare(self) -> "Section":
        """Without what is bonded to it."""
        return replace(self, strip=None, bonded=()) if self.strip or self.bonded else self

    @property
    def layers(self) -> tuple[Bars | Bonded, ...]:
        return *self.bars, *self.bonded

    @property
    def strip_depth(self) -> float:
        return self.height + (self.strip.thickness / 2 if self.strip else 0.0)

    @property
    def tension_bars(self) -> list[Bars]:
        return [bars for bars in self.bars if bars.depth >= self.height / 2]

    @property
    def tension_area(self) -> float:
        return sum(bars.area for bars in self.tension_bars)

    @property
    def effective_depth(self) -> float:
        return sum(bars.area * bars.depth for bars in self.tension_bars) / self.tension_area

    @property
    def rectangles(self) -> list[tuple[float, float]]:
        """Widths and heights of the web and of the flange's overhangs. Both start at the top face."""
        overhangs = [(self.flange_width - self.width, self.flange_thickness)] if self.flange_width > self.width else []
        return [(self.width, self.height), *overhangs]

    def concrete_above(self, depth: ArrayLike, order: int = 0) -> Floats:
        """Area of the concrete above a depth, or its first or second moment about the top face."""
        parts = [width * np.minimum(depth, height) ** (order + 1) / (order + 1) for width, height in self.rectangles]
        return np.asarray(sum(parts))

    def width_at(self, depth: Floats) -> Floats:
        return np.where(depth < self.flange_thickness, max(self.flange_width, self.width), self.width)

    @cached_property
    def gross(self) -> Properties:
        """The concrete alone."""
        return self._properties(self.height, [])

    @cached_property
    def uncracked(self) -> Properties:
        return self._properties(self.height, self._reinforcement)

    @cached_property
    def cracked(self) -> Properties:
        """With no concrete in tension."""
        if not self._reinforcement:
            raise OutOfRange("a cracked section needs reinforcement")

        def axis(width: float, parts: list[tuple[float, float]]) -> float:
            """Where a rectangle above it balances the first moment of areas at depths."""
            area, first = sum(area for area, _ in parts), sum(area * depth for area, depth in parts)
            return 2 * first / (area + math.sqrt(area**2 + 2 * width * first))

        reinforcement, top_width = self._reinforcement, max(self.flange_width, self.width)
        depth = axis(top_width, reinforcement)
        if depth > self.flange_thickness:
            overhangs = (top_width - self.width) * self.flange_thickness, self.flange_thickness / 2
            depth = axis(self.width, [*reinforcement, overhangs])
        return self._properties(depth, reinforcement)

    def cracking_moment(self, strength: float | None = None, properties: Properties | None = None) -> float:
        """When the soffit reaches a strength; by default the uncracked section at the tensile strength."""
        properties = properties or self.uncracked
        return (strength or self.concrete.tensile_strength) * properties.inertia / (self.height - properties.axis_depth)

    def cracked_strain(self, moment: float, depth: float) -> float:
        """Strain of the elastic cracked section at a depth, tension positive."""
        return moment * (depth - self.cracked.axis_depth) / (self.concrete.modulus * self.cracked.inertia)

    def bonding_strain(self, moment: float, earlier_moment: float = 0.0) -> float:
        """Strain of the bare section at the strip's depth, elastic, and cracked if it ever was."""
        bare = self.bare
        properties = bare.cracked if max(moment, earlier_moment) > bare.cracking_moment() else bare.uncracked
        return moment * (self.strip_depth - properties.axis_depth) / (self.concrete.modulus * properties.inertia)

    def yield_moment(self, bonding_moment: float = 0.0) -> float:
        """When the first bars of the elastic cracked section yield. The bare section carries ``bonding_moment``."""
        moments = [
            bonding_moment
            + max(bars.law.yield_strength / bars.law.modulus - self.bare.cracked_strain(bonding_moment, bars.depth), 0)
            / self.cracked_strain(1.0, bars.depth)
            for bars in self.bars
            if bars.law.yield_strength and bars.depth > self.cracked.axis_depth
        ]
        if not moments:
            raise OutOfRange("no steel bars lie in the tension zone")
        return min(moments)

    @property
    def _reinforcement(self) -> list[tuple[float, float]]:
        """Transformed areas and their depths."""
        stiffnesses = [(one.area * one.law.modulus, one.depth) for one in self.layers]
        stiffnesses += [(self.strip.area * self.strip.modulus, self.strip_depth)] if self.strip else []
        return [(stiffness / self.concrete.modulus, depth) for stiffness, depth in stiffnesses]

    def _properties(self, concrete_depth: float, reinforcement: list[tuple[float, float]]) -> Properties:
        area, first, second = (
            float(self.concrete_above(concrete_depth, order))
            + sum(area * depth**order for area, depth in reinforcement)
            for order in range(3)
        )
        return Properties(area, first / area, second - first**2 / area)


def strip_of(section: Section) -> Strip:
    """The section's strip. Raises OutOfRange if it has none."""
    if section.strip is None:
        raise OutOfRange("the beam has no bonded FRP")
    return section.strip

"""A section's limit state by strain compatibility, shared by the codes and the layered method.

Plane sections and perfect bond. N, mm, MPa; strains are positive in tension, except that of the top face.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fepipe.arrays import Floats
from fepipe.errors import OutOfRange
from fepipe.materials.bars import BarLaw
from fepipe.mechanics.section import Bars, Bonded, Section
from fepipe.modes import Mode
from fepipe.roots import first_crossing

_SLICES = 200  # of the compressed concrete, and of the rest
Block = Callable[[Floats], tuple[Floats | float, Floats | float]]  # top strain: stress, and depth over that of the axis
Forces = list[tuple[Floats, Floats | float]]  # tensions and their depths


@dataclass(frozen=True)
class Limits:
    """The strains that end a section's life."""

    concrete: float
    strip: float = np.inf  # the strip's own strain
    strip_mode: Mode = Mode.FRP_RUPTURE
    bonding_strain: float = 0.0  # at the strip's depth when it was bonded

    def bonded(self, section: Section) -> tuple[Bonded, ...]:
        """The section's bonded layers, and last its strip as one with these limits."""
        if not (strip := section.strip):
            return section.bonded
        law = BarLaw(strip.modulus, None, strip.strength, strip.rupture_strain)
        at_limits = -self.bonding_strain, self.strip, self.strip_mode
        return *section.bonded, Bonded(strip.area, section.strip_depth, law, *at_limits)

    def ruptures(self, section: Section) -> list[tuple[Mode, float, float]]:
        """How each layer fails, the strain that bending may add to it until then, and its depth."""
        of_bars = [(one.law.rupture_mode, one.law.ultimate_strain, one) for one in section.bars]
        bonded = [(one.mode, one.limit, one) for one in self.bonded(section)]
        layers: list[tuple[Mode, float, Bars | Bonded]] = [*of_bars, *bonded]
        return [(mode, strain - layer.initial_strain, layer.depth) for mode, strain, layer in layers]

    def reached(self, section: Section, tension: Callable[[Floats, Floats], Floats]) -> tuple[float, float, Mode]:
        """Axis depth, curvature and mode of the limit state whose net ``tension(axis, curvature)`` is zero."""
        modes, strains, depths = zip(*self.ruptures(section), strict=True)
        spare, below_top = np.array(strains), np.array(depths)

        def at_rupture(axis: Floats) -> Floats:
            """The curvature for each layer, along a new last axis."""
            return spare / np.maximum(below_top - axis[..., None], 1e-9)

        def compression(axis: Floats) -> Floats:
            return -tension(axis, np.minimum(self.concrete / axis, at_rupture(axis).min(axis=-1)))

        axis = first_crossing(compression, 1e-4 * section.height, section.height)
        if np.isnan(axis):
            raise OutOfRange(
                "no neutral axis balances the section; prestress may leave the whole section in compression"
            )
        curvature, mode = min(
            (float(self.concrete / axis), Mode.CRUSHING), *zip(at_rupture(axis).tolist(), modes, strict=True)
        )
        return float(axis), curvature, mode


@dataclass(frozen=True)
class Strength:
    moment: float
    mode: Mode
    axis_depth: float
    concrete_strain: float
    bar_strain: float  # of the lowest layer
    strip_strain: float
    strip_moment: float  # the strip's part of the moment, about the concrete's resultant
    bar_stress: float  # the greatest of any layer


def block_strength(
    section: Section,
    block: Block,
    limits: Limits,
    *,
    yield_factor: float = 1.0,
    bar_factor: float = 1.0,
    strip_factor: float = 1.0,
) -> Strength:
    """With a rectangular stress block, no concrete in tension, and bars that yield without hardening.

    ``yield_factor`` scales the bars' yield strength; the other two scale the forces of the bars and the strip.
    """

    def concrete(axis: Floats, curvature: Floats) -> Forces:
        stress, share = block(curvature * axis)
        area = section.shape.moment_above(share * axis)
        return [(-stress * area, section.shape.moment_above(share * axis, 1) / area)]

    def bar_stress(law: BarLaw, strain: Floats) -> Floats:
        limit = yield_factor * (law.yield_strength or law.strength)
        return bar_factor * np.clip(law.modulus * strain, -limit, limit)

    return _strength(section, limits, concrete, bar_stress, strip_factor)


def curve_strength(
    section: Section, compressive_stress: Callable[[Floats], Floats], limits: Limits, residual_stress: float = 0.0
) -> Strength:
    """With a curve of the concrete in compression, the bars' own laws, and fibres' even stress in the tension zone."""
    width_at, slices = section.shape.width_at, (np.arange(_SLICES) + 0.5) / _SLICES

    def concrete(axis: Floats, curvature: Floats) -> Forces:
        compressed, cracked = axis[..., None], section.height - axis[..., None]
        above, below = compressed * slices, compressed + cracked * slices
        pushes = -compressive_stress(curvature[..., None] * (compressed - above)) * width_at(above) * compressed
        pulls = residual_stress * width_at(below) * cracked
        zones = [(pushes, above), (pulls, below)] if residual_stress else [(pushes, above)]
        return [(one.mean(axis=-1), _centroid(one, depths)) for one, depths in zones]

    if any(bars.initial_strain >= bars.law.ultimate_strain for bars in section.bars):
        raise OutOfRange("a tendon would rupture before the concrete beside it is decompressed")
    return _strength(section, limits, concrete, BarLaw.stress)


def _centroid(forces: Floats, depths: Floats) -> Floats:
    resultant = forces.sum(axis=-1)
    return (forces * depths).sum(axis=-1) / np.where(resultant == 0, 1, resultant)


def _strength(
    section: Section,
    limits: Limits,
    concrete: Callable[[Floats, Floats], Forces],
    bar_stress: Callable[[BarLaw, Floats], Floats],
    strip_factor: float = 1.0,
) -> Strength:
    bonded = limits.bonded(section)

    def strain(layer: Bars | Bonded, axis: Floats, curvature: Floats) -> Floats:
        return layer.initial_strain + curvature * (layer.depth - axis)

    def bonded_stress(layer: Bonded, *state: Floats) -> Floats:
        stretch = np.maximum(strain(layer, *state), 0)
        return (
            bar_stress(layer.law, stretch) if layer.law.yield_strength else strip_factor * layer.law.modulus * stretch
        )

    def stress_in(bars: Bars, *state: Floats) -> Floats:
        return bars.curve(strain(bars, *state)) if bars.curve else bar_stress(bars.law, strain(bars, *state))

    def forces(*state: Floats) -> Forces:
        """The forces with their depths: the compressed concrete first, and any strip last."""
        in_bars = [(bars.area * stress_in(bars, *state), bars.depth) for bars in section.bars]
        return [*concrete(*state), *in_bars, *((one.area * bonded_stress(one, *state), one.depth) for one in bonded)]

    axis, curvature, mode = limits.reached(section, lambda *state: np.asarray(sum(f for f, _ in forces(*state))))
    parts = forces(*(state := (np.array(axis), np.array(curvature))))
    moments = [float(force * (depth - parts[0][1])) for force, depth in parts]
    bar_strain = curvature * (max(bars.depth for bars in section.bars) - axis)
    of_strip = (max(float(strain(bonded[-1], *state)), 0.0), moments[-1]) if section.strip else (0.0, 0.0)
    stress = max(float(stress_in(bars, *state)) for bars in section.bars)
    return Strength(sum(moments), mode, axis, curvature * axis, bar_strain, *of_strip, stress)

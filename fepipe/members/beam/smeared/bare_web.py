"""The criterion of the critical shear crack, on every slender stretch that lacks stirrups. N, mm, MPa.

Smeared cracks can carry twice what such a web does, so a formula caps them. It is applied section by section, with
the reactions and the bars' strains of the solution. Positions count from the left support.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fepipe.arrays import Flags, Floats, Ints
from fepipe.fe.path import Point
from fepipe.fe.plane_stress.ties import Tie
from fepipe.members.beam.detailing import web_strength
from fepipe.members.beam.schema import Beam
from fepipe.members.beam.smeared import fitted
from fepipe.members.beam.smeared.layout import PlaneLayout
from fepipe.members.beam.smeared.webs import bareness, effective_depths
from fepipe.methods.critical_shear_crack import strength_share
from fepipe.model.bars import BarLayer

# The web's share of a near load rises with this power of its shear span. The peak then falls with the power 7 / 3, or
# by 4.6 % for 2 % of shear span. Kani's (1964) valley has a steeper side still, so this errs on the safe one.
_ARCHING_POWER = 3
_MOST_YIELD = 0.006  # the strain of steel at which AASHTO LRFD 5.7.3.4.2 ends its like rule (recalled)
_LEAST_NET = 0.05  # of the effective depth, which keeps the resistance beside a deep opening above zero
_GUARDED_POWER = 4  # of the slenderness; so high that a short span, whose strut needs its cracks to turn, is left alone
# Missing shares of the least stirrups. Between them the criterion rises steeply, which covers the change of the cracks.
_UNGUARDED_TO_GUARDED = 0.3, 0.6
_NEAR = 1e-3  # mm
_NO_SHEAR = 1e-6  # of the live load


class _Forces(NamedTuple):
    """A beam's loads as forces at points, in order along it."""

    x: Floats
    dead: Floats  # N, before bonding
    added: Floats  # N, the dead load that comes after it
    live: Floats  # shares of the live load
    extents: Floats  # start and end of the load that each is a piece of


@dataclass(frozen=True)
class _Side:
    """The beam on one side of a support, as far as the next support or the end."""

    behind_supports: Flags  # this support, and those on its other side
    behind_forces: Flags
    forces: Ints  # the indices of those on this side, from the support outwards
    sections: Ints  # the same for the sections
    # Two tables by section and force: the share that the web must carry, and 1 wherever a force passes the section.
    weights: Floats  # A last column is for the next support.


class BareWeb:
    """The sections at which stirrups and wraps together are under the least stirrups of EN 1992-1-1."""

    def __init__(self, layout: PlaneLayout, bars: list[tuple[BarLayer, Tie]]) -> None:
        self._layout, self._bars, beam = layout, bars, layout.beam
        lines = layout.mesh.xs + layout.origin
        places = np.array([load.start for load in layout.point_loads])
        reach = effective_depths(beam, places) / 2
        x = np.concatenate([lines, places - reach, places + reach])
        x = np.sort(x[(lines[0] <= x) & (x <= lines[-1])])
        depths = effective_depths(beam, x)
        missing, crossing = bareness(beam, x)
        self.x, self._depths = x[missing > 0], depths[missing > 0]
        # What few stirrups add counts more and more as they near the least, where the criterion ends without a jump.
        self._reinforcement = crossing[missing > 0] / missing[missing > 0]
        self._net_depths = _net_depths(beam, self.x, self._depths)
        self._forces = _lumped(beam, layout.sizes[0] / 2)
        self._sides = [self._side(support.x, direction) for support in beam.supports for direction in (-1, 1)]

    def utilisations(self, point: Point, reactions: list[float]) -> Floats:
        """The shear at each section over the criterion's resistance there. ``reactions`` are in N, from the left."""
        beam = self._layout.beam
        unstrained = web_strength(beam) * beam.geometry.width * self._net_depths
        kept = strength_share(beam.concrete.law, self._depths, self._bar_strains(point), fitted.SHEAR_CRACK_FACTOR)
        resistances = unstrained * kept + self._reinforcement
        dead = point.weight * self._forces.dead + point.added * self._forces.added
        forces = dead + (point.load - dead.sum()) * self._forces.live
        return self._shears(forces, np.array(reactions))[0] / resistances

    def slenderness(self, x: Floats) -> Floats:
        """The share of the live load's shear at each x that no strut takes from the web: 1 in a slender stretch."""
        on_web, whole = self._shears(self._forces.live, self._layout.beam.span.live.reactions)
        sheared = whole > _NO_SHEAR
        return np.interp(x, self.x[sheared], on_web[sheared] / whole[sheared]) if sheared.any() else np.zeros(len(x))

    def guarded_shares(self) -> Floats:
        """For each column of elements, from 0 to 1, how bare and how slender its web is."""
        middles = self._layout.mesh.middles + self._layout.origin
        bare = np.interp(bareness(self._layout.beam, middles)[0], _UNGUARDED_TO_GUARDED, [0, 1])
        return bare * self.slenderness(middles) ** _GUARDED_POWER

    def _side(self, support: float, direction: int) -> _Side:
        """Each load counts by its own shear span. That of a line load ends with the load, or at midspan.

        A diagonal crack needs half a depth to the support, and as much to a point load, which else passes over it.
        """
        supports = direction * (np.array([one.x for one in self._layout.beam.supports]) - support)
        length = supports[supports > 0].min(initial=np.inf)
        to_force, to_section = direction * (self._forces.x - support), direction * (self.x - support)
        forces = np.flatnonzero((to_force > 0) & (to_force < length))[::direction]
        sections = np.flatnonzero((to_section > self._depths / 2 - _NEAR) & (to_section < length))
        extents, depths = direction * (self._forces.extents[forces] - support), self._depths[sections, None]
        distances, is_point = np.append(to_force[forces], length), np.append(extents[:, 0] == extents[:, 1], True)
        shear_spans = np.maximum(distances, np.append(np.minimum(extents.max(axis=1), length / 2), 0.0))
        beyond = distances > to_section[sections, None] + is_point * depths / 2 - _NEAR
        slender = fitted.SLENDER_SPAN * depths + self._layout.beam.plate_width
        weights = np.stack([beyond * np.minimum(shear_spans / slender, 1.0) ** _ARCHING_POWER, beyond])
        return _Side(supports <= 0, to_force <= 0, forces, sections, weights)

    def _shears(self, forces: Floats, reactions: Floats) -> Floats:
        """Two rows: the shear in N that the web must carry at each section, and that with what struts carry.

        Each support takes the loads nearest to it, until they add up to the shear force beside it.
        """
        shears = np.zeros((2, len(self.x)))
        for side in self._sides:
            at_support = reactions[side.behind_supports].sum() - forces[side.behind_forces].sum()
            taken = np.minimum(np.append(np.cumsum(forces[side.forces]), np.inf), max(at_support, 0.0))
            shears[:, side.sections] += side.weights @ np.diff(taken, prepend=0.0)
        return shears

    def _bar_strains(self, point: Point) -> Floats:
        """The strain of the bars on whichever face is stretched more, at each section.

        The section stands for a crack, so it takes the greatest elastic strain within half a crack spacing. Yield
        counts where it has spread to the section itself, but not the great strains of a hinge, which hang on the mesh.
        """
        beam, x = self._layout.beam, self.x - self._layout.origin
        around = x + beam.crack_spacing * np.linspace(-0.5, 0.5, 9)[:, None]
        stretched, areas = np.zeros((2, len(x))), np.zeros((2, len(x)))
        for layer, tie in self._bars:
            strains = np.interp(around, (tie.x[:-1] + tie.x[1:]) / 2, point.deformation[tie.axials] / tie.lengths)
            area = layer.total_area * ((tie.x[0] <= x) & (x <= tie.x[-1]))
            face = int(layer.depth < beam.geometry.height / 2)
            elastic = np.minimum(strains.max(axis=0), (layer.law.yield_strength or np.inf) / layer.law.modulus)
            stretched[face] += area * np.maximum(elastic, np.minimum(strains[len(strains) // 2], _MOST_YIELD))
            areas[face] += area
        return np.maximum((stretched / np.maximum(areas, 1e-9)).max(axis=0), 0.0)


def _net_depths(beam: Beam, x: Floats, depths: Floats) -> Floats:
    """The effective depths in mm less the height of any openings at each x, as Mansur (1998) counts the concrete."""
    cuts = [[cut for opening in beam.openings if (cut := opening.down(at))] for at in x.tolist()]
    return np.maximum(depths - [sum(bottom - top for top, bottom in here) for here in cuts], _LEAST_NET * depths)


def _lumped(beam: Beam, length: float) -> _Forces:
    """Line loads are cut into pieces of about this length."""
    rows = []
    for shares, loads in zip(np.eye(3), (beam.bonding_dead_loads, beam.added_dead_loads, beam.live_loads), strict=True):
        for load in loads:
            edges = np.linspace(load.start, load.end, int((load.end - load.start) / length) + 2)
            force = load.force / (len(edges) - 1)
            middles = (edges[:-1] + edges[1:]) / 2
            rows += [(x, *np.multiply(shares, force), load.start, load.end) for x in middles.tolist()]
    table = np.array(sorted(rows))
    return _Forces(table[:, 0], table[:, 1], table[:, 2], table[:, 3], table[:, 4:])

"""The live load at which each section of a beam fails in shear by EN 1992-1-1 6.2. N, mm, MPa.

A point load within 2 d of a support counts for less, by its own distance and only between it and that support. So the
shear force at a section is split into parts, and each part uses up its share of the limit that holds for it.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from fepipe.arrays import Floats
from fepipe.codes.ec2.shear import near_load_share, shear_resistances
from fepipe.design.beam.web import Web
from fepipe.mechanics.statics import Load, Statics, Support
from fepipe.members.beam import detailing
from fepipe.members.beam.schema import Beam

NAME = "EC2 shear"
_NEGLIGIBLE = 1e-9  # shear force of a unit live load


@dataclass(frozen=True)
class _Part:
    """A part of the shear force at a section."""

    force: float  # N, signed like the gradient of the moment
    clear_distance: float = math.inf  # a_v in mm, if it comes from a point load near the support


def live_loads_at_failure(
    beam: Beam, places: Floats, webs: list[Web], fc: float, *, factored: bool
) -> tuple[Floats, list[str]]:
    """For each place, the live load in N that uses up its web on top of the dead load, and what carries the shear.

    Places are in mm from the left support, and ``fc`` is the concrete's strength in MPa. Wraps do not count.
    """
    widest_spacing = detailing.widest_stirrups(beam)

    @cache
    def resistances(web: Web, a_v: float) -> dict[str, tuple[float, ...]]:
        stirrups, q_s = web.stirrups, 0.0
        if stirrups and stirrups.spacing <= widest_spacing:
            q_s = stirrups.area_per_length * stirrups.yield_strength
        b_w = beam.geometry.width
        return shear_resistances(b_w, web.effective_depth, web.tension_area, fc, q_s, a_v, factored=factored)

    def utilisations(web: Web, way: str, parts: list[_Part]) -> Floats:
        """Signed, one for each limit of the way."""
        return np.sum([part.force / np.array(resistances(web, part.clear_distance)[way]) for part in parts], axis=0)

    def live_load(web: Web, way: str, live: list[_Part], dead: list[_Part]) -> float:
        pairs = zip(utilisations(web, way, live), utilisations(web, way, dead), strict=True)
        return min(((1 - np.sign(rate) * used) / abs(rate) for rate, used in pairs if rate), default=math.inf)

    loads, carriers = np.full(len(places), np.inf), [""] * len(places)
    live_parts, dead_parts = (_shear_parts(beam, given, places, webs) for given in (beam.live_loads, beam.dead_loads))
    for index, (web, live, dead) in enumerate(zip(webs, live_parts, dead_parts, strict=True)):
        if abs(sum(part.force for part in live)) > _NEGLIGIBLE:
            # Of ways that give the same load, the first is named.
            by_way = {way: live_load(web, way, live, dead) for way in resistances(web, math.inf)}
            carriers[index] = max(by_way, key=by_way.__getitem__)
            loads[index] = by_way[carriers[index]]
    return loads, carriers


def _shear_parts(beam: Beam, loads: tuple[Load, ...], places: Floats, webs: list[Web]) -> list[list[_Part]]:
    """At each place, the shear of each near load on its way to the support, and last all the rest."""
    depth = max(web.effective_depth for web in webs)
    near = [load for load in loads if any(_is_near(beam, load, support, depth) for support in beam.supports)]
    of_near = [Statics(beam.supports, (load,)).shear(places) for load in near]
    found = []
    for index, (x, web, shear) in enumerate(zip(places, webs, _design_shear(beam, loads, places), strict=True)):
        shears = [(load, float(diagram[index])) for load, diagram in zip(near, of_near, strict=True)]
        parts = _near_parts(beam, x, web.effective_depth, shears)
        found.append([*parts, _Part(shear - sum(part.force for part in parts))])
    return found


def _near_parts(beam: Beam, x: float, depth: float, shears: list[tuple[Load, float]]) -> list[_Part]:
    """The parts at x that go straight to a support. ``shears`` has all near loads, each with its shear at x in N.

    A load brings its own shear to the support that it is nearest to. Where near loads at the span's other end add to
    that, more of the load takes the same way, so that each of a symmetric pair goes wholly to its own support.
    """
    together = sum(shear for _, shear in shears)
    side = math.copysign(1, together)  # positive shear goes to a support on the left
    behind = [support for support in beam.supports if side * (x - support.x) > 0]
    if not behind:
        return []
    support = min(behind, key=lambda one: abs(x - one.x))
    span_end = min((side * (one.x - x) for one in beam.supports if one not in behind), default=math.inf)
    ahead = [
        (load, side * shear)
        for load, shear in sorted(shears, key=lambda pair: abs(pair[0].start - support.x))
        if 0 < side * (load.start - x) < span_end and _is_near(beam, load, support, depth)
    ]
    own = [
        shear if support == min(beam.supports, key=lambda one: abs(load.start - one.x)) else 0.0
        for load, shear in ahead
    ]
    scale = min(abs(together) / sum(own), 1.0) if sum(own) > 0 else 0.0
    parts, spare = [], abs(together) - scale * sum(own)
    for (load, _), shear in zip(ahead, own, strict=True):
        added = min(spare, load.force - scale * shear)
        parts.append(_Part(side * (scale * shear + added), _clear_distance(beam, load, support)))
        spare -= added
    return parts


def _is_near(beam: Beam, load: Load, support: Support, depth: float) -> bool:
    return load.is_point and near_load_share(_clear_distance(beam, load, support), depth) < 1


def _clear_distance(beam: Beam, load: Load, support: Support) -> float:
    """a_v in mm, from the edge of a point load's plate to that of the support's, or to a fixed end."""
    return abs(load.start - support.x) - beam.plate_width * (0.5 if support.fixed else 1.0)


def _design_shear(beam: Beam, loads: tuple[Load, ...], places: Floats) -> Floats:
    """In N. A line load that covers the effective depth beside a support counts as at its end, by 6.2.1(8)."""
    shear = Statics(beam.supports, loads).shear(places)
    for support in beam.supports:
        for side in (-1, 1):
            critical = support.x + side * beam.effective_depth
            start, end = sorted((support.x, critical))
            covering = (load for load in loads if load.start <= start and end <= load.end)
            line = sum(load.force / (load.end - load.start) for load in covering)
            shear = shear - np.where((start < places) & (places < end), line * (critical - places), 0.0)
    return shear

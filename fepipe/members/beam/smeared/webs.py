"""The stirrups and wraps that a diagonal crack meets, against the least stirrups of EN 1992-1-1. N, mm.

Positions count from the left support.
"""

import math
from typing import NamedTuple

import numpy as np

from fepipe.arrays import Flags, Floats
from fepipe.members.beam.detailing import crossing_share, missing_share
from fepipe.members.beam.schema import Beam

_WRAP_STRAIN = 0.004  # the most that ACI 440.2R-17 11.4.1 counts on


class _Zone(NamedTuple):
    """A stretch with one layout of stirrups or wraps."""

    start: float
    end: float
    per_length: float  # N/mm that they carry
    gap: float  # between two of them

    def covers(self, x: Floats) -> Flags:
        return (self.start <= x) & (x <= self.end)


def effective_depths(beam: Beam, x: Floats) -> Floats:
    """The effective depth in mm of the bars that the live load stretches at each x; the beam's where there are none."""
    height = beam.geometry.height
    sags = beam.span.live.moment(x - beam.geometry.span / 2) >= 0
    areas, moments = np.zeros(len(x)), np.zeros(len(x))
    for layer in beam.bars:
        start, end = layer.within(*beam.ends)
        depth = np.where(sags, layer.depth, height - layer.depth)
        area = layer.total_area * ((start <= x) & (x <= end) & (depth >= height / 2))
        areas, moments = areas + area, moments + area * depth
    return np.where(areas > 0, moments / np.maximum(areas, 1e-9), beam.effective_depth)


def bareness(beam: Beam, x: Floats) -> tuple[Floats, Floats]:
    """At each x, the share of the least stirrups that is missing, and the force in N across a crack at 45° there."""
    depths, forces = effective_depths(beam, x), np.zeros(len(x))
    for zone in _of_stirrups(beam) + _of_wraps(beam):
        crossed = np.clip(x + depths / 2, zone.start, zone.end) - np.clip(x - depths / 2, zone.start, zone.end)
        forces += zone.per_length * crossed * crossing_share(zone.gap, depths)
    return missing_share(forces / (beam.least_stirrups * depths)), forces


def held_by_wraps(beam: Beam, x: Floats) -> Flags:
    """Whether the web at each x is wrapped, and has less than the least stirrups, however they are spaced."""
    wrapped, stirrups = np.zeros(len(x), bool), np.zeros(len(x))
    for zone in _of_wraps(beam):
        wrapped |= zone.covers(x)
    for zone in _of_stirrups(beam):
        stirrups += zone.per_length * zone.covers(x)
    return wrapped & (missing_share(stirrups / beam.least_stirrups) > 0)


def _of_stirrups(beam: Beam) -> list[_Zone]:
    return [
        _Zone(*(one.zone or (-np.inf, np.inf)), one.area_per_length * one.yield_strength, one.spacing)
        for one in beam.stirrup_layouts
    ]


def _of_wraps(beam: Beam) -> list[_Zone]:
    zones = []
    for wrap in beam.wraps:
        per_length = 2 * wrap.thickness * wrap.coverage * min(_WRAP_STRAIN * wrap.modulus, wrap.strength)
        per_length *= max(math.sin(angle := math.radians(wrap.angle)) + math.cos(angle), 0.0)  # ACI 440.2R-17 eq. 11.4a
        zones.append(_Zone(*wrap.extent(beam.geometry), per_length, (wrap.spacing or 0.0) * (1 - wrap.coverage)))
    return zones

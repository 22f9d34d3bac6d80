"""Putting a beam's plane model together: its concrete, its reinforcement, its supports and its loads."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepipe.arrays import Floats, Ints
from fepipe.fe.links.model import Links, Terms, combine
from fepipe.fe.path import Point
from fepipe.fe.plane_stress.body import CrackingBody
from fepipe.fe.plane_stress.mesh import PlaneBuilder, X, Z
from fepipe.fe.plane_stress.ties import Tie, at_points
from fepipe.materials.bars import bond_share_after_yield
from fepipe.mechanics.statics import Load
from fepipe.members.beam.bars import BarPiece
from fepipe.members.beam.loads import Phase
from fepipe.members.beam.schema import Beam
from fepipe.members.beam.smeared.bare_web import BareWeb
from fepipe.members.beam.smeared.bars import LooseEnd, add_bars, hold_bar_ends
from fepipe.members.beam.smeared.concrete import material, set_zones
from fepipe.members.beam.smeared.dowels import add_dowels
from fepipe.members.beam.smeared.laps import Laps
from fepipe.members.beam.smeared.layout import PlaneLayout
from fepipe.members.beam.smeared.stirrups import add_stirrups
from fepipe.members.beam.smeared.strips import Strip, add_strips, uncracked_skin
from fepipe.members.beam.smeared.wraps import Band, add_wraps
from fepipe.model.bars import BarLayer

_LINEAR_TOLERANCE = 1e-5


@dataclass(frozen=True)
class FreeModel:
    layout: PlaneLayout
    links: Links
    body: CrackingBody
    pieces: dict[BarPiece, Tie]  # of the bars
    loose_ends: list[LooseEnd]
    stirrups: list[Tie]
    strips: list[Strip]
    wraps: list[Band]
    bearings: list[list[int]]  # the links of each of the layout's bearings
    borne: list[Terms]  # the displacements that each of them holds
    wall: Terms  # the moment at a fixed end, as the lever of each link there
    deflection: Terms
    bare_web: BareWeb

    @property
    def beam(self) -> Beam:
        return self.layout.beam

    @cached_property
    def bars(self) -> list[tuple[BarLayer, Tie]]:
        return [(piece.layer, tie) for piece, tie in self.pieces.items()]

    @cached_property
    def laps(self) -> Laps:
        return Laps(self.layout, self.pieces)

    @property
    def strengthening(self) -> Ints:
        """The links that join the FRP to the beam."""
        parts = [links for strip in self.strips for links in (strip.tie.bonds, strip.anchors)]
        parts += [links for band in self.wraps for links in (band.tie.bonds, band.corners)]
        return np.array([link for links in parts for link in links], dtype=int)

    def weakened(self, point: Point) -> Floats:
        """The links' force scales after a step: bars that have yielded lose bond."""
        scale = point.memory.scale.copy()
        for layer, tie in self.bars:
            share = bond_share_after_yield(at_points(tie.strains(point.deformation)), layer.law)
            scale[tie.bonds] = np.minimum(scale[tie.bonds], share)
        return scale


def assemble(beam: Beam) -> FreeModel:
    layout = PlaneLayout(beam)
    mesh, height = layout.mesh, beam.geometry.height
    builder = PlaneBuilder(mesh, beam.concrete.law.modulus, 0.5 if layout.halved else 1.0)
    bars, stirrups = add_bars(builder, layout), add_stirrups(builder, layout)
    strips, wraps = add_strips(builder, layout), add_wraps(builder, layout)
    loose_ends = hold_bar_ends(builder, layout, bars)
    if beam.analysis.type == "cracking":
        for piece, tie in bars.items():
            add_dowels(builder, beam, piece.layer, tie)
    wall = _hold_ends(builder, layout, list(bars.values()), strips)
    bearings, borne = _add_supports(builder, layout)
    _add_dead_loads(builder, layout)
    builder.drive(*(combine((1 / builder.share, part)) for part in _spread(layout, beam.live_loads)))

    position = builder.positions()
    body = CrackingBody(mesh, material(beam.concrete, beam.analysis.type, layout.sizes[1]), position)
    web = BareWeb(layout, [(piece.layer, tie) for piece, tie in bars.items()])
    if beam.analysis.type == "cracking":
        set_zones(layout, body, uncracked_skin(layout), web.guarded_shares())
    else:
        body.tolerance = _LINEAR_TOLERANCE
    body.fresh["can_crack"] &= beam.analysis.type != "elastic"
    deflection = combine((-1, mesh.mean(Z, layout.gauge, (0.0, height))))
    links = builder.links(len(position))
    return FreeModel(
        layout, links, body, bars, loose_ends, stirrups, strips, wraps, bearings, borne, wall, deflection, web
    )


def _add_dead_loads(builder: PlaneBuilder, layout: PlaneLayout) -> None:
    for phase, loads in layout.beam.dead_loads_by_phase.items():
        for part in _spread(layout, loads):
            force = -sum(part.values())
            builder.add_dead_load(combine((1 / force, part)), force, added=phase is Phase.ADDED)


def _hold_ends(builder: PlaneBuilder, layout: PlaneLayout, bars: list[Tie], strips: list[Strip]) -> Terms:
    """A section at the plane of symmetry or at a wall stays plane and upright, and so do the bars that cross it.

    Only the first is held along the beam. A second wall lets the beam lengthen, so no arch forms between them.
    Returns the levers of the links at the left wall, or at its mirror image.
    """
    mesh, levers = layout.mesh, list[Terms]()
    for end, column, sign in ((0, 0, -1), (-1, mesh.shape[0], 1)):
        x = layout.ends[end]
        if not layout.is_cut(x):
            continue
        section = builder.free(x, float(mesh.zs[-1] / 2)) if levers else {}
        crossing = bars + [strip.tie for strip in strips if end not in strip.ends]
        held = [(tie.moves[end], tie.places[end, 1]) for tie in crossing if abs(tie.x[end] - x) < 1e-6]
        held += [({mesh.unknown(column, row, X): 1.0}, z) for row, z in enumerate(mesh.zs)]
        levers.append({builder.hold(combine((1, move), (-1, section))): sign * float(z) for move, z in held})
    if not levers:
        builder.hold(mesh.mean(X, layout.beam.supports[0].x - layout.origin, float(mesh.zs[-1] / 2)))
    return levers[int(layout.halved)] if layout.beam.supports[0].fixed else {}


def _add_supports(builder: PlaneBuilder, layout: PlaneLayout) -> tuple[list[list[int]], list[Terms]]:
    """The links of each bearing, and the concrete's displacement over it.

    A plate presses evenly and is free to turn. A wall holds every node of its section.
    """
    mesh, links, borne = layout.mesh, [], []
    for support, plate in layout.bearings:
        if support.fixed:
            held = parts = [mesh.mean(Z, support.x - layout.origin, z) for z in mesh.zs.tolist()]
        else:
            parts = mesh.columns(Z, plate, 0.0)
            held = [builder.summed(*parts)]
        links.append([builder.support(combine((-1, terms))) for terms in held])
        borne.append(combine(*((1, part) for part in parts)))
    return links, borne


def _spread(layout: PlaneLayout, loads: tuple[Load, ...]) -> list[Terms]:
    """The work of loads on the top face, node by node along the beam."""
    work: Terms = defaultdict(float)
    for patch in layout.patches(loads):
        for unknown, share in layout.mesh.mean(Z, (patch.start, patch.end), float(layout.mesh.zs[-1])).items():
            work[unknown] -= patch.force * share
    return [{unknown: work[unknown]} for unknown in sorted(work)]

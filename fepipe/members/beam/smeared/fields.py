"""A state of the plane model in 3D: elastic bricks take its forces and its inelastic strains. N, mm, MPa."""

from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np

from fepipe.arrays import Floats, Ints
from fepipe.fe.engine import Solid, SolidFields, Straining
from fepipe.fe.mesh import Mesh
from fepipe.fe.plane_stress.element import CORNERS, GAUSS_POINTS
from fepipe.fe.plane_stress.mesh import PlaneMesh
from fepipe.fe.plane_stress.ties import Tie
from fepipe.members.beam.meshing import face_lines, mesh_section, nearest, without
from fepipe.members.beam.reinforcement import bar_positions, leg_positions, side_face, strip_pieces
from fepipe.members.beam.smeared.model import FreeModel
from fepipe.members.beam.smeared.readings import FreeReading
from fepipe.members.beam.smeared.wraps import Band
from fepipe.members.beam.strengthening import BeamStrip
from fepipe.members.link_fields import bar_grid, concrete_grid
from fepipe.results.result import Grid


class Bricks:
    """The plane mesh over half the width; over all of it for an unsymmetric section, or if the model asks for it."""

    def __init__(self, model: FreeModel) -> None:
        self.model, beam, plane = model, model.beam, model.layout.mesh
        shape, zs, self.whole = beam.geometry.shape, plane.zs.tolist(), not model.layout.is_mirrored_across
        mesh = mesh_section(
            shape, plane.xs.tolist(), face_lines(shape, zs, whole=self.whole), zs, model.layout.size_across
        )
        self.mesh = mesh = without(mesh, ~plane.solid[_elements(plane, mesh)])
        x, _, z = mesh.points.T
        self._node = nearest(plane.xs, x) * len(plane.zs) + nearest(plane.zs, z)  # in the plane, of each node
        self._share_of_width = 1.0 if self.whole else 0.5
        corners = mesh.points[mesh.hexes]
        centres = corners.mean(axis=1)
        self._element = _elements(plane, mesh)
        # A brick's points lie towards its nodes 0, 1, 3, 2, 4, 5, 7 and 6.
        towards = np.sign(corners[:, [0, 1, 3, 2, 4, 5, 7, 6]] - centres[:, None])[:, :, [0, 2]]
        self._point = (towards @ CORNERS.T).argmax(axis=2)
        by_level = np.take_along_axis(corners[:, :, 1], corners[:, :, 2].argsort(axis=1), axis=1).reshape(-1, 2, 4)
        self._breadth = np.ptp(by_level, axis=2).mean(axis=1)  # of a wedge, half that of its wide side
        self._side_face = cache(partial(side_face, beam))  # the bands of wraps have the same few levels

    @cached_property
    def solid(self) -> Solid:
        """The forces balance, so the restraints only place it. Poisson's ratio is zero, as in the plane.

        The nodes in the middle of the web are held sideways, which keeps an unsymmetric section from twisting.
        """
        mesh, layout = self.mesh, self.model.layout
        middle = mesh.nodes_at(1, 0.0)
        soffit = mesh.nodes_at(2, 0.0)
        soffit = np.intersect1d(soffit, mesh.nodes_at(1, min(mesh.points[soffit, 1], key=abs)))
        first, last = soffit[np.argsort(mesh.points[soffit, 0])][[0, -1]]
        held = {"MIDDLE": (middle, 1), "LEVEL": (np.array([last] if layout.halved else [first, last]), 2)}
        held["START"] = (mesh.nodes_at(0, 0.0) if layout.halved else np.array([first]), 0)
        borne = [unknown // 2 for terms in self.model.borne for unknown in terms]
        supports = np.union1d(np.flatnonzero(np.isin(self._node, borne)), held["LEVEL"][0])
        return Solid(self.model.beam.name, mesh, self.model.beam.concrete.law.modulus, 0.0, held, supports)

    def reaction(self, reading: FreeReading, straining: Straining, fields: SolidFields) -> float:
        """The whole beam's reaction in N, from the bricks' forces on the supports' nodes, less what else acts there."""
        links = self.model.links
        share = links.share * self._share_of_width
        others = (
            straining.forces[self.solid.supports, 2].sum() / share
            - reading.point.force[links.supports].sum() / links.share
        )
        return float(fields.support_force / share - others)

    def straining(self, reading: FreeReading) -> Straining:
        """The forces are those of the loads, the supports and the reinforcement on the concrete.

        They are spread across the width as the elements' nodal forces are, and what those leave over evenly.
        """
        point, plane = reading.point, self.model.layout.mesh
        history = point.memory.body if point.balanced_history is None else point.balanced_history
        values = self.model.body.values(point.unknowns, history)
        xx, zz, shear = np.moveaxis(values.stress, -1, 0) / self.model.beam.concrete.law.modulus
        in_plane = values.strain * [1, 1, 0.5] - np.stack([xx, zz, shear], axis=-1)
        inelastic = np.zeros((len(self._element), 8, 6))
        inelastic[:, :, [0, 2, 5]] = in_plane[self._element[:, None], self._point]
        per_width = _element_forces(plane.sizes, values.stress)
        corner = (plane.nodes[self._element][:, None, :] == self._node[self.mesh.hexes][:, :, None]).argmax(axis=2)
        forces = np.zeros((len(self.mesh.points), 3))
        shares = per_width[self._element[:, None], corner] * self._breadth[:, None, None] / 2
        acting = -(self.model.links.deformations.T @ reading.point.force)[: plane.points.size].reshape(-1, 2)
        for axis, into in enumerate((0, 2)):
            np.add.at(forces[:, into], self.mesh.hexes, shares[:, :, axis])
            left_over = self._share_of_width * acting[:, axis] - np.bincount(self._node, forces[:, into], len(acting))
            forces[:, into] += left_over[self._node] / np.bincount(self._node)[self._node]
        return Straining(forces, inelastic)

    def displacement(self, reading: FreeReading, fields: SolidFields) -> tuple[Floats, float]:
        """The bricks' displacements, placed like the plane's, and how far they then differ from them, relative."""
        moves = self._plane_moves(reading)[self._node]
        x, z = self.mesh.points[:, [0, 2]].T
        rigid = np.block(
            [[x[:, None] ** 0, 0 * x[:, None], -z[:, None]], [0 * x[:, None], x[:, None] ** 0, x[:, None]]]
        )
        missing = (moves - fields.displacement[:, [0, 2]]).T.ravel()
        rigid = rigid[:, [1]] if self.model.layout.halved else rigid
        shift = rigid @ np.linalg.lstsq(rigid, missing, rcond=None)[0]
        placed = fields.displacement.copy()
        placed[:, [0, 2]] += shift.reshape(2, -1).T
        return placed, float(np.abs(missing - shift).max())

    def grids(self, reading: FreeReading, fields: SolidFields, displacement: Floats) -> dict[str, Grid]:
        model, beam, plane = self.model, self.model.beam, self.model.layout.mesh
        widths = np.zeros(len(plane.points))
        np.maximum.at(widths, plane.nodes, reading.values().widths.max(axis=2).mean(axis=1)[:, None])
        concrete = concrete_grid(self.mesh, replace(fields, displacement=displacement))
        if beam.analysis.type == "cracking":
            concrete.point_data["crack_width_mm"] = widths[self._node]
        parts = {
            "bars": [(tie, [_line(tie, y)]) for one, tie in model.bars for y in self._shown(bar_positions(beam, one))],
            "stirrups": [(tie, [_line(tie, y)]) for tie in model.stirrups for y in self._shown(leg_positions(beam))],
            "frp": [(one.tie, edges) for one in model.strips for edges in self._strip_edges(one.given, one.tie)],
            "wraps": [
                (band.tie, self._band_edges(band, side))
                for band in model.wraps
                for side in ((-1, 1) if self.whole else (1,))
            ],
        }
        return {"concrete": concrete} | {name: self._tie_grid(reading, one) for name, one in parts.items() if one}

    def _shown(self, ys: list[float]) -> list[float]:
        return [y for y in ys if self.whole or y >= 0]

    def _strip_edges(self, strip: BeamStrip, tie: Tie) -> list[list[Floats]]:
        """The points along both edges of each piece of a strip, as far as the model holds it."""
        least = -np.inf if self.whole else 0.0
        pieces = [piece for piece in strip_pieces(self.model.beam, strip) if max(piece)[0] >= least]
        return [[np.array([(x, max(y, least), z) for x in tie.x]) for y, z in piece] for piece in pieces]

    def _band_edges(self, band: Band, side: int) -> list[Floats]:
        """The points along both edges of a wrap's band, on the side -1 or 1 of the web."""
        ys = np.array([self._side_face(side, self.model.beam.geometry.height - z) for z in band.tie.places[:, 1]])
        return [_line(band.tie, ys) + np.array([edge * band.width / 2, 0, 0]) for edge in (-1, 1)]

    def _plane_moves(self, reading: FreeReading) -> Floats:
        return reading.point.unknowns[: self.model.layout.mesh.points.size].reshape(-1, 2)

    def _tie_grid(self, reading: FreeReading, pieces: list[tuple[Tie, list[Floats]]]) -> Grid:
        """Ties, each with the points along its edges, which follow the concrete of the plane model."""
        plane, valued = self.model.layout.mesh, []
        for tie, edges in pieces:
            valued.append((edges, {name: np.tile(one, len(edges)) for name, one in reading.along(tie).items()}))
        grid = bar_grid(valued)
        moves = plane.interpolate(self._plane_moves(reading), grid.points[:, [0, 2]])
        grid.point_data["displacement_mm"] = np.insert(moves, 1, 0.0, axis=1)
        return grid


def _line(tie: Tie, y: float | Floats) -> Floats:
    return np.insert(tie.places, 1, y, axis=1)


def _elements(plane: PlaneMesh, mesh: Mesh) -> Ints:
    """The element of the plane in which each brick lies."""
    x, _, z = mesh.points[mesh.hexes].mean(axis=1).T
    return (np.searchsorted(plane.xs, x) - 1) * plane.shape[1] + np.searchsorted(plane.zs, z) - 1


def _element_forces(sizes: Floats, stress: Floats) -> Floats:
    """The nodal forces in N for each mm of width, by element, node and axis: the integral of B' sigma."""
    shapes = 1 + CORNERS[None, :, :] * GAUSS_POINTS[:, None, :]  # by point, node and axis
    along = CORNERS[:, 0] * shapes[:, :, 1] * sizes[:, 1, None, None] / 8
    up = CORNERS[:, 1] * shapes[:, :, 0] * sizes[:, 0, None, None] / 8
    xx, zz, shear = np.moveaxis(stress, -1, 0)[:, :, :, None]
    return np.stack([(along * xx + up * shear).sum(axis=1), (up * zz + along * shear).sum(axis=1)], axis=-1)

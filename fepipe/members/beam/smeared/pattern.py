"""The cracks and struts of a state, for drawing and listing. mm, MPa."""

import numpy as np

from fepipe.arrays import Flags, Floats
from fepipe.assessment.history import Lines
from fepipe.fe.plane_stress.body import PointValues
from fepipe.fe.plane_stress.mesh import PlaneMesh
from fepipe.members.beam.smeared.layout import PlaneLayout
from fepipe.results.result import Crack

VISIBLE = 0.01  # mm; what has opened less is still a band of microcracks
_STRUT = 0.15  # of the cylinder strength, from which compression is drawn


def crack_lines(mesh: PlaneMesh, values: PointValues) -> Lines:
    """One line across each cracked element, with its mean width, and another for a second crack at right angles."""
    lines = []
    for axis in range(2):
        widths = values.widths[:, :, axis]
        direction = _mean_angle(values.angle, widths) + np.pi / 2 * (1 - axis)
        lines += _lines(mesh, direction, widths.mean(axis=1), widths.mean(axis=1) >= VISIBLE)
    return lines


def struts(mesh: PlaneMesh, values: PointValues, strength: float) -> Lines:
    """One line along the principal compression of each element that carries much of it, with that stress in MPa."""
    xx, zz, shear = values.stress.mean(axis=1).T
    compression = np.hypot((xx - zz) / 2, shear) - (xx + zz) / 2
    shown = (compression >= _STRUT * strength) & mesh.solid
    return _lines(mesh, np.arctan2(2 * shear, xx - zz) / 2 + np.pi / 2, compression, shown)


def cracks(layout: PlaneLayout, values: PointValues) -> list[Crack]:
    """Each crack that crosses the outer bars, with its width there and the height to which it can be followed."""
    mesh, height = layout.mesh, layout.beam.geometry.height
    widths = values.widths.max(axis=2).mean(axis=1).reshape(mesh.shape)
    x, listed = mesh.middles, []
    sagging = layout.moments(x) >= 0
    faces = (widths, mesh.zs, sagging), (widths[:, ::-1], height - mesh.zs[::-1], ~sagging)
    for inwards, depths, is_stretched in faces:
        at_face = np.pad(inwards[:, :2].max(axis=1), 1)
        left, own, right = at_face[:-2], at_face[1:-1], at_face[2:]
        for column in np.flatnonzero(is_stretched & (own >= VISIBLE) & (left < own) & (own >= right)).tolist():
            tip = float(depths[_rows_cracked(inwards, column)])
            listed.append(Crack(x_mm=float(x[column]), width_mm=float(own[column]), height_mm=tip))
    return sorted(listed, key=lambda crack: crack.x_mm)


def _rows_cracked(widths: Floats, column: int) -> int:
    """Follow a crack from the face, row by row, into the widest of the three elements ahead."""
    for row in range(1, widths.shape[1]):
        first = max(column - 1, 0)
        column = first + int(widths[first : column + 2, row].argmax())
        if widths[column, row] < VISIBLE:
            return row
    return widths.shape[1]


def _mean_angle(angles: Floats, weights: Floats) -> Floats:
    return np.angle((weights * np.exp(2j * angles)).sum(axis=1)) / 2


def _lines(mesh: PlaneMesh, angles: Floats, amounts: Floats, shown: Flags) -> Lines:
    """Through the centres of elements, from side to side."""
    direction = np.column_stack([np.cos(angles), np.sin(angles)])
    half = direction * (mesh.sizes / 2 / np.maximum(np.abs(direction), 1e-9)).min(axis=1, keepdims=True)
    rows = np.column_stack([np.round(mesh.centres - half, 1), np.round(mesh.centres + half, 1), amounts.round(3)])
    return [tuple(row) for row in rows[shown].tolist()]

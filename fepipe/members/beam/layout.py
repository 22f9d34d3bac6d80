"""Where things are in a beam: x runs from midspan, y from the middle of the width and z up from the soffit."""

from itertools import pairwise

import numpy as np

from fepipe.fe.mesh import Mesh, divisions, merge_stations
from fepipe.fe.meshing import mesh_prism
from fepipe.mechanics.statics import Load
from fepipe.members.beam.schema import Beam
from fepipe.model.bars import BarLayer


def load_position(beam: Beam) -> float:
    """Where the shear span ends, in mm from midspan. With loads at several distances, none need stand there."""
    return beam.geometry.span / 2 - beam.shear_span


def patches(beam: Beam, loads: tuple[Load, ...]) -> list[Load]:
    """The loads on one side of midspan, with each point load spread over its plate."""
    found = []
    for load in loads:
        start, end = (x - beam.geometry.span / 2 for x in (load.start, load.end))
        if load.is_point:
            reach = min(
                beam.plate_width / 2, abs(start) or beam.plate_width, half_length(beam) - abs(start) or beam.plate_width
            )
            start, end = start - reach, min(end + reach, half_length(beam))
        if end > 0:
            found.append(Load(load.force * (end - max(start, 0.0)) / (end - start), max(start, 0.0), end))
    return found


def point_loads(beam: Beam) -> list[float]:
    """Where they stand, on one side of midspan."""
    places = {load.start - beam.geometry.span / 2 for load in beam.live_loads + beam.dead_loads if load.is_point}
    return sorted(place for place in places if place >= 0)


def support_extent(beam: Beam) -> tuple[float, float]:
    reach = min(beam.plate_width / 2, beam.geometry.end_length)
    return beam.geometry.span / 2 - reach, beam.geometry.span / 2 + reach


def half_length(beam: Beam) -> float:
    return beam.geometry.span / 2 + beam.geometry.end_length


def bar_positions(beam: Beam, layer: BarLayer) -> list[float]:
    """Across the whole width: evenly spaced, with the side cover of the lowest layer."""
    width = float(beam.geometry.width_at(np.array(layer.depth)))
    cover = min(beam.geometry.height - max(other.depth for other in beam.bars), width / 4)
    count = layer.bar_count
    return np.linspace(cover - width / 2, width / 2 - cover, count).round(6).tolist() if count > 1 else [0.0]


def crack_planes(beam: Beam) -> list[float]:
    """At midspan, under the load, at the end of the FRP, and evenly between them and the support."""
    spacing, support = beam.crack_spacing, beam.geometry.span / 2
    anchors = [x for x in point_loads(beam) if x < support] + (
        [beam.frp.length / 2] if beam.frp and beam.frp.length / 2 < support else []
    )
    planes: list[float] = []
    for start, end in pairwise(merge_stations([0.0, support], anchors, spacing / 2)):
        planes += np.linspace(start, end, divisions(end - start, spacing), endpoint=False).round(6).tolist()
    return [plane for plane in planes if plane == 0 or plane < support_extent(beam)[0] - spacing / 10]


def mirrored(stations: list[float]) -> list[float]:
    return sorted({sign * station + 0.0 for station in stations for sign in (1, -1)})


def mesh_beam(beam: Beam, planes: list[float], *, full: bool = False) -> Mesh:
    """The quarter, or the whole beam, cut at the given planes. Lines follow the loads, the bars and the FRP's edges."""
    geometry, size, frp = beam.geometry, beam.element_size, beam.frp
    height, gap = geometry.height, size / 4
    web_top = height - (geometry.flange_thickness or 0)
    ends = [frp.length / 2] if frp else []
    plates = [x for patch in patches(beam, beam.live_loads) for x in (patch.start, patch.end)] + [*support_extent(beam)]
    xs = merge_stations([0.0, half_length(beam), *planes], [*ends, geometry.span / 2, *point_loads(beam), *plates], gap)
    bars = [y for layer in beam.bars for y in bar_positions(beam, layer) if y > 0]
    ys = merge_stations(
        [0.0, geometry.width / 2, geometry.top_width / 2], [*([frp.width / 2] if frp else []), *bars], gap
    )
    # The extra line under the top face resolves a shallow compression zone.
    zs = merge_stations([0.0, web_top, height], [height - layer.depth for layer in beam.bars] + [0.95 * height], gap)
    if full:
        xs, ys, planes = mirrored(xs), mirrored(ys), mirrored(planes)
    return mesh_prism(
        xs,
        ys,
        zs,
        beam.element_sizes,
        solid=lambda y, z: abs(y) < geometry.width / 2 or z > web_top,
        cuts=tuple(plane for plane in planes if plane > xs[0]),
    )

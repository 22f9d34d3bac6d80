"""gmsh's transfinite meshes, made without it.

On Linux gmsh loads only beside system libraries for graphics, which pip cannot install and the nodes of a cluster often
lack. On arm64 it has a wheel for macOS alone. The members' meshes are regular enough to be written down, so they are
the same either way.
"""

from itertools import pairwise

import numpy as np

from fepipe.arrays import Floats, Ints

_SAME_POINT = 6  # decimals of a millimetre


def divided(start: Floats | tuple[float, float], end: Floats | tuple[float, float], count: int) -> Floats:
    """The points that cut a straight edge into equal parts."""
    return np.linspace(start, end, count + 1)


def patch(bottom: Floats, right: Floats, top: Floats, left: Floats) -> Floats:
    """The grid of points between four edges, by Coons' interpolation. Opposite edges run the same way."""
    across, up = np.linspace(0, 1, len(bottom))[:, None, None], np.linspace(0, 1, len(left))[:, None]
    between = (1 - up) * bottom[:, None] + up * top[:, None]
    return between + (1 - across) * (left - between[0]) + across * (right - between[-1])


def extrude(patches: list[Floats], stations: list[float], layers: list[int], axis: int) -> tuple[Floats, Ints]:
    """Nodes and bricks from a section's patches, with so many equal layers between the stations along ``axis``."""
    corners = np.concatenate(
        [np.stack([one[:-1, :-1], one[1:, :-1], one[1:, 1:], one[:-1, 1:]], axis=2).reshape(-1, 2) for one in patches]
    )
    _, kept, quads = np.unique(corners.round(_SAME_POINT) + 0.0, True, True, axis=0)
    spans = [np.linspace(*ends, count + 1)[1:] for ends, count in zip(pairwise(stations), layers, strict=True)]
    levels = np.concatenate([stations[:1], *spans])
    points = np.insert(np.tile(corners[kept], (len(levels), 1)), axis, np.repeat(levels, len(kept)), axis=1)
    faces = quads.reshape(-1, 4) + len(kept) * np.arange(len(levels))[:, None, None]
    return points, np.concatenate([faces[:-1], faces[1:]], axis=2).reshape(-1, 8)

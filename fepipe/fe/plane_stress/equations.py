"""The forces and the tangent stiffness of a cracking body with its links, in compiled loops. N, mm."""

from typing import NamedTuple

import numpy as np

from fepipe.arrays import Floats, Indices, Ints
from fepipe.fe.body import Line, Trial
from fepipe.fe.links.laws import SLACK, Memory
from fepipe.fe.links.model import Links
from fepipe.fe.plane_stress import assembly
from fepipe.fe.plane_stress.compiling import compiled
from fepipe.fe.plane_stress.element import LOWER_COLUMNS, LOWER_ROWS
from fepipe.fe.plane_stress.skyline import Skyline
from fepipe.fe.plane_stress.uniaxial import Material

# Negative stiffness leads into a crack that is opening, in fewer iterations. But with all of it, the matrix is often
# not positive definite, and has to be made again without.
_SOFTENING_SHARES = (0.6, 0.0)


class _LinkTable(NamedTuple):
    starts: Indices  # of each link's terms
    unknowns: Indices  # of each term
    coefficients: Floats
    corners: Floats  # of the backbones, like the next two, as in ``LawTable``
    forces: Floats
    slopes: Floats


class _Couplings(NamedTuple):
    """What a unit stiffness of each link adds to the matrix."""

    links: Indices
    addresses: Indices
    values: Floats


class PlaneEquations:
    """``position`` is each unknown's place in the matrix."""

    def __init__(self, elements: assembly.Elements, material: Material, links: Links, position: Ints) -> None:
        self._elements, self._material = elements, material
        self._position, self._order = position, np.argsort(position)
        terms, laws = links.deformations, links.laws
        starts, unknowns = terms.indptr.astype(np.uint32), terms.indices.astype(np.uint32)
        self._links = _LinkTable(starts, unknowns, terms.data, laws.corners, laws.forces, laws.slopes)
        self._initial_stiffness = laws.initial_stiffness
        rows, columns = (position[elements.unknowns[:, part]] for part in (LOWER_ROWS, LOWER_COLUMNS))
        link, link_rows, link_columns, values = links.couplings(position)
        self._matrix = Skyline(len(position), np.append(rows, link_rows), np.append(columns, link_columns))
        self._addresses = self._matrix.addresses(rows, columns)
        self._couplings = _Couplings(link.astype(np.uint32), self._matrix.addresses(link_rows, link_columns), values)
        self._tangents = np.zeros(len(elements.lengths), assembly.TANGENT)  # of the latest trial

    def trial(self, unknowns: Floats, memory: Memory) -> Trial:
        residual = assembly.internal_forces(self._elements, self._material, memory.body, unknowns, self._tangents)
        history = memory.offset, memory.scale, memory.stiffness, memory.plastic
        return Trial(unknowns, residual, *_add_link_forces(self._links, *history, unknowns, residual))

    def along(self, start: Trial, direction: Floats, memory: Memory) -> Line:
        return lambda length: (self.trial(start.unknowns + length * direction, memory), np.nan)

    def correction(self, latest: Trial, memory: Memory, residual: Floats, damping: float) -> Floats | None:
        for share in _SOFTENING_SHARES:
            self._assemble(latest, memory, share)
            if damping:
                self._matrix.entries[self._matrix.diagonal] += damping
            if (solution := self._matrix.solve(residual[self._order])) is not None:
                return -solution[self._position]
        return None

    def _assemble(self, latest: Trial, memory: Memory, share: float) -> None:
        """Fill the empty matrix with the tangent stiffness, in which negative moduli count with ``share``."""
        entries, first, modulus = self._matrix.entries, self._initial_stiffness, self._material.modulus
        assembly.add_tangent(self._elements, modulus, memory.body, self._tangents, share, self._addresses, entries)
        _add_link_tangent(latest.tangent, first, memory.scale, share, self._couplings, entries)


@compiled()
def _add_link_forces(
    links: _LinkTable,
    offset: Floats,
    scale: Floats,
    stiffness: Floats,
    plastic: Floats,
    unknowns: Floats,
    total: Floats,
) -> tuple[Floats, Floats, Floats]:
    """Add the links' forces to ``total``, and return their deformations, forces and tangents as ``LawTable`` does."""
    count = len(offset)
    deformations, forces, tangents = np.empty(count), np.empty(count), np.empty(count)
    for link in range(count):
        deformation = 0.0
        for term in range(links.starts[link], links.starts[link + 1]):
            deformation += links.coefficients[term] * unknowns[links.unknowns[term]]
        elastic = deformation - offset[link]
        side = 1 if elastic < 0 else 0
        row, tangent = link + side * count, stiffness[side, link]
        force, reach, corner = tangent * abs(elastic), abs(elastic) + plastic[side, link], 0
        while corner + 1 < links.corners.shape[1] and reach > links.corners[row, corner + 1]:
            corner += 1
        if corner:
            bound = links.forces[row, corner] + links.slopes[row, corner] * (reach - links.corners[row, corner])
            if bound <= force * (1 + 1e-8):
                force, tangent = bound, links.slopes[row, corner]
        force *= (1 - 2 * side) * scale[link]
        deformations[link], forces[link], tangents[link] = deformation, force, tangent * scale[link]
        for term in range(links.starts[link], links.starts[link + 1]):
            total[links.unknowns[term]] += links.coefficients[term] * force
    return deformations, forces, tangents


@compiled()
def _add_link_tangent(
    tangents: Floats, initial: Floats, scale: Floats, share: float, couplings: _Couplings, entries: Floats
) -> None:
    """Add the links' stiffness in N/mm. A negative one counts with ``share``, and keeps a little of its ``initial``."""
    usable = tangents + SLACK * initial
    for link in range(len(tangents)):
        if tangents[link] <= 0:
            usable[link] = share * tangents[link] + (assembly.LEAST_TANGENT * scale[link] + SLACK) * initial[link]
    for index in range(len(couplings.links)):
        entries[couplings.addresses[index]] += couplings.values[index] * usable[couplings.links[index]]

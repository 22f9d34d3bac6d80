"""Cholesky factors of the stiffness of a mesh of bricks. Members are long, so their matrices are narrow bands."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import as_strided
from scipy import sparse
from scipy.linalg.blas import dtrmm, dtrsm
from scipy.linalg.lapack import dpbtrf, dpbtrs

from fepipe.arrays import Floats, Ints
from fepipe.errors import SolverError


@dataclass(frozen=True)
class Entries:
    """A symmetric matrix by the entries of one triangle. Repeated ones add up, and (i, j) is the same as (j, i)."""

    rows: Ints
    columns: Ints
    values: Floats

    @classmethod
    def of(cls, matrix: sparse.csr_array) -> "Entries":
        lower = sparse.tril(matrix, format="coo")
        return cls(lower.row, lower.col, lower.data)

    @classmethod
    def joined(cls, pieces: "list[Entries]") -> "Entries":
        """The sum of several matrices."""
        rows, columns, values = zip(*((one.rows, one.columns, one.values) for one in pieces), strict=True)
        return cls(np.concatenate(rows), np.concatenate(columns), np.concatenate(values))


def sweeping_order(points: Floats, hexes: Ints) -> Ints:
    """The nodal displacements (3 * node + axis), slice by slice along the axis that gives the narrowest band."""

    def width(nodes: Ints) -> int:
        return int(np.ptp(np.argsort(nodes)[hexes], axis=1).max())

    x, y, z = points.T
    nodes = min((np.lexsort(keys) for keys in ((y, z, x), (y, x, z), (x, z, y))), key=width)
    return (3 * nodes[:, None] + np.arange(3)).ravel()


def _banded(rows: Ints, columns: Ints, values: Floats, count: int) -> tuple[Floats, int]:
    """The sums of entries as LAPACK stores a lower band, and its width. An entry in row or column -1 is left out.

    ``rows`` and ``columns`` are overwritten, for fresh arrays of their size would take longer than the factorisation.
    """
    first = np.minimum(rows, columns)
    last, held = np.maximum(rows, columns, out=rows), first < 0
    first[held] = last[held] = count  # a spare column
    width = max(int(np.subtract(last, first, out=columns).max()), 1)
    first *= width
    first += last
    size = count * (width + 1)
    return np.bincount(first, values, size + 1)[:size].astype(float, copy=False), width


class Cholesky:
    """The factor of a matrix of ``size`` unknowns, eliminated in ``order``. Those that it leaves out are held at zero.

    ``springs`` holds unknowns on springs as stiff as the mean of the diagonal, which is then ``self.spring``.
    """

    def __init__(self, entries: Entries, size: int, order: Ints, springs: Ints | None = None) -> None:
        self._order, count = order, len(order)
        position = np.full(size, -1)
        position[order] = np.arange(count)
        flat, self._width = _banded(position[entries.rows], position[entries.columns], entries.values, count)
        band = flat.reshape((self._width + 1, count), order="F")
        self.spring = float(band[0].mean())
        if springs is not None:
            band[0, position[springs]] += self.spring
        self._band, failed = dpbtrf(band, lower=1, overwrite_ab=1)
        if failed:
            raise SolverError("the bricks can move freely, so their stiffness cannot be factorised")

    def solve(self, forces: Floats) -> Floats:
        """The unknowns under each column of forces."""
        found = np.zeros_like(forces)
        found[self._order] = dpbtrs(self._band, forces[self._order], lower=1)[0]
        return found

    def flexibility(self, loads: sparse.csr_array) -> Floats:
        """The work of each row of ``loads`` on the displacements that each other causes.

        With the factor L that is (L⁻¹P)ᵀ(L⁻¹P), which needs only the forward sweep. LAPACK sweeps a band one column at
        a time; in square panels the same work runs about ten times as fast, and a load waits until the sweep meets it.
        """
        width, count = self._width, len(self._order)
        ordered = loads[:, self._order].tocoo()
        starts = np.full(loads.shape[0], count)
        np.minimum.at(starts, ordered.row, ordered.col)
        by_start = np.argsort(starts, kind="stable")
        columns = ordered.tocsr()[by_start].T.tocsr()
        # Within the band, entry (i, j) lies i + j * width numbers from the start.
        factor = as_strided(self._band, (count, count), (self._band.itemsize, width * self._band.itemsize))
        work, solved = np.zeros((len(starts), len(starts))), np.zeros((0, 0))
        for start in range(0, count, width):
            panel = slice(start, min(start + width, count))
            met = int(np.count_nonzero(starts < panel.stop))
            rest = columns[panel].toarray(order="F")[:, :met]
            if solved.size:
                coupling = factor[panel, start - width : start]
                full = len(coupling) == width
                rest[:, : solved.shape[1]] -= dtrmm(1.0, coupling, solved) if full else np.triu(coupling) @ solved
            if met:
                solved = dtrsm(1.0, factor[panel, panel], rest, lower=1, overwrite_b=1)
                work[:met, :met] += solved.T @ solved
        back = np.argsort(by_start)
        return work[np.ix_(back, back)]

"""A symmetric matrix within its skyline, and its Cholesky factor.

The rows are stored eight at a time, as a *strip* that runs from its first entry to the diagonal. Each column of a strip
fills the processor's vector registers, which makes this several times as fast as LAPACK is on so narrow a band.
"""

import math

import numpy as np

from fepipe.arrays import Floats, Indices, Ints
from fepipe.fe.plane_stress.compiling import compiled
from fepipe.fe.plane_stress.lanes import LANES, load, plus_scaled, scaled, store, sum_of_products, zeros

_TILE = 4  # columns of a strip that are eliminated together
_CACHE_LINE = 64  # bytes


class Skyline:
    """A matrix of ``size`` unknowns with room for the entries at ``rows`` and ``columns``, in either triangle."""

    def __init__(self, size: int, rows: Ints, columns: Ints) -> None:
        self._size, starts = size, np.arange(0, size, LANES)
        self._firsts = starts.copy()  # the first column of each strip
        np.minimum.at(self._firsts, np.maximum(rows, columns) // LANES, np.minimum(rows, columns) // _TILE * _TILE)
        ends = np.cumsum(starts + LANES - self._firsts)
        self._shifts = ends - starts - LANES  # from a column of each strip to its row in the table
        memory = np.zeros((ends[-1] + 1) * LANES)
        self.entries: Floats = memory[-memory.ctypes.data % _CACHE_LINE // memory.itemsize :][: ends[-1] * LANES]
        self._table = self.entries.reshape(-1, LANES)
        padded = np.arange(len(starts) * LANES)
        self.diagonal, self._padding = np.split(self.addresses(padded, padded), [size])
        self._inverses = np.empty(len(padded))  # of the factor's diagonal

    def addresses(self, rows: Ints, columns: Ints) -> Indices:
        """Where these entries stand in ``entries``."""
        strip, lane = np.divmod(np.maximum(rows, columns), LANES)
        return ((self._shifts[strip] + np.minimum(rows, columns)) * LANES + lane).astype(np.uint32)

    def solve(self, right_side: Floats) -> Floats | None:
        """The solution, or None if the matrix is not positive definite. Either way the matrix is left empty."""
        self.entries[self._padding] = 1.0
        given, unknowns = np.zeros((2, len(self._inverses)))
        given[: self._size] = right_side
        if not _factorise(self._table, self._firsts, self._shifts, self._inverses, given.reshape(-1, LANES), unknowns):
            self.entries.fill(0.0)
            return None
        _substitute_back(self._table, self._firsts, self._shifts, self._inverses, unknowns)
        return unknowns[: self._size]


@compiled()
def _factorise(table: Floats, firsts: Ints, shifts: Ints, inverses: Floats, given: Floats, unknowns: Floats) -> bool:
    """Four columns of a strip at a time lose the share of all earlier columns, and then that of each other.

    The right side, ``given`` by strip, goes forwards through each column as that is finished, into ``unknowns``.
    Indices are unsigned, which spares the test for a negative one.
    """
    for strip in range(len(firsts)):
        own, rest = shifts[strip], load(given, strip)
        for start in range(firsts[strip], (strip + 1) * LANES, _TILE):
            other, lane = shifts[start // LANES], np.uint64(start % LANES)
            one, two = load(table, own + start), load(table, own + start + 1)
            three, four = load(table, own + start + 2), load(table, own + start + 3)
            for earlier in range(max(firsts[strip], firsts[start // LANES]), start):
                known, at = scaled(load(table, own + earlier), -1.0), np.uint64(other + earlier)
                one = plus_scaled(one, known, table[at, lane])
                two = plus_scaled(two, known, table[at, lane + np.uint64(1)])
                three = plus_scaled(three, known, table[at, lane + np.uint64(2)])
                four = plus_scaled(four, known, table[at, lane + np.uint64(3)])
            for place in range(_TILE):
                column = np.uint64(start + place)
                here, at = np.uint64(lane + np.uint64(place)), np.uint64(other + start + place)
                if own == other and start >= strip * LANES:
                    store(table, at, one)
                    store(given, strip, rest)
                    pivot = table[at, here]
                    if not pivot > 0:
                        return False
                    inverses[column] = 1 / math.sqrt(pivot)
                    unknowns[column] = given[np.uint64(strip), here] * inverses[column]
                known = scaled(one, inverses[column])
                rest = plus_scaled(rest, known, -unknowns[column])
                store(table, own + start + place, known)
                if place < 3:
                    one = plus_scaled(two, known, -table[at, here + np.uint64(1)])
                if place < 2:
                    two = plus_scaled(three, known, -table[at, here + np.uint64(2)])
                if place < 1:
                    three = plus_scaled(four, known, -table[at, here + np.uint64(3)])
    return True


@compiled()
def _substitute_back(table: Floats, firsts: Ints, shifts: Ints, inverses: Floats, unknowns: Floats) -> None:
    """Turn ``unknowns`` into the solution. Each column is emptied while the processor still has it at hand."""
    by_strip = unknowns.reshape(-1, LANES)
    for strip in range(len(firsts) - 1, -1, -1):
        own, start, here = shifts[strip], strip * LANES, np.uint64(strip)
        for lane in range(LANES - 1, -1, -1):
            rest = by_strip[here, lane]
            for below in range(LANES - 1, lane, -1):
                rest -= table[np.uint64(own + start + lane), below] * by_strip[here, below]
            by_strip[here, lane] = rest * inverses[np.uint64(start + lane)]
            store(table, own + start + lane, zeros())
        solved = load(by_strip, strip)
        for column in range(start - 1, firsts[strip] - 1, -1):
            unknowns[np.uint64(column)] -= sum_of_products(load(table, own + column), solved)
            store(table, own + column, zeros())

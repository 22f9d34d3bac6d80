"""What Newton's method needs of the body that links are attached to, and the simplest one: elastic blocks."""

from collections.abc import Callable
from typing import Any, Protocol

from scipy import sparse
from scipy.linalg.lapack import dpbtrf

from fepipe.arrays import Floats, Ints
from fepipe.fe.banded import lower_band, narrow_order

# From a step's length along a direction, the body's forces there and its energy's curvature, or NaN if not known.
Line = Callable[[float], tuple[Floats, float]]


class Body(Protocol):
    """``history`` is the body's own record of the last accepted step. Forces are by unknown, in N."""

    tolerance: float  # the 2-norm of the out-of-balance forces over the reactions
    most_iterations: int  # of one step
    least_tangent: float  # share of its first stiffness that a link which softens or yields adds to the tangent
    flatness: float  # a line search ends when the energy's slope has come down to this share
    softening_shares: tuple[float, ...]  # of negative tangents, tried in turn until the matrix is positive definite

    def arrange(self, coupled: sparse.csr_array) -> tuple[Ints, int]:
        """Each unknown's position in a banded matrix that also holds these entries, and the band's rows."""

    def virgin(self) -> Any: ...

    def forces(self, unknowns: Floats, history: Any) -> Floats: ...

    def resultant(self, forces: Floats) -> float:
        """The sum of forces on the body along the loads, or zero if the body cannot tell it."""

    def along(self, unknowns: Floats, forces: Floats, direction: Floats, history: Any) -> Line: ...

    def band(self, unknowns: Floats, history: Any, softening_share: float) -> Floats:
        """The tangent stiffness in LAPACK's lower band storage. The caller may overwrite it, as the next call may."""

    def factorise(self, band: Floats) -> bool:
        """Replace such a matrix by its Cholesky factor, or say False if it is not positive definite."""

    def remember(self, unknowns: Floats, history: Any) -> Any: ...


class ElasticBlocks:
    """Blocks that are condensed to their ports."""

    tolerance: float = 1e-6
    most_iterations: int = 400
    least_tangent: float = 0.0
    flatness: float = 0.2
    softening_shares: tuple[float, ...] = (1.0, 0.7, 0.3, 0.0)

    def __init__(self, stiffness: sparse.csr_array) -> None:
        self._stiffness = stiffness

    def arrange(self, coupled: sparse.csr_array) -> tuple[Ints, int]:
        position, rows = narrow_order(abs(self._stiffness) + coupled)
        self._band = lower_band(self._stiffness, position, rows)
        return position, rows

    def virgin(self) -> None:
        return None

    def forces(self, unknowns: Floats, history: None) -> Floats:
        return self._stiffness @ unknowns

    def resultant(self, forces: Floats) -> float:
        return 0.0

    def along(self, unknowns: Floats, forces: Floats, direction: Floats, history: None) -> Line:
        push = self._stiffness @ direction
        curvature = float(direction @ push)
        return lambda length: (forces + length * push, curvature)

    def band(self, unknowns: Floats, history: None, softening_share: float) -> Floats:
        return self._band.copy(order="F")

    def factorise(self, band: Floats) -> bool:
        return not dpbtrf(band, lower=1, overwrite_ab=1)[1]

    def remember(self, unknowns: Floats, history: None) -> None:
        return None

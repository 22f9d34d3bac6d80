"""Eight-node bricks with 2 x 2 x 2 Gauss points, which is CalculiX's C3D8."""

import numpy as np
from scipy import sparse

from fepipe.arrays import Floats, Ints
from fepipe.fe.cholesky import Entries
from fepipe.fe.continuum.model import Isotropic
from fepipe.solvers.builtin.materials import hooke
from fepipe.solvers.builtin.tensors import FIRST, SECOND

CORNERS = np.array([(x, y, z) for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))], dtype=float)
GAUSS_POINTS = np.array([(x, y, z) for z in (-1, 1) for y in (-1, 1) for x in (-1, 1)]) / np.sqrt(3)
_ALIKE = 6  # decimals of a millimetre to which bricks must agree to share their matrices
# Nodes by Gauss points: the trilinear field through the points' values, read at the corners.
_TO_CORNERS = np.prod(1 + 3 * CORNERS[:, None] * GAUSS_POINTS, axis=2) / 8


def shape_values(at: Floats) -> Floats:
    """The shape functions' values, by natural point and node."""
    return np.prod(1 + at[:, None] * CORNERS, axis=2) / 8


def shape_slopes(at: Floats) -> Floats:
    """The shape functions' derivatives, by natural point, node and natural axis."""
    factors = 1 + at[:, None] * CORNERS
    return np.stack([CORNERS[:, axis] * np.delete(factors, axis, 2).prod(axis=2) / 8 for axis in range(3)], axis=2)


def gradients(corners: Floats) -> tuple[Floats, Floats]:
    """The shape functions' gradients by brick, Gauss point, node and axis, and each point's volume."""
    slopes = shape_slopes(GAUSS_POINTS)
    jacobians = corners.swapaxes(1, 2)[:, None] @ slopes
    return slopes @ np.linalg.inv(jacobians), np.linalg.det(jacobians)


def strain_matrices(gradient: Floats) -> Floats:
    """Small strains by nodal displacement: the last two axes go from (node, axis) to (component, 3 * node + axis)."""
    matrices = np.zeros((*gradient.shape[:-2], 6, *gradient.shape[-2:]))
    for component, (first, second) in enumerate(zip(FIRST, SECOND, strict=True)):
        matrices[..., component, :, first] = gradient[..., second]
        matrices[..., component, :, second] = gradient[..., first]
    return matrices.reshape(*gradient.shape[:-2], 6, -1)


def brick_dofs(hexes: Ints) -> Ints:
    return (3 * hexes[:, :, None] + np.arange(3)).reshape(len(hexes), -1)


def assembled(dofs: Ints, matrices: Floats, kinds: Ints | None = None) -> Entries:
    """The sum of the bricks' matrices. ``kinds`` says which matrix each has, if they share them."""
    rows, columns = np.tril_indices(dofs.shape[1])
    values = matrices[:, rows, columns] if kinds is None else matrices[:, rows, columns].take(kinds, axis=0)
    first, second = dofs.take(rows, axis=1), dofs.take(columns, axis=1)
    values[(first == second) & (rows != columns)] *= 2  # a wedge repeats nodes, so both triangles reach the diagonal
    return Entries(first.ravel(), second.ravel(), values.ravel())


class Bricks:
    """The bricks of a mesh of one elastic material. Those of one shape share their matrices."""

    def __init__(self, points: Floats, hexes: Ints, modulus: float, poisson: float) -> None:
        self.law = hooke(Isotropic(modulus, poisson))
        self._hexes, self._dofs, self._nodes = hexes, brick_dofs(hexes), len(points)
        corners = points[hexes] - points[hexes[:, :1]]
        keys = (np.round(corners, _ALIKE) + 0.0).reshape(len(hexes), -1)
        _, examples, self._shapes = np.unique(keys.view(f"V{keys[0].nbytes}")[:, 0], True, True)
        gradient, self._volumes = gradients(corners[examples])
        self._strains = strain_matrices(gradient)  # by shape, Gauss point, component and displacement

    def stiffness(self) -> Entries:
        stresses = self.law @ self._strains * self._volumes[:, :, None, None]
        return assembled(self._dofs, (self._strains.swapaxes(2, 3) @ stresses).sum(axis=1), self._shapes)

    def forces(self, stress: Floats) -> Floats:
        """The nodal forces (3 * node + axis) that balance stresses given by brick, Gauss point and component."""
        by_brick = np.zeros(self._dofs.shape)
        for shape, matrices in enumerate(self._strains * self._volumes[:, :, None, None]):
            alike = self._shapes == shape
            by_brick[alike] = stress[alike].reshape(-1, 48) @ matrices.reshape(48, 24)
        return np.bincount(self._dofs.ravel(), by_brick.ravel(), 3 * self._nodes).astype(float)

    def strains(self, displacement: Floats) -> Floats:
        """The strains that nodal displacements in mm give, by brick, Gauss point and component."""
        moves, strains = displacement.ravel()[self._dofs], np.zeros((len(self._dofs), 48))
        for shape, matrices in enumerate(self._strains):
            alike = self._shapes == shape
            strains[alike] = moves[alike] @ matrices.reshape(48, 24).T
        return strains.reshape(-1, 8, 6)

    def at_nodes(self, values: Floats) -> Floats:
        """Values at the Gauss points, extrapolated to the corners and averaged over the bricks that meet there."""
        nodes = self._hexes.ravel()
        shares = 1 / np.bincount(nodes, minlength=self._nodes)[nodes]
        mean = sparse.csc_array((shares, nodes, np.arange(len(nodes) + 1)), (self._nodes, len(nodes)))
        return mean @ (_TO_CORNERS @ values).reshape(len(nodes), -1)

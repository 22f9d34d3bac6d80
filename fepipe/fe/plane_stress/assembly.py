"""The compiled loops over all elements that give their forces and their tangent stiffness."""

from typing import Any, NamedTuple

import numpy as np

from fepipe.arrays import Floats, Indices
from fepipe.fe.plane_stress.compiling import compiled, inlined
from fepipe.fe.plane_stress.elastic import elastic_entry, elastic_work, is_elastic
from fepipe.fe.plane_stress.element import (
    LOWER_COLUMNS,
    LOWER_ROWS,
    Deformation,
    deformation_of,
    levers,
    nodal_weights,
    on_deformation,
    strain_at,
)
from fepipe.fe.plane_stress.lanes import load, plus_scaled, scaled, store, zeros
from fepipe.fe.plane_stress.material import axes, local_strain, modes, respond
from fepipe.fe.plane_stress.uniaxial import Material

LEAST_MODULUS = 1e-6  # of the elastic one, which open cracks keep so that no piece comes loose
LEAST_TANGENT = 1e-4  # the same in the tangent alone, to keep it positive definite
# An element's. Unless it is elastic, each Gauss point has the axes of its crack, and three moduli in them.
TANGENT = np.dtype([("elastic", bool), ("cosines", float, 4), ("sines", float, 4), ("moduli", float, 12)], align=True)


class Elements(NamedTuple):
    unknowns: Indices  # eight for each element
    lengths: Floats
    heights: Floats
    volumes: Floats


@compiled()
def internal_forces(elements: Elements, material: Material, histories: Any, unknowns: Floats, tangents: Any) -> Floats:
    """Internal nodal forces in N, one for each unknown. What each element's stiffness needs is left in ``tangents``."""
    total, forces = np.zeros(len(unknowns)), np.empty((1, 8))
    for element in range(len(elements.lengths)):
        per_length, per_height = 1 / elements.lengths[element], 1 / elements.heights[element]
        nodal, points, tangent = elements.unknowns[element], histories[element], tangents[element]
        deformation = deformation_of(unknowns, nodal, per_length, per_height)
        tangent.elastic = is_elastic(material, points, deformation, per_length, per_height)
        if tangent.elastic:
            work = elastic_work((1 + LEAST_MODULUS) * material.modulus, deformation, per_length, per_height)
        else:
            work = _work(material, points, deformation, per_length, per_height, tangent)
        store(forces, 0, scaled(nodal_weights(work, per_length, per_height), elements.volumes[element] / 4))
        for index in range(8):
            total[nodal[index]] += forces[0, index]
    return total


@inlined
def _work(
    material: Material, points: Any, deformation: Deformation, per_length: float, per_height: float, tangent: Any
) -> Deformation:
    """What the stresses work on the five numbers of the deformation, summed over the histories of four ``points``."""
    least = LEAST_MODULUS * material.modulus
    xx = zz = shear = along_x = along_z = 0.0
    for point in range(4):
        history = points[point]
        lever = levers(point, per_length, per_height, history.relief)
        strain = strain_at(deformation, lever)
        cosine, sine = axes(history, strain)
        local, moduli = respond(material, history, local_strain(strain, cosine, sine))
        tangent.cosines[point], tangent.sines[point] = cosine, sine
        tangent.moduli[3 * point], tangent.moduli[3 * point + 1], tangent.moduli[3 * point + 2] = moduli
        across, along, slip = modes(cosine, sine)
        stress = (
            local[0] * across[0] + local[1] * along[0] + local[2] * slip[0] + least * strain[0],
            local[0] * across[1] + local[1] * along[1] + local[2] * slip[1] + least * strain[1],
            local[0] * across[2] + local[1] * along[2] + local[2] * slip[2] + least * strain[2] / 2,
        )
        work = on_deformation(stress, lever)
        xx, zz, shear = xx + work[0], zz + work[1], shear + work[2]
        along_x, along_z = along_x + work[3], along_z + work[4]
    return xx, zz, shear, along_x, along_z


@compiled()
def add_tangent(
    elements: Elements, modulus: float, histories: Any, tangents: Any, share: float, addresses: Indices, entries: Floats
) -> None:
    """Add the tangent stiffness in N/mm to a matrix's ``entries``. ``addresses`` has each element's lower triangle.

    It is the sum of k b b' over the three strains of each point, where b gives that strain from the nodal displacements
    and k is its modulus times the point's volume. Negative moduli count with ``share``.
    """
    weights, stiffnesses, matrix = np.empty((12, 8)), np.empty(12), np.empty((8, 8))
    for element in range(len(elements.lengths)):
        per_length, per_height = 1 / elements.lengths[element], 1 / elements.heights[element]
        tangent, volume = tangents[element], elements.volumes[element]
        if tangent.elastic:
            for index in range(len(LOWER_ROWS)):
                entries[addresses[element, index]] += modulus * volume * elastic_entry(index, per_length, per_height)
            continue
        for point in range(4):
            lever = levers(point, per_length, per_height, histories[element, 0].relief)
            across, along, slip = modes(tangent.cosines[point], tangent.sines[point])
            store(weights, 3 * point, nodal_weights(on_deformation(across, lever), per_length, per_height))
            store(weights, 3 * point + 1, nodal_weights(on_deformation(along, lever), per_length, per_height))
            store(weights, 3 * point + 2, nodal_weights(on_deformation(slip, lever), per_length, per_height))
        for strain in range(12):
            usable = max(tangent.moduli[strain], share * tangent.moduli[strain]) + LEAST_TANGENT * modulus
            stiffnesses[strain] = usable * volume / 4
        _sum_products(weights, stiffnesses, matrix)
        for index in range(len(LOWER_ROWS)):
            entries[addresses[element, index]] += matrix[LOWER_ROWS[index], LOWER_COLUMNS[index]]


@inlined
def _sum_products(weights: Floats, stiffnesses: Floats, matrix: Floats) -> None:
    """Fill ``matrix`` with the sum of k b b', four of its rows at a time."""
    for row in range(0, 8, 4):
        one = two = three = four = zeros()
        for strain in range(12):
            pushed = scaled(load(weights, strain), stiffnesses[strain])
            one = plus_scaled(one, pushed, weights[strain, row])
            two = plus_scaled(two, pushed, weights[strain, row + 1])
            three = plus_scaled(three, pushed, weights[strain, row + 2])
            four = plus_scaled(four, pushed, weights[strain, row + 3])
        store(matrix, row, one)
        store(matrix, row + 1, two)
        store(matrix, row + 2, three)
        store(matrix, row + 3, four)

"""Cracks and curvature, by EN 1992-1-1 (2004). N, mm, MPa."""

import numpy as np

from fepipe.arrays import Floats
from fepipe.codes.working import Number, Term, given, greatest
from fepipe.mechanics.section import Section

SUSTAINED = 0.5  # β of eq. 7.19 under a load that stays on


def crack_spacing(cover: Term, diameter: Term, ratio: Term, *, ribbed: bool) -> Term:
    """Eq. 7.11 in bending, of the cover and diameter in mm, and the bars' effective ratio."""
    k_1 = given("k_1", 0.8 if ribbed else 1.6, "", f"Bond factor of {'ribbed' if ribbed else 'plain'} bars")
    return (3.4 * cover + k_1 * 0.5 * 0.425 * diameter / ratio).named("s_r,max", "mm", "Greatest crack spacing")


def crack_strain(stress: Term, ratio: Term, fctm: Term, steel_modulus: Term, concrete_modulus: Term) -> Term:
    """Eq. 7.9 for a long-term load, of the bars' stress, their effective ratio, and the rest in MPa."""
    relief = 0.4 * fctm / ratio * (1 + steel_modulus / concrete_modulus * ratio)
    strain = greatest(stress - relief, 0.6 * stress) / steel_modulus
    return strain.named("Δε", "", "Mean strain of the bars, less that of the concrete")


def cracked_share(ratio: Number, beta: float = 1.0) -> Number:
    """ζ of eq. 7.19, of the cracking moment over the moment."""
    return 1 - beta * ratio**2


def between_states(zeta: Number, cracked: Number, uncracked: Number) -> Number:
    """Eq. 7.18, of a deformation of the cracked and of the uncracked section."""
    return zeta * cracked + (1 - zeta) * uncracked


def curvature(section: Section, moment: Floats, earlier_moment: float = 0.0) -> Floats:
    """In 1/mm, of short-term moments in N mm, with the strip as reinforcement. It holds until the bars yield."""
    cracking = section.cracking_moment()
    zeta = cracked_share(cracking / np.maximum(moment, max(cracking, earlier_moment)))
    cracked, uncracked = (moment / state.inertia for state in (section.cracked, section.uncracked))
    return between_states(zeta, cracked, uncracked) / section.concrete.modulus

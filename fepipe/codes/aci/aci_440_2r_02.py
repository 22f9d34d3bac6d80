"""ACI 440.2R-02: flexural strength and Branson's deflection. N, mm, MPa.

It follows Lisauskas (2021), eqs 1.29-1.44, with the concrete's 0.003 in eq. 1.33.
"""

import math
from dataclasses import replace

import numpy as np

from fepipe.arrays import Floats
from fepipe.codes.aci import aci_318
from fepipe.codes.aci.aci_318 import CRUSHING_STRAIN
from fepipe.codes.aci.aci_440_2r_17 import ENVIRONMENT, LEAST_STRENGTH, STRIP_FACTOR
from fepipe.errors import OutOfRange
from fepipe.mechanics.limit_state import Limits, Strength, block_strength
from fepipe.mechanics.section import Section, Strip
from fepipe.modes import Mode

INDOOR_CARBON = ENVIRONMENT["interior"]["carbon"]


def strength(section: Section, fc: float, bonding_strain: float = 0.0, environment: float = 1.0) -> Strength:
    """Nominal strength by Lisauskas (2021), eqs 1.29-1.39, of the concrete's strength in MPa and the factor CE.

    Whitney's block stands for the concrete in every mode, as in the guide.
    """
    limits = Limits(CRUSHING_STRAIN)
    if strip := section.strip:
        stiffness = strip.stiffness
        debonding = (1 - stiffness / 360_000 if stiffness <= 180_000 else 90_000 / stiffness) / 60  # eq. 1.36
        limits = _limits(strip, fc, debonding, environment, bonding_strain)
    return block_strength(section, aci_318.whitney(fc), limits)


def factored(section: Section, fc: float, bonding_strain: float = 0.0, environment: float = INDOOR_CARBON) -> Strength:
    """Design strength of edition 02 (eq. 1.30), of the specified strength in MPa and the factor CE."""
    nominal = strength(section, fc, bonding_strain, environment)
    law = max(section.bars, key=lambda bars: bars.depth).law
    yielding = (law.yield_strength or law.strength) / law.modulus
    phi = float(np.interp(nominal.bar_strain, [yielding, max(0.005, yielding + 1e-6)], [0.7, 0.9]))
    return replace(nominal, moment=phi * (nominal.moment - (1 - STRIP_FACTOR) * nominal.strip_moment))


def _limits(strip: Strip, fc: float, debonding: float, environment: float, bonding_strain: float) -> Limits:
    if fc < LEAST_STRENGTH:
        raise OutOfRange(f"the guide bonds FRP only to concrete of {LEAST_STRENGTH:g} MPa or more, not {fc:.3g}")
    strain, mode = min((debonding, Mode.IC_DEBONDING), (0.9 * environment * strip.rupture_strain, Mode.FRP_RUPTURE))
    return Limits(CRUSHING_STRAIN, strain, mode, bonding_strain)


def cracking_moment(section: Section) -> float:
    """Of the gross section in N mm, at a modulus of rupture of 0.62 sqrt(fcm) in MPa (eqs 1.41 and 1.42)."""
    return section.cracking_moment(0.62 * math.sqrt(section.concrete.fcm), section.gross)


def curvature(section: Section, moment: Floats, earlier_moment: float = 0.0) -> Floats:
    """In 1/mm, with the effective inertia of eq. 1.40 at the greatest moment so far. Moments are in N mm.

    It holds until the bars yield.
    """
    cracking, gross = cracking_moment(section), section.gross.inertia
    ratio = cracking / np.maximum(moment, max(cracking, earlier_moment))
    inertia = np.minimum(aci_318.branson(ratio, np.array(gross), np.array(section.cracked.inertia)), gross)
    return moment / (section.concrete.modulus * inertia)

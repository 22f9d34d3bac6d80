"""ACI 440.2R: the flexural strength of edition 02, both editions' stress blocks, and Branson's deflection. N, mm, MPa.

Edition 02 follows Lisauskas (2021), eqs 1.29-1.44, with the concrete's 0.003 in eq. 1.33.
"""

import math
from dataclasses import replace

import numpy as np

from fepipe.arrays import Floats
from fepipe.errors import OutOfRange
from fepipe.mechanics.limit_state import Block, Limits, Strength, block_strength
from fepipe.mechanics.section import Section, Strip
from fepipe.modes import Mode

CRUSHING_STRAIN = 0.003
INDOOR_CARBON = 0.95  # environmental factor CE
STRIP_FACTOR = 0.85  # psi_f
LEAST_STRENGTH = 17.0  # of concrete that FRP may be bonded to


def strength_2002(section: Section, fc: float, bonding_strain: float = 0.0, environment: float = 1.0) -> Strength:
    """Nominal strength by Lisauskas (2021), eqs 1.29-1.39, of the concrete's strength in MPa and the factor CE.

    Whitney's block stands for the concrete in every mode, as in the guide.
    """
    limits = Limits(CRUSHING_STRAIN)
    if strip := section.strip:
        stiffness = strip.stiffness
        debonding = (1 - stiffness / 360_000 if stiffness <= 180_000 else 90_000 / stiffness) / 60  # eq. 1.36
        limits = _limits(strip, fc, debonding, environment, bonding_strain)
    return block_strength(section, whitney(fc), limits)


def factored_2002(
    section: Section, fc: float, bonding_strain: float = 0.0, environment: float = INDOOR_CARBON
) -> Strength:
    """Design strength of edition 02 (eq. 1.30), of the specified strength in MPa and the factor CE."""
    nominal = strength_2002(section, fc, bonding_strain, environment)
    law = max(section.bars, key=lambda bars: bars.depth).law
    yielding = (law.yield_strength or law.strength) / law.modulus
    phi = float(np.interp(nominal.bar_strain, [yielding, max(0.005, yielding + 1e-6)], [0.7, 0.9]))
    return replace(nominal, moment=phi * (nominal.moment - (1 - STRIP_FACTOR) * nominal.strip_moment))


def _limits(strip: Strip, fc: float, debonding: float, environment: float, bonding_strain: float) -> Limits:
    if fc < LEAST_STRENGTH:
        raise OutOfRange(f"the guide bonds FRP only to concrete of {LEAST_STRENGTH:g} MPa or more, not {fc:.3g}")
    strain, mode = min((debonding, Mode.IC_DEBONDING), (0.9 * environment * strip.rupture_strain, Mode.FRP_RUPTURE))
    return Limits(CRUSHING_STRAIN, strain, mode, bonding_strain)


def whitney(fc: float) -> Block:
    """The stress block of crushing concrete (ACI 318-14, 22.2.2.4), of the strength in MPa."""
    return lambda strain: (0.85 * fc, min(max(0.85 - 0.05 * (fc - 27.6) / 6.895, 0.65), 0.85))


def parabola(fc: float) -> Block:
    """The stress block before crushing (example 16.3 of edition 17), of the strength in MPa."""
    peak_strain = 1.7 * fc / (4700 * math.sqrt(fc))

    def block(strain: Floats) -> tuple[Floats, Floats]:
        ratio = np.minimum(strain / peak_strain, 2)
        depth = (4 - ratio) / (6 - 2 * ratio)
        return fc * (ratio - ratio**2 / 3) / depth, depth

    return block


def cracking_moment(section: Section) -> float:
    """Of the gross section in N mm, at a modulus of rupture of 0.62 sqrt(fcm) in MPa (eqs 1.41 and 1.42)."""
    return section.cracking_moment(0.62 * math.sqrt(section.concrete.fcm), section.gross)


def curvature(section: Section, moment: Floats, earlier_moment: float = 0.0) -> Floats:
    """In 1/mm, with the effective inertia of eq. 1.40 at the greatest moment so far. Moments are in N mm.

    It holds until the bars yield.
    """
    cracking, gross = cracking_moment(section), section.gross.inertia
    share = (cracking / np.maximum(moment, max(cracking, earlier_moment))) ** 3
    inertia = np.minimum(share * gross + (1 - share) * section.cracked.inertia, gross)
    return moment / (section.concrete.modulus * inertia)

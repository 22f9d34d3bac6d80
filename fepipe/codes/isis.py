"""ISIS Canada: flexural strength with bonded FRP, as in Lisauskas (2021), eqs 1.45-1.54. N, mm, MPa.

The method takes full bond, so it knows only crushing and rupture. The source leaves out the strain at bonding; here it
is taken off the strip's strain, as in the other codes.
"""

import numpy as np

from fepipe.mechanics.limit_state import Limits, Strength, block_strength
from fepipe.mechanics.section import Section

CRUSHING_STRAIN = 0.0035
BUILDING_FACTORS = (0.6, 0.85, 0.75)  # phi of concrete, steel and carbon FRP


def strength(
    section: Section, fc: float, bonding_strain: float = 0.0, factors: tuple[float, float, float] = (1.0, 1.0, 1.0)
) -> Strength:
    """Eqs 1.45-1.54, of the concrete's strength in MPa, and resistance factors of concrete, steel and FRP."""
    concrete, bars, strip = factors
    block = concrete * max(0.85 - 0.0015 * fc, 0.67) * fc, max(0.97 - 0.0025 * fc, 0.67)
    rupture = section.strip.rupture_strain if section.strip else np.inf
    limits = Limits(CRUSHING_STRAIN, rupture, bonding_strain=bonding_strain)
    return block_strength(section, lambda strain: block, limits, bar_factor=bars, strip_factor=strip)


def factored(section: Section, fc: float, bonding_strain: float = 0.0) -> Strength:
    """Eqs 1.45-1.54 with the resistance factors for buildings, of the specified strength in MPa."""
    return strength(section, fc, bonding_strain, BUILDING_FACTORS)

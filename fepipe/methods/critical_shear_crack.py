"""The failure criterion of the critical shear crack theory (Muttoni and Fernández Ruiz 2008). N, mm, MPa.

A web without stirrups fails when its shear stress V / (b d) reaches sqrt(fcm) / (3 (1 + 120 eps d / (16 + dg))), where
eps is the strain along the beam at a depth of 0.6 d.
"""

import math

from fepipe.materials.concrete import ConcreteLaw

_WEB_STRAIN = 0.41  # at 0.6 d, over that of the bars, in a plane section whose compression zone is 0.32 d deep
_SMOOTH_CRACKS = 70.0  # MPa, the strength beyond which cracks run through the aggregate (fib Model Code 2010, 7.3.3.2)


def unstrained_strength(fcm: float) -> float:
    """The shear stress V / (b d) in MPa that a web carries while its bars are unstrained. ``fcm`` is in MPa."""
    return math.sqrt(fcm) / 3


def strain_sensitivity(concrete: ConcreteLaw, depth: float) -> float:
    """k in 1 / (1 + k times the bars' strain), the share of that strength that is left. ``depth`` is d in mm."""
    aggregate = concrete.aggregate_size if concrete.fcm <= _SMOOTH_CRACKS else 0.0
    return 120 * depth / (16 + aggregate) * _WEB_STRAIN

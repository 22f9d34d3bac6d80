"""EN 1992-1-1 (2004): curvature with tension stiffening, and shear resistance. N, mm, MPa."""

import math

import numpy as np

from fepipe.arrays import Floats
from fepipe.mechanics.section import Section
from fepipe.methods import eurocode_2_design as design
from fepipe.methods.working import Term

CONCRETE_FACTOR = 1.5
STEEL_FACTOR = 1.15
_LEAST_CLEAR_DISTANCE = 1e-6  # mm; plates that touch have no stirrups between them


def curvature(section: Section, moment: Floats, earlier_moment: float = 0.0) -> Floats:
    """Eqs 7.18 and 7.19 in 1/mm, of short-term moments in N mm, with the strip as reinforcement.

    It holds until the bars yield.
    """
    cracking = section.cracking_moment()
    share = 1 - (cracking / np.maximum(moment, max(cracking, earlier_moment))) ** 2
    flexibility = share / section.cracked.inertia + (1 - share) / section.uncracked.inertia
    return moment * flexibility / section.concrete.modulus


def near_load_share(a_v: float, d: float) -> float:
    """β of 6.2.2(6) and 6.2.3(8), of a load's clear distance from the support and the effective depth in mm."""
    return min(max(a_v / (2 * d), 0.25), 1.0)


def shear_resistances(
    b_w: float, d: float, A_sl: float, fc: float, q_s: float, a_v: float = math.inf, *, factored: bool = False
) -> dict[str, tuple[float, ...]]:
    """The ways in which a web carries shear by 6.2.2 and 6.2.3, each with the limits on the shear force in N.

    A way holds if all its limits do, and a web holds if any way does. ``b_w`` and ``d`` are the web's width and
    effective depth in mm, ``A_sl`` the tension bars' area in mm², ``fc`` the concrete's strength in MPa, and ``q_s``
    the stirrups' Asw fyw / s in N/mm. The limits are those for the shear of one load, at a clear distance of ``a_v`` mm
    from the support: where the code reduces that load by β, the limit is divided by β.
    """
    gamma_c, gamma_s = (CONCRETE_FACTOR, STEEL_FACTOR) if factored else (1.0, 1.0)
    beta, z, q_sd = near_load_share(a_v, d), 0.9 * d, q_s / gamma_s
    struts = b_w * 0.6 * (1 - fc / 250) * fc / gamma_c  # b_w ν f_cd, in N/mm
    V_Rdc = design.concrete_shear(*map(Term, (fc, gamma_c, b_w, d, A_sl / (b_w * d)))).value
    ways: dict[str, tuple[float, ...]] = {"concrete alone": (V_Rdc / beta, 0.5 * struts * d)}  # eqs 6.2 and 6.5
    if q_sd:
        cot_theta = math.sqrt(min(max(struts / q_sd - 1, 1), design.FLATTEST_STRUT**2))
        truss = z * min(q_sd * cot_theta, struts / (cot_theta + 1 / cot_theta))  # eqs 6.8 and 6.9
        ways[f"stirrups and struts at cot θ = {cot_theta:.2f}"] = (truss,)
        near = 0.75 * max(a_v, _LEAST_CLEAR_DISTANCE) * q_sd / beta  # eq. 6.19
        ways["stirrups near the support"] = (near if beta < 1 else truss, z * struts / 2)
    return ways

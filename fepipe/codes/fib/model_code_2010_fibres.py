"""fib Model Code 2010 on fibre concrete: class, ductility, ultimate stress and shear. N, mm, MPa; unfactored."""

import math

from fepipe.errors import OutOfRange

_STRENGTH_CLASSES = (1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0)
_RATIO_CLASSES = {"a": 0.5, "b": 0.7, "c": 0.9, "d": 1.1, "e": 1.3}
LEAST_FIRST_RATIO, LEAST_THIRD_RATIO = 0.4, 0.5  # of fR1k / fLk and fR3k / fR1k


def strength_class(first: float, third: float) -> tuple[float, str]:
    """The class of 5.6.3, such as (3.0, "b"), from the characteristic fR1 and fR3 in MPa."""
    numbers = [number for number in _STRENGTH_CLASSES if first >= number]
    if not numbers:
        raise OutOfRange(f"fR1k = {first:.3g} MPa is below the lowest class, 1 MPa")
    letters = [letter for letter, ratio in _RATIO_CLASSES.items() if round(third / first, 9) >= ratio]
    if not letters:
        raise OutOfRange(f"fR3k / fR1k = {third / first:.2f} is below the lowest class, 0.5")
    return numbers[-1], letters[-1]


def may_replace_bars(limit_of_proportionality: float, first: float, third: float) -> bool:
    """The ductility conditions of 5.6.3, on the characteristic fL, fR1 and fR3 in MPa."""
    return first > LEAST_FIRST_RATIO * limit_of_proportionality > 0 and third > LEAST_THIRD_RATIO * first


def ultimate_stress(first: float, third: float, width: float) -> float:
    """fFtu in MPa of the linear model (eqs 5.6-5 and 5.6-6), of fR1 and fR3 in MPa and a crack width up to 2.5 mm."""
    service = 0.45 * first
    return max(service - width / 2.5 * (service - 0.5 * third + 0.2 * first), 0.0)


def shear_resistance(
    width: float, depth: float, ratio: float, strength: float, stress_ratio: float, compression: float = 0.0
) -> float:
    """Eqs 7.7-5 and 7.7-6 in N, without stirrups, of the width and depth in mm and the strength in MPa.

    ``ratio`` is that of the tension steel, ``stress_ratio`` is fFtu at 1.5 mm over the tensile strength, and
    ``compression`` is the mean stress from prestress in MPa.
    """
    size = min(1 + math.sqrt(200 / depth), 2.0)
    stress = 0.18 * size * (100 * min(ratio, 0.02) * (1 + 7.5 * stress_ratio) * strength) ** (1 / 3)
    return (
        (max(stress, 0.035 * size**1.5 * math.sqrt(strength)) + 0.15 * min(compression, 0.2 * strength)) * width * depth
    )

"""Which model of cracks a beam gets, and why. docs/free-cracks.md gives the scores behind the rule."""

from dataclasses import dataclass

import numpy as np

from fepipe.errors import InputError
from fepipe.members.beam.description import BeamDescription
from fepipe.members.beam.detailing import missing_share, stirrup_share
from fepipe.members.beam.specimen import features_beyond

_SHORT, _SLENDER = 2.0, 2.8  # shear span over effective depth, on either side of the floor of Kani's (1964) valley
_WITH_FIBRES = 0.4  # lowers both, as free cracks overestimate fibre beams


@dataclass(frozen=True)
class Choice:
    planes: float  # the weight of the crack planes in the capacity; free cracks have the rest
    reason: str


def choose(beam: BeamDescription) -> Choice:
    if beam.analysis.cracks == "planes" and features_beyond(beam):
        raise InputError(f"analysis.cracks: crack planes cannot model a beam with {features_beyond(beam)[0]}")
    return Choice(weight_of_planes(beam), "analysis.cracks asks for them.") if beam.analysis.cracks else _default(beam)


def weight_of_planes(beam: BeamDescription) -> float:
    """As ``choose`` gives it, for a caller that must not refuse the beam."""
    return float(beam.analysis.cracks == "planes") if beam.analysis.cracks else _default(beam).planes


def _default(beam: BeamDescription) -> Choice:
    if beyond := features_beyond(beam):
        return Choice(0.0, f"Crack planes cannot model a beam with {beyond[0]}.")
    if beam.analysis.type != "cracking":
        return Choice(1.0, "")  # without its planes, that model is plain bricks in 3D
    border = np.array([_SHORT, _SLENDER]) - (_WITH_FIBRES if beam.concrete.fibres else 0.0)
    slenderness = float(np.interp(beam.shear_span / beam.effective_depth, border, [0, 1]))
    weight = slenderness * bareness(beam)
    if weight == 1:
        return Choice(1.0, "On slender beams with a bare web, crack planes with a shear criterion score better.")
    if weight == 0:
        carrier = "stirrups carry" if slenderness else "a strut carries"
        return Choice(0.0, f"Free cracks score better where {carrier} the shear.")
    return Choice(weight, "The beam lies between those that suit free cracks and the slender ones with a bare web.")


def bareness(beam: BeamDescription) -> float:
    """1 for a web that no stirrups cross, falling to 0 with the least stirrups of EN 1992-1-1."""
    if not (stirrups := beam.stirrup_layout):
        return 1.0
    provided = stirrups.area_per_length * stirrups.yield_strength / beam.least_stirrups
    return float(missing_share(stirrup_share(beam) * min(provided, 1.0)))

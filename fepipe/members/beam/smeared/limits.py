"""How far a beam with free cracks can be trusted. The report prints this; docs/validation.md has the method."""

import numpy as np

from fepipe.members.beam.detailing import breaches
from fepipe.members.beam.limits import common_limits, spacing_warnings
from fepipe.members.beam.schema import Beam
from fepipe.members.beam.smeared import fitted
from fepipe.members.beam.smeared.ends import cut_bars, slack_strips
from fepipe.members.beam.smeared.layout import PlaneLayout
from fepipe.members.beam.smeared.webs import held_by_wraps

_TESTED_WITH_FIBRES = 2.49  # effective depths, the shortest shear span of those tests
_PLACES = 201  # along the beam, at which its web is looked at
COVER_WARNING = (
    "The cover may begin to split well below this peak, and a small change of the plate can move the peak by a tenth. "
    "FE overestimates the few tests of cover separation, so keep to the design check of the strip's end."
)


def limits(beam: Beam) -> list[str]:
    sentences = common_limits(beam)
    sentences.append("The beam is in plane stress with a Poisson's ratio of zero: nothing varies across its width.")
    if not beam.geometry.shape.is_rectangle:
        sentences.append("The whole flange works with the web, in shear too; give only its effective width.")
    if any(layer.webs > 1 for layer in beam.geometry.shape.layers):
        sentences.append("The webs beside a void act as one, and the walls do not bend across the width.")
    if any(opening.diameter for opening in beam.openings):
        sentences.append("The mesh follows a round opening in steps, which keep its area.")
    if beam.geometry.supports == "fixed":
        sentences.append("Fixed ends do not turn, but let the beam lengthen: no arching between them is counted.")
    if beam.analysis.type != "cracking":
        return sentences
    sentences.append("Cracks are smeared over one element, so a width is that of all cracks in it.")
    sentences.append(
        "Halving the elements moves most peaks by under 5 %, and a few by a tenth; `fepipe converge` shows it."
    )
    if beam.stirrups:
        sentences.append("Stirrups have the bond of ribbed bars and are hooked at both ends. They do not break.")
    sentences.append("Stretches with few or no stirrups are capped by a formula, that of the critical shear crack.")
    if not beam.stirrups and beam.shear_span < fitted.SLENDER_SPAN * beam.effective_depth + beam.plate_width:
        sentences.append(
            "One diagonal crack decides a short web without stirrups. A small change of the beam or the mesh can "
            "move its peak by up to a tenth, so run a few shear spans beside this one."
        )
    if beam.openings:
        sentences.append(
            "At an opening that formula counts the concrete above and below it, for which it was not made."
        )
    if any(layer.ends == "hooked" for layer in beam.bars):
        sentences.append("Hooks slip by a law from pull-out tests. Their side cover is taken not to spall.")
    if beam.laps:
        sentences.append("The analysis ends when a lap of ribbed bars splits, by a formula of fib Model Code 2010.")
    if _hangs_on_wraps(beam):
        sentences.append(
            "Where only wraps cross the diagonal crack, or few stirrups with them, a small change of the beam or a "
            "finer mesh can move the peak by a tenth."
        )
    if any(wrap.scheme_in(beam.geometry) == "side" for wrap in beam.wraps):
        sentences.append("Beams with wraps on their sides alone have mostly carried less in tests than FE gives.")
    if beam.strips:
        sentences.append("Under a strip the cracks' spacing is imposed. Elsewhere the analysis finds where they form.")
        sentences.append(
            "Strips come off by sliding or with the cover. Peeling at a crack that slides is not modelled."
        )
    if any(strip.anchored and not strip.anchor_capacity for strip in beam.strips):
        sentences.append(
            "Anchors without an anchor_capacity hold whatever force reaches them. Tested beams have mostly not "
            "reached the load that FE gains from that after the strip has debonded."
        )
    return sentences


def _hangs_on_wraps(beam: Beam) -> bool:
    """Whether a wrapped web has too few stirrups, or has them so far apart that a crack can pass between them."""
    far_apart = any(one.topic == "stirrups" for one in breaches(beam))
    return bool(beam.wraps and far_apart) or bool(held_by_wraps(beam, np.linspace(*beam.ends, _PLACES)).any())


def warnings(layout: PlaneLayout) -> list[str]:
    """Where this beam strains the model of free cracks."""
    beam = layout.beam
    doubts = cut_bars(beam) + slack_strips(beam)
    for number, wrap in enumerate(beam.wraps, start=1):
        if wrap.scheme_in(beam.geometry) != wrap.scheme:
            doubts.append(
                f"wraps.{number} would pull off the inner corner at the bottom flange, so only its sides count."
            )
    if layout.sizes[1] > beam.geometry.height / 6:
        doubts.append("mesh.size is over a sixth of the height, which is too coarse to trust the peak load.")
    if beam.concrete.fibres and not beam.stirrups and beam.shear_span < _TESTED_WITH_FIBRES * beam.effective_depth:
        doubts.append(
            "Free cracks were compared with no fibre beam without stirrups whose shear span is under 2.5 d, and may "
            "overestimate it by up to two times; take its shear capacity from the code rows."
        )
    if beam.analysis.crack_spacing and not beam.strips:
        doubts.append("analysis.crack_spacing has no effect: free cracks use it only under a strip.")
    return doubts + (spacing_warnings(beam) if beam.strips else [])

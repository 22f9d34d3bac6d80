"""What sets a beam apart from a laboratory specimen."""

from fepipe.members.beam.description import BeamDescription
from fepipe.members.beam.symmetry import is_symmetric


def features_beyond(beam: BeamDescription) -> list[str]:
    """What this beam has that a laboratory specimen, one symmetric span with at most one plain strip, has not."""
    features = {
        "a cantilever, fixed ends or several spans": not beam.geometry.is_simple_span,
        "no symmetry": beam.geometry.is_simple_span and not is_symmetric(beam),
        "loads on the overhangs": any(
            not 0 <= load.start <= load.end <= beam.geometry.span for load in beam.live_loads
        ),
        "curtailed bars": any(layer.within(*beam.ends) != beam.ends for layer in beam.bars),
        "stirrups by zone": any(layout.zone for layout in beam.stirrup_layouts),
        "several strips": len(beam.strips) > 1,
        "a strip that is anchored, of steel, in grooves, in pieces or off the soffit": not all(
            strip.is_plain for strip in beam.strips
        ),
        "wraps": beam.wraps,
    }
    return [name for name, present in features.items() if present]

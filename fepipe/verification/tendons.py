"""Beams with FRP tendons against strain compatibility and the elastic closed forms."""

from pathlib import Path

from fepipe.comparison.beam.tendons import by_eurocode
from fepipe.mechanics import prestressed_section
from fepipe.members.beam.prestress import elastic_parts
from fepipe.verification import jobs
from fepipe.verification.check import Check, Verification

# Changes to atutis/cfrp1 that put it in each regime.
REGIMES: dict[str, dict[str, float]] = {
    "very under-reinforced": {"bars.1.area": 50},
    "under-reinforced": {},
    "over-reinforced": {"bars.1.area": 300, "bars.1.prestress": 500},
}


def _checks(regime: str, folder: Path) -> list[Check]:
    beam = jobs.beam("atutis/cfrp1", REGIMES[regime])
    result = jobs.solved(beam, folder, wants_fields=False)
    peak = jobs.reached(result.peak_load_kN, "failure")
    parts, kilonewtons = elastic_parts(beam), 1000 * beam.moment_per_load
    moment = by_eurocode(beam).value
    camber = prestressed_section.camber(parts, beam.geometry.span)
    decompression = prestressed_section.moment_at_strain(parts, beam.geometry.height, 0.0) / kilonewtons
    name, found = f"Tendon beam, {regime}", result.quantities
    return [
        Check(f"{name}: failure load", "strain compatibility, EC2", moment / kilonewtons, peak, "kN", 0.07),
        Check(f"{name}: camber", "P e L^2 / (8 E I)", camber, found["camber_mm"], "mm", 0.03),
        Check(f"{name}: decompression", "uncracked section", decompression, found["decompression_load_kN"], "kN", 0.03),
    ]


def very_under_reinforced(folder: Path) -> list[Check]:
    return _checks("very under-reinforced", folder)


def under_reinforced(folder: Path) -> list[Check]:
    return _checks("under-reinforced", folder)


def over_reinforced(folder: Path) -> list[Check]:
    return _checks("over-reinforced", folder)


CASES: tuple[Verification, ...] = (very_under_reinforced, under_reinforced, over_reinforced)

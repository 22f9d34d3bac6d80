"""Bending along the beam: with its strengthening, and once that is lost."""

import numpy as np

from fepipe.arrays import Floats
from fepipe.design.beam.actions import Combination, Envelope
from fepipe.design.beam.layout import Layout
from fepipe.design.findings import Check, Diagram, Findings, worst


def envelopes(layout: Layout, *combinations: Combination) -> dict[bool, Envelope]:
    """By whether they hog, those that matter anywhere. The greater always does."""
    both = {hogging: layout.actions.moments(layout.x, hogging, *combinations) for hogging in (False, True)}
    greater = max(both, key=lambda hogging: both[hogging].values.max())
    return {
        hogging: envelope
        for hogging, envelope in both.items()
        if hogging == greater or envelope.values.max() > layout.negligible_moment(hogging)
    }


def loaded(layout: Layout, hogging: bool, moments: Floats) -> list[int]:
    """The places whose moment matters. The greatest always does."""
    return np.flatnonzero(moments >= min(layout.negligible_moment(hogging), moments.max())).tolist()


def check(layout: Layout) -> Findings:
    checks, demands, capacities, bare_capacities, brittle = [], [], [], [], set()
    for hogging, envelope in envelopes(layout, *layout.code.ultimate).items():
        cuts, sign = layout.cuts(layout.x, hogging), -1 if hogging else 1
        for place in loaded(layout, hogging, envelope.values):
            found, demand = layout.bending(cuts[place]), envelope.term(place, layout.code.subscript)
            note = f"{cuts[place].sense}; {found.ending}"
            checks.append(Check("flexure", demand, found.moment, layout.x[place], note))
            brittle |= {checks[-1]} if found.is_brittle else set()
        demands.append(sign * np.maximum(envelope.values, 0))
        capacities.append(sign * np.array([layout.bending(cut).moment.value for cut in cuts]))
        bare_capacities.append(sign * np.array([layout.bending(cut.bare).moment.value for cut in cuts]))
    diagram = Diagram("Moment", "kNm", layout.x, demands, capacities, bare_capacities if layout.beam.strips else [])
    governing = worst(checks)
    warning = "The bars do not yield before the governing section fails in bending, so it would give little warning."
    return Findings(governing, warnings=[warning] * (governing[0] in brittle), diagrams=[diagram])


def without_frp(layout: Layout, combination: Combination, name: str) -> list[Check]:
    """``layout`` holds the rules for a beam that has lost its strengthening, and ``name`` is that of the checks."""
    checks = []
    for hogging, envelope in envelopes(layout, combination).items():
        cuts = layout.cuts(layout.x, hogging)
        for place in loaded(layout, hogging, envelope.values):
            capacity, note = layout.bending(cuts[place].bare).moment, f"the bare beam, {cuts[place].sense}"
            checks.append(Check(name, envelope.term(place, "lim"), capacity, layout.x[place], note))
    return checks

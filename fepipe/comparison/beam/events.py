"""The loads at which a beam cracks and yields, and that which it carries without its FRP."""

from collections.abc import Callable
from functools import partial

from fepipe.codes.aci import aci_440_2r_02
from fepipe.comparison.beam.strength import SOURCE, or_bare_end
from fepipe.comparison.beam.subject import BeamSubject, has_strip
from fepipe.comparison.method import Answer, Method, Quantity
from fepipe.errors import OutOfRange
from fepipe.mechanics.section import Section

CRACKING_LOAD, _YIELD_LOAD = Quantity("cracking_load", "kN"), Quantity("yield_load", "kN")


def _first_crack(moment: Callable[[Section], float], case: BeamSubject) -> Answer:
    bare = moment(case.section.bare)
    if (dead := float(case.span.dead.moment(0.0))) > bare:
        return Answer(case.span.counted * bare / dead, note="under the dead load")
    if case.section.strip and max(case.preload_moment, case.bonding_moment) > bare:
        return Answer(case.span.load_at(bare), note="the bare beam, before bonding")
    share = case.bonding_moment / bare
    return Answer(case.span.load_at(case.bonding_moment + (1 - share) * moment(case.section)))


def _first_yield(moment: Callable[[BeamSubject], float | None], case: BeamSubject) -> Answer:
    bare = case.bare_curve.yield_moment
    if bare and max(case.preload_moment, case.bonding_moment) > bare:
        raise OutOfRange("the bars yield before the last loading")
    if (found := moment(case)) is None or case.curve.yield_moment is None:
        raise OutOfRange(f"the section fails ({case.curve.mode}) before its bars yield")
    midspan = Answer(case.span.load_at(found))
    return or_bare_end(case, midspan, bare, None) if case.section.strip and bare else midspan


_row = partial(Method[BeamSubject], needs=lambda case: case.plain_steel)
METHODS: list[Method[BeamSubject]] = [
    _row(
        "Transformed section",
        CRACKING_LOAD,
        "at the concrete's tensile strength",
        partial(_first_crack, Section.cracking_moment),
    ),
    _row("ACI", CRACKING_LOAD, f"{SOURCE} 1.41-1.43", partial(_first_crack, aci_440_2r_02.cracking_moment)),
    _row(
        "Cracked section",
        _YIELD_LOAD,
        "elastic, with no concrete in tension",
        partial(_first_yield, lambda case: case.section.yield_moment(case.bonding_moment)),
    ),
    _row("Layered", _YIELD_LOAD, f"{SOURCE} 3.82-3.85", partial(_first_yield, lambda case: case.curve.yield_moment)),
    Method(
        "Layered",
        Quantity("unstrengthened_load", "kN"),
        f"{SOURCE} 3.82-3.85",
        lambda case: Answer(case.span.load_at(case.bare_curve.capacity), case.bare_curve.mode),
        needs=lambda case: case.plain_steel and has_strip(case),
    ),
]

"""A beam's ``[design]`` table."""

from typing import Annotated, Literal

from pydantic import Field

from fepipe.model.base import Table
from fepipe.model.units import Length, Stress


class Design(Table):
    code: Literal["ACI 440.2R-17", "fib Bulletin 90"] | None = None
    concrete_code: Literal["ACI 318-14", "ACI 318-19"] | None = None  # with ACI; the first by default
    exposure: Literal["interior", "exterior", "aggressive"] = "interior"
    occupancy: Literal["office", "assembly", "storage"] = "office"  # how much of the live load stays on
    deflection_ratio: Annotated[float, Field(ge=10)] | None = None  # span over the greatest deflection
    crack_width: Length | None = None  # the greatest allowed, with fib Bulletin 90
    creep_coefficient: Annotated[float, Field(ge=0, le=10)] | None = None  # with fib Bulletin 90
    end_shear_limit: bool = False  # with ACI, whether a shear force over 0.67 Vc fails a strip's bare end
    long_term_ratio: Annotated[float, Field(ge=10)] | None = None  # with ACI, span over the long-term deflection
    sustained_share: Annotated[float, Field(ge=0, le=1)] | None = None  # with ACI, of the live load in that deflection
    pull_off_strength: Stress | None = None  # of the concrete's surface, as tested
    bar_temperature: Annotated[float, Field(ge=0, le=800)] | None = None  # °C that the bars reach in a fire
    joist: bool | None = None  # whether it is one of a floor's closely spaced ribs
    braced: bool | None = None  # whether the compressed face is held sideways all along
    held_down: bool | None = None  # whether the supports can pull

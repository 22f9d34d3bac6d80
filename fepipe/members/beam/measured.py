"""A beam's ``[measured]`` table. It is drawn beside the predictions, and at most chooses which states are reported."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fepipe.model.base import FieldError, Measured, Table
from fepipe.model.units import Count, Distance, Length, Position, SignedForce, SignedLength

MOST_POINTS = 2000
_GREATEST_STRAIN = 0.2  # foil gauges fail long before
_PROFILE_SHARES = (0.3, 0.6, 0.9)  # of the gauges' greatest load, at which a long record is drawn along the beam

Loads = Annotated[tuple[SignedForce, ...], Field(min_length=1, max_length=MOST_POINTS)]


class Record(Table):
    """Readings against the load. The reader fills the lists from ``file``, and drops the keys that name it."""

    loads: Loads
    file: str | None = None
    sheet: str | None = None
    load_column: str | None = None

    def _check(self, key: str, readings: tuple[float, ...]) -> None:
        if len(readings) != len(self.loads):
            raise FieldError(key, f"there are {len(readings)} {key} for {len(self.loads)} loads")
        if max(self.loads) <= 0:
            raise FieldError("loads", "a load that bends the beam counts as positive")


class MeasuredCurve(Record):
    deflections: Annotated[tuple[SignedLength, ...], Field(min_length=2, max_length=MOST_POINTS)]
    deflection_column: str | None = None

    @model_validator(mode="after")
    def _paired(self) -> Self:
        self._check("deflections", self.deflections)
        if max(self.deflections) <= 0:
            raise FieldError("deflections", "a deflection along the load counts as positive")
        return self


class Gauge(Record):
    """Strains along the beam, with tension positive. Like the curve, they count from the start of the last loading."""

    name: str | None = None
    on: Literal["frp", "bars", "concrete"]
    number: Count | None = None  # of the strip or the bar layer; the first by default
    at: Position
    depth: Distance | None = None  # on the concrete, below the top face
    gauge_length: Length | None = None  # on the concrete
    strains: Annotated[tuple[float, ...], Field(min_length=1, max_length=MOST_POINTS)]
    strain_column: str | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check("strains", self.strains)
        if (greatest := max(self.strains, key=abs)) and abs(greatest) > _GREATEST_STRAIN:
            raise FieldError("strains", f'{greatest:g} is too large; a strain is a ratio, as 0.0012 or "1200 µm/m"')
        if self.on == "concrete" and self.depth is None:
            raise FieldError("depth", "a gauge on the concrete needs its depth below the top face, which may be 0")
        for key in ("number",) if self.on == "concrete" else ("depth", "gauge_length"):
            if getattr(self, key) is not None:
                raise FieldError(key, f'a gauge with on = "{self.on}" takes no {key}')
        return self

    @property
    def index(self) -> int:
        """In the beam's strips or bars."""
        return (self.number or 1) - 1


class BeamMeasured(Measured):
    residual_deflection: Distance | None = None
    residual_crack_width: Distance | None = None  # at midspan
    curve: MeasuredCurve | None = None
    gauges: Annotated[tuple[Gauge, ...], Field(max_length=60)] = ()

    @property
    def state_loads(self) -> set[float]:
        """The loads in N at which something was measured, and so at which a state is worth reporting."""
        read_at = {load for gauge in self.gauges for load in gauge.loads if load > 0}
        if len(read_at) > len(_PROFILE_SHARES) + 1:
            read_at = {float(f"{share * max(read_at):.2g}") for share in _PROFILE_SHARES}
        return read_at | {point.load for point in self.deflections}

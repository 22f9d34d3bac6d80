"""A beam's ``[measured]`` table. It is drawn beside the predictions, and at most chooses which states are reported."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from fepipe.model.base import FieldError, Measured, Table
from fepipe.model.units import Count, Distance, Length, Position, SignedForce, SignedLength

if TYPE_CHECKING:
    from fepipe.members.beam.schema import Beam

MOST_POINTS = 2000
_GREATEST_STRAIN = 0.2  # foil gauges fail long before
_LEAST_LOAD = 0.005  # MPa over the section; a greatest load below it was meant in kN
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

    def check_against(self, beam: "Beam") -> None:
        """Refuse a gauge that is not on the beam, and loads in the wrong unit. Keys are named from the beam."""
        records: dict[str, Record] = {"measured.curve": self.curve} if self.curve else {}
        for number, gauge in enumerate(self.gauges, start=1):
            records[f"measured.gauges.{number}"] = gauge
            _check_place(beam, gauge, f"measured.gauges.{number}")
        for key, record in records.items():
            if (greatest := max(record.loads)) < least_load(beam):
                cause = f'{greatest:g} N is too little for this beam; a bare number is in N, so write "{greatest:g} kN"'
                raise FieldError(f"{key}.loads", cause)


def least_load(beam: "Beam") -> float:
    """The load in N that any test of a beam exceeds. A record that stays below it has the wrong unit."""
    return max(_LEAST_LOAD * beam.geometry.area, 200)


def _check_place(beam: "Beam", gauge: Gauge, key: str) -> None:
    extents = {
        "frp": [strip.extent(beam.geometry) for strip in beam.strips],
        "bars": [layer.within(*beam.ends) for layer in beam.bars],
        "concrete": [beam.ends],
    }[gauge.on]
    if gauge.index >= len(extents):
        blamed = "number" if gauge.number else "on"
        raise FieldError(f"{key}.{blamed}", f"the beam has no {gauge.on}.{gauge.index + 1}")
    start, end = extents[gauge.index]
    if not start <= gauge.at <= end:
        cause = f"it must lie on its {gauge.on}, from {start:g} to {end:g} mm; positions count from the left support"
        raise FieldError(f"{key}.at", cause)
    if (gauge.depth or 0) > beam.geometry.height:
        raise FieldError(f"{key}.depth", f"it lies below the {beam.geometry.height:g} mm section")

"""A test rig's record in a CSV file or a workbook: a column of loads, and columns of what was read under them."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fepipe.arrays import Floats
from fepipe.errors import InputError
from fepipe.model.conversion import factor, to_number
from fepipe.reading import channels, keys
from fepipe.reading.sheets.cells import Line, Numbers, as_words, is_empty, split_unit
from fepipe.reading.sheets.files import Sheet, read_table
from fepipe.reading.sheets.summaries import names_a_statistic, names_an_extreme

_STRETCHES = 100  # of a long record; each keeps at most five points


@dataclass(frozen=True)
class Readings:
    """One sort of column."""

    name: str
    unit: str
    example: str  # of a heading
    looks: str  # what its usual headings look like, folded

    @property
    def key(self) -> str:
        return f"{self.name}s"

    @property
    def column_key(self) -> str:
        return f"{self.name}_column"


LOAD = Readings("load", "N", "load [kN]", "[fp]|.*(load|force).*")
DEFLECTION = Readings("deflection", "mm", "deflection [mm]", "[dδuvw]|delta|.*(defl|disp|midspan).*")
STRAIN = Readings("strain", "", "G1 [µm/m]", ".*strain.*")


@dataclass(frozen=True)
class Channel:
    """One column of a record against its loads, with the places in the file that a later check may have to name."""

    loads: list[float]  # N
    readings: list[float]  # mm, or ratios
    place_of_greatest_load: str  # such as "rig.csv, line 7"
    place_of_greatest_reading: str


class RecordFile:
    """Every method raises InputError."""

    def __init__(self, file: str, sheet: str | None, load_column: str | None) -> None:
        path = Path(file)
        with suppress(RuntimeError):
            path = path.expanduser()
        if "\0" in file:
            raise InputError("this is not the name of a file")

        def is_wanted(heading: str) -> bool:
            return any(_scale(heading, readings) for readings in (LOAD, DEFLECTION, STRAIN))

        wanted = f'headings with units, as in "{LOAD.example}" and "{DEFLECTION.example}"'
        self._table = read_table(path, file, is_wanted, wanted, sheet)
        self._loads = self._position(LOAD, load_column, None)
        self._table.rows = without_summaries(self._table, self._loads)
        for row in self._table.rows:
            if misfit := self._table.misfit(row):
                raise InputError(f"{self._table.place(row.number)}: {misfit}")
        self._numbers = Numbers((cell for row in self._table.rows for cell in row.cells), self._table.delimiter)
        self._load_values = self._values(self._loads, LOAD)

    def read(self, readings: Readings, column: str | None, likely: object = None) -> Channel:
        """Loads in N and readings in mm or as ratios, from the rows that have both.

        A rig may log a downward load or deflection as negative, so those are turned. A strain keeps its sign. Readings
        that start at no load count from there.
        """
        values = self._values(self._position(readings, column, likely and str(likely)), readings)
        rows = np.flatnonzero(~np.isnan(self._load_values) & ~np.isnan(values))
        if not len(rows):
            raise InputError(f"{self._table.name}: no row has both a load and a {readings.name}")

        def place(index: int | np.integer) -> str:
            return self._table.place(self._table.rows[rows[index]].number)

        try:
            loads = channels.positive_loads(self._load_values[rows])
            values = (channels.zeroed if readings is STRAIN else channels.positive_deflections)(loads, values[rows])
        except channels.BadReading as fault:
            raise InputError(f"{place(fault.index)}: {fault}") from None
        kept_loads, kept_values = (_thinned(np.column_stack([loads, values.round(12)])) + 0.0).T.tolist()
        return Channel(kept_loads, kept_values, place(loads.argmax()), place(np.abs(values).argmax()))

    def _position(self, readings: Readings, named: str | None, likely: object) -> int:
        """The named column; or else the only one with a fitting unit, or the only such with a telling name."""
        header, place = self._table.header, self._table.place(self._table.header_number)
        fitting = [at for at, heading in enumerate(header) if _scale(heading, readings)]

        def called(name: str, among: list[int]) -> list[int]:
            return [at for at in among if keys.match(name, {way for way, _ in split_unit(header[at])})]

        if named and not (fitting := called(named, fitting)):
            if called(named, list(range(len(header)))):
                raise InputError(f'{place}: the column "{named}" needs the unit of a {readings.name} in its heading')
            raise InputError(f'{place}: there is no column "{named[:60]}"; the columns are {", ".join(header[:20])}')
        if not fitting:
            raise InputError(f'{place}: no heading has the unit of a {readings.name}, as in "{readings.example}"')
        usual = [at for at in fitting if re.fullmatch(readings.looks, keys.folded(split_unit(header[at])[-1][0]))]
        # A gauge's name must be found, or two gauges could silently share the file's one column.
        choices = [called(str(likely), fitting)] if likely and not named else [fitting, usual]
        if found := next((choice for choice in choices if len(choice) == 1), None):
            return found[0]
        listed = ", ".join(header[at] for at in fitting[:20])
        raise InputError(
            f"{place}: it is not clear which column is meant; set {readings.column_key} to one of {listed}"
        )

    def _values(self, position: int, readings: Readings) -> Floats:
        heading, values = self._table.header[position], []
        scale = _scale(heading, readings)
        for row in self._table.rows:
            cell = row.cell(position)
            try:
                if is_empty(cell) or as_words(cell).casefold() == "nan":
                    values.append(math.nan)
                elif isinstance(cell, str) and cell[-1] not in "0123456789.,":  # its own unit comes first
                    values.append(to_number(self._numbers.plain(cell), readings.unit))
                else:
                    values.append(scale * self._number(cell))
            except ValueError as error:
                raise InputError(f'{self._table.place(row.number)}: in the column "{heading}", {error}') from None
        return np.array([float(f"{value:.12g}") for value in values])

    def _number(self, cell: object) -> float:
        if not isinstance(cell, str | float):
            raise ValueError(getattr(cell, "cause", "it must be a number"))
        number = float(to_number(self._numbers.plain(cell) if isinstance(cell, str) else cell, ""))
        if not math.isfinite(number):
            raise ValueError("it must be a finite number")
        return number


def without_summaries(table: Sheet, load_position: int) -> list[Line]:
    """A record's rows, less those that sum it up. A label such as "peak" may also be a note on a true reading."""
    rows = [row for row in table.rows if not any(map(names_a_statistic, row.cells))]
    readings = [row for row in rows if not any(map(names_an_extreme, row.cells))]
    if len(readings) == len(rows):
        return rows
    numbers = Numbers((cell for row in rows for cell in row.cells), table.delimiter)

    def magnitude(cell: object) -> float:
        """Of a cell's plain number; NaN if it holds none."""
        with suppress(ValueError, TypeError):
            return abs(float(to_number(numbers.plain(cell) if isinstance(cell, str) else cell, "")))
        return math.nan

    def is_inside(row: Line) -> bool:
        return bool(readings) and readings[0].number <= row.number <= readings[-1].number

    greatest = np.nanmax([0.0, *(magnitude(row.cell(load_position)) for row in filter(is_inside, rows))])

    def is_reading(row: Line) -> bool:
        label = next((position for position, cell in enumerate(row.cells) if names_an_extreme(cell)), None)
        if label is None:
            return True
        if not readings or as_words(readings[-1].cell(label))[:1].isdigit():  # the label stands in place of a number
            return False
        return is_inside(row) or magnitude(row.cell(load_position)) > greatest

    return list(filter(is_reading, rows))


def _scale(heading: str, readings: Readings) -> float:
    """From a heading's unit to that of the readings; zero if the unit is another, or missing."""
    heading = re.sub(r"\[[-–]\]$|\([-–]\)$", "[mm/mm]", heading[:200])
    for _, unit in split_unit(heading)[1:]:
        with suppress(ValueError):
            return factor(unit, readings.unit) if unit else 0.0
    return 0.0


def _thinned(points: Floats) -> Floats:
    """A long record without the points that a plot would not show. It keeps its ends, its peaks and its order."""
    if len(points) <= 5 * _STRETCHES:
        return points
    kept = {len(points) - 1}
    for rows in np.array_split(np.arange(len(points)), _STRETCHES):
        kept.update([rows[0], *rows[points[rows].argmin(axis=0)], *rows[points[rows].argmax(axis=0)]])
    return points[sorted(kept)]

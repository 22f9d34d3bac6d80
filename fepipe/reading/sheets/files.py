"""Finding the header and the rows of a table in a CSV or xlsx file, however it was saved."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, pairwise
from pathlib import Path

from fepipe.errors import InputError
from fepipe.reading.keys import folded
from fepipe.reading.sheets.cells import Cell, Line, as_words, is_unit, text_of
from fepipe.reading.text import decode

LARGEST_FILE = 50_000_000  # bytes
_DELIMITERS = ",;\t|"
_FULL_WIDTH = str.maketrans("（）［］", "()[]")
_MOST_LINES = 1_000_000
_HEADER_WITHIN = 50  # lines that are not blank

Recognise = Callable[[str], bool]  # whether a cell's text names a column that is wanted
CheckRows = Callable[[int, str], None]  # refuses a number of rows, given the name of their table


@dataclass
class Sheet:
    name: str  # of the file, and of the sheet
    header_number: int
    header: list[str]
    rows: list[Line]
    delimiter: str = ""  # empty for a workbook

    def place(self, number: int) -> str:
        return f"{self.name}, {'line' if self.delimiter else 'row'} {number}"

    def misfit(self, row: Line) -> str | None:
        """Why a row's cells cannot be matched with the header's."""
        count, wanted = len(row.cells), len(self.header)
        if not self.delimiter or count == wanted:
            return None
        counts = f"the header has {wanted} cells and this line {count}"
        if any(cell != "" for cell in row.cells[wanted:]):
            return f'{counts}; put quotes round a cell that holds "{self.delimiter}"'
        if any(self.header[count:]):
            return f'{counts}; write a "{self.delimiter}" for each empty cell too'
        return None


def read_table(
    path: Path,
    name: str,
    recognise: Recognise,
    wanted: str,
    sheet: str | None = None,
    check_rows: CheckRows = lambda count, name: None,
) -> Sheet:
    """The header is the line near the top that names most columns. ``wanted`` says which, if no line names any."""
    data = _read_bytes(path, name)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name}: this is an old or a password-protected workbook; save it as .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        table = _from_workbook(data, name, recognise, sheet, check_rows)
    elif sheet is not None:
        raise InputError(f"--sheet: {name} is not a workbook")
    else:
        table = _from_text(decode(data, name), name, recognise, check_rows)
    if table is None:
        raise InputError(f"{name}: no header was found in the first {_HEADER_WITHIN} lines; it needs {wanted}")
    if not table.rows:
        raise InputError(f"{table.place(table.header_number)}: the table has a header but no rows")
    return table


def _read_bytes(path: Path, name: str) -> bytes:
    try:
        with path.open("rb") as file:
            data = b"" if (too_large := path.stat().st_size > LARGEST_FILE) else file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{name}: the file cannot be read: {error.strerror}") from None
    if too_large or len(data) > LARGEST_FILE:
        raise InputError(f"{name}: the file is over the limit of 50 MB for a table")
    return data


def _from_workbook(
    data: bytes, name: str, recognise: Recognise, sheet: str | None, check_rows: CheckRows
) -> Sheet | None:
    from fepipe.reading.sheets.workbook import sheets

    found = {}
    for title, lines in sheets(data, name, sheet):
        start = list(islice(lines, _HEADER_WITHIN))
        score, position = _best_header(start, recognise)
        found[title] = (score, chain(start[position:], lines))
    best = max((score for score, _ in found.values()), default=0)
    if not best:
        return None
    if len(titles := [title for title, (score, _) in found.items() if score > best / 2]) > 1:
        raise InputError(f"{name}: the sheets {', '.join(titles)} each hold a table; choose one with --sheet")
    return _table(f"{name}, sheet {titles[0]}", found[titles[0]][1], "", check_rows)


def _from_text(text: str, name: str, recognise: Recognise, check_rows: CheckRows) -> Sheet | None:
    scores = {}
    for delimiter in _DELIMITERS:
        start = list(islice(_lines(text[:1_000_000], name, delimiter, trial=True), _HEADER_WITHIN))
        score, position = _best_header(start, recognise)
        scores[delimiter] = (score, len(start[position].cells) if score else 0, position)
    delimiter = max(scores, key=lambda delimiter: scores[delimiter][:2])
    score, columns, position = scores[delimiter]
    if not score:
        return None
    if columns == 1:  # so a comma can only be a decimal one
        delimiter = "\t"
    return _table(name, islice(_lines(text, name, delimiter), position, None), delimiter, check_rows)


def _lines(text: str, name: str, delimiter: str, *, trial: bool = False) -> Iterator[Line]:
    """The lines that are not blank."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if not trial and reader.line_num > number and _swallows_rows(cells, delimiter):
                raise csv.Error
            if any(cells) and any(stripped := [text_of(cell) for cell in cells]):
                yield Line(number, list(stripped))
            number = reader.line_num + 1
    except csv.Error:
        if not trial:
            raise InputError(f'{name}, line {number}: a cell starts with a quote (") that is not closed') from None


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """A cell may hold line breaks, but not lines with as many cells as the row itself."""
    return any(part.count(delimiter) >= max(len(cells) - 1, 1) for cell in cells for part in cell.split("\n")[1:])


def _best_header(lines: list[Line], recognise: Recognise) -> tuple[int, int]:
    """How many columns the best line names, and its position."""

    def named(cells: Sequence[Cell]) -> int:
        return len({cell for cell in cells[:1000] if isinstance(cell, str) and recognise(cell)})

    scores = [named(line.cells) for line in lines]
    for position, (line, below) in enumerate(pairwise(lines)):
        if _gives_units(below.cells):
            scores[position] = max(scores[position], named(_with_units(_headings(line), below)))
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)


def _table(name: str, lines: Iterator[Line], delimiter: str, check_rows: CheckRows) -> Sheet:
    first = next(lines)
    table = Sheet(name, first.number, _headings(first), [], delimiter)
    for line in islice(lines, _MOST_LINES):
        if not table.rows and _gives_units(line.cells):
            table.header = _with_units(table.header, line)
        elif not (_is_filler(line.cells) or line.cells == first.cells):
            table.rows.append(line)
            check_rows(len(table.rows), name)
    if any(True for _ in islice(lines, 1)):
        raise InputError(f"{name}: the table has over {_MOST_LINES:,} lines")
    return table


def _headings(line: Line) -> list[str]:
    return [" ".join(as_words(cell).translate(_FULL_WIDTH).split()) for cell in line.cells]


def _with_units(headings: list[str], units: Line) -> list[str]:
    """The headings, each with the unit that stands below it, as in "load [kN]"."""
    bare_units = (str(units.cell(position)).strip("[]() -–") for position in range(len(headings)))
    return [f"{heading} [{unit}]" if unit else heading for heading, unit in zip(headings, bare_units, strict=True)]


def _gives_units(cells: list[Cell]) -> bool:
    """A line of units below the header."""
    units = [bare for cell in cells if (bare := str(cell).strip("[]() -–"))]
    words = [unit for unit in units[:1] if folded(unit) in ("unit", "units")]
    return len(units) > len(words) and all(map(is_unit, units[len(words) :]))


def _is_filler(cells: list[Cell]) -> bool:
    """A comment, a rule or a code fence. A specimen may be named #1."""
    first = str(cells[0])
    if first.startswith("#"):
        return first[1:2] in (" ", "#") or all(cell == "" for cell in cells[1:])
    return not any(str(cell).strip("[]()-–—=`") for cell in cells)

"""Telling the rows that sum a table up, such as "Mean" and "Max", from its specimens or readings."""

import re

from fepipe.reading.keys import folded
from fepipe.reading.sheets.cells import Cell

_STATISTIC = r"(sub|grand)?totals?|sum|mean|average|avg|std|(st|std|standard)dev(iation)?|cov|median"
_EXTREME = r"max(imum)?|min(imum)?|peak"
_OF_WHAT = r"(values?|load|force|deflection|displacement|strain)?"


def names_a_statistic(cell: Cell) -> bool:
    """Whether a cell is a label such as "Mean" or "St. dev.:"."""
    return _is_label(_STATISTIC, cell)


def names_an_extreme(cell: Cell) -> bool:
    """Whether a cell is a label such as "Max load", which may also be a specimen's name or a note on a reading."""
    return _is_label(_EXTREME, cell)


def _is_label(words: str, cell: Cell) -> bool:
    if not isinstance(cell, str) or not cell[:1].isalpha():
        return False
    return bool(re.fullmatch(f"({words}){_OF_WHAT}", re.sub(r"[.:=]", "", folded(cell[:100]))))

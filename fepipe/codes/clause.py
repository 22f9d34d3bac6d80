"""Where a rule stands in its code, and how fepipe's form of it was confirmed. No code's own text was at hand."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Clause:
    reference: str
    confirmed: str = ""  # against which secondary source
    recalled: str = ""  # what no source confirmed

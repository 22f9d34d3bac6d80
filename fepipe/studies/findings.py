"""What is remembered of a study's cases for its summary and report. It does not grow past a fixed size."""

import math
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from fepipe.results.comparison import Chart
from fepipe.results.result import Result
from fepipe.studies.cases import Study
from fepipe.studies.records import CaseRecord
from fepipe.studies.statistics import Statistics

_MOST_POINTS, _MOST_CURVES, _MOST_PROBLEMS = 1000, 40, 200


@dataclass
class Findings:
    study: Study
    folder: Path
    solved: int  # distinct cases that this run solved
    reused: int  # and those that it found finished
    methods_only: bool
    statuses: Counter[str] = field(default_factory=Counter)
    statistics: Statistics = field(default_factory=Statistics)
    sample: list[CaseRecord] = field(default_factory=list)  # evenly spread over the cases that have a result
    curves: list[tuple[CaseRecord, Chart]] = field(default_factory=list)
    problems: list[CaseRecord] = field(default_factory=list)  # the first cases that failed
    skipped: Counter[str] = field(default_factory=Counter)  # by reason
    warned: int = 0  # cases with warnings
    versions: list[dict[str, str]] = field(default_factory=list)
    limits: dict[str, None] = field(default_factory=dict)

    @property
    def failed(self) -> int:
        return self.statuses.total() - self.statuses["complete"] - self.statuses["skipped"]

    @property
    def shows_fe(self) -> bool:
        """Whether there are FE results to show. A study of the methods alone keeps those that it found finished."""
        return not self.methods_only or self.reused > 0

    def add(self, record: CaseRecord) -> None:
        status, seen = record.identity["status"], self.statuses["complete"]
        self.statuses[status] += 1
        for pair in record.pairs:
            self.statistics.add(pair, record.test.get("study"), record.test.get("test_failure_mode"))
        curve, record.curve = record.curve, None
        if status == "skipped":
            self.skipped[record.identity["reason"]] += 1
        elif status != "complete" and len(self.problems) < _MOST_PROBLEMS:
            self.problems.append(record)
        elif status == "complete":
            self.warned += bool(record.remarks.get("warnings"))
            if self._is_picked(seen, _MOST_POINTS):
                self.sample.append(record)
            if curve and self._is_picked(seen, _MOST_CURVES):
                self.curves.append((record, curve))

    def add_basis(self, result: Result) -> None:
        if result.versions not in self.versions:
            self.versions.append(result.versions)
        if len(self.limits) < _MOST_PROBLEMS:
            self.limits |= dict.fromkeys(result.limits)

    def _is_picked(self, index: int, most: int) -> bool:
        """Multiples of the golden ratio spread evenly, and unlike a fixed stride never keep step with a grid."""
        return index * (math.sqrt(5) - 1) / 2 % 1 < most / self.study.count

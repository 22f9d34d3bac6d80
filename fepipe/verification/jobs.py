"""Members and solved jobs for the cases."""

from collections.abc import Mapping
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from fepipe.errors import SolverError
from fepipe.fe.engine import Engine
from fepipe.members.beam.schema import Beam
from fepipe.members.pull_off.schema import PullOff
from fepipe.model.base import Member
from fepipe.pipeline import default_solver, solve
from fepipe.reading.reader import ModelSource, load
from fepipe.results.result import Result
from fepipe.solvers.builtin.backend import BuiltinBackend
from fepipe.solvers.calculix.backend import CalculixBackend
from fepipe.verification.check import Skipped

solver: ContextVar[str | None] = ContextVar("solver", default=None)  # the one to verify, if not the default


def beam(model: ModelSource, changes: Mapping[str, Any] | None = None) -> Beam:
    member = load(model, changes)
    assert isinstance(member, Beam)
    return member


def joint(changes: Mapping[str, Any] | None = None) -> PullOff:
    member = load("pull-off/single-lap", changes)
    assert isinstance(member, PullOff)
    return member


def engine(folder: Path) -> Engine:
    """The engine that is being verified."""
    backend = CalculixBackend() if _solver() == "calculix" else BuiltinBackend()
    return backend.engine(folder, lambda text: None, None)


def need_calculix() -> None:
    """Skip the case unless CalculiX is being verified."""
    if _solver() != "calculix":
        raise Skipped("it needs CalculiX")


def _solver() -> str:
    return solver.get() or default_solver()


def solved(member: Member, folder: Path, *, wants_fields: bool = True) -> Result:
    """A case that reads only the path of a cracking analysis needs no 3D fields, which take most of its time."""
    if member.analysis.type == "no-tension":
        need_calculix()
    result = solve(member, folder, _solver(), wants_fields=wants_fields).result
    if result.status != "complete":
        raise SolverError(f"the analysis of {member.name} is {result.status}: {result.message}")
    return result


def reached(load: float | None, event: str) -> float:
    if load is None:
        raise SolverError(f"the analysis did not reach {event}")
    return load

"""The plane model's path as the source of a history."""

import logging
from dataclasses import replace
from functools import partial

from fepipe.assessment.history import Basis, Solved
from fepipe.assessment.links import PathSource, StepReporter
from fepipe.fe.engine import Engine
from fepipe.fe.path import LoadPath
from fepipe.members.beam.smeared.fields import Bricks
from fepipe.members.beam.smeared.limits import limits
from fepipe.members.beam.smeared.model import FreeModel
from fepipe.members.beam.smeared.readings import FreeReading
from fepipe.members.beam.smeared.snaps import Snaps

_CHECK_LIMITS = {"reaction_error": 1e-3, "equilibrium_error": 2e-3}
# How far the bricks may move otherwise than the plane. A flange lags in shear, which the plane cannot show.
_SAME_SHAPE, _SAME_WITH_FLANGE = 0.01, 0.25


class FreeSource(PathSource[FreeReading]):
    def __init__(self, model: FreeModel, engine: Engine) -> None:
        beam, mesh = model.beam, model.layout.mesh
        sizes = {
            "dimensions": 2,
            "size_mm": model.layout.sizes[1],
            "elements": len(mesh.centres),
            "nodes": len(mesh.points),
            "links": model.links.deformations.shape[0],
        }
        shape = _SAME_SHAPE if beam.geometry.shape.is_rectangle else _SAME_WITH_FLANGE
        basis = Basis(_computed_by(model, engine), sizes, [], limits(beam), _CHECK_LIMITS | {"shape_error": shape})
        if model.layout.halved:
            basis = replace(basis, mirror=["x"])
        if model.layout.is_mirrored_across:
            basis = replace(basis, mirror=[*basis.mirror, "y"])
        weaken = model.weakened if beam.analysis.type == "cracking" else None
        snaps, reporter = Snaps(model.layout), StepReporter(engine)
        path = LoadPath(model.links, model.body, weaken, reporter, snaps.between if snaps.are_possible else None)
        super().__init__(basis, partial(FreeReading, model), path)
        reporter.follow(path, self.read)
        self.model, self.engine = model, engine
        self._errors: dict[str, float] = {}

    def solved(self, readings: dict[str, FreeReading], greatest_load: float) -> dict[str, Solved]:
        if not self.engine.wants_fields:
            return {name: Solved({}, None) for name in readings}
        bricks, states, misses = Bricks(self.model), {}, []
        cases = {name: bricks.straining(reading) for name, reading in readings.items()}
        solutions = self.engine.solve_solid(bricks.solid, cases)
        scale = max(greatest_load, *(abs(reading.point.load) for reading in readings.values()))
        for name, reading in readings.items():
            displacement, miss = bricks.displacement(reading, solutions[name])
            error = abs(bricks.reaction(reading, cases[name], solutions[name]) - reading.point.load) / scale
            states[name] = Solved(bricks.grids(reading, solutions[name], displacement), error)
            misses.append(miss)
        largest = max(abs(solved.grids["concrete"].point_data["displacement_mm"]).max() for solved in states.values())
        self._errors["shape_error"] = max(misses) / float(largest or 1.0)
        return states

    def checks(self, readings: list[FreeReading]) -> dict[str, float]:
        return self._errors | {"equilibrium_error": max((one.point.residual for one in readings[1:]), default=0.0)}


def _computed_by(model: FreeModel, engine: Engine) -> str:
    what = "Cracking and failure were followed" if model.beam.analysis.type == "cracking" else "The beam was solved"
    own = f"{what} by fepipe's own solver, in plane stress."
    if not (engine.is_external and engine.wants_fields):
        return f"{own} No second program has checked the result."
    return (
        f"{own} {engine.name} gave the 3D fields and the reactions of the reported states, from the same forces and "
        "inelastic strains. That checks the assembly and not the laws."
    )


def say_compiling() -> None:
    logging.getLogger("fepipe").warning("Compiling the solver for this computer. Only a first run waits for this.")
